import { writeSync } from "node:fs";
import { reasonOf } from "../node/replace.js";

const NAMES = { stdout: "Standard output", stderr: "Standard error" } as const;
type Stream = keyof typeof NAMES;

/** What a write meets once a reader such as head has stopped listening. Windows says EOF. */
const READER_GONE = new Set(["EPIPE", "EOF"]);
const watched = new Set<Stream>();
const failed = new Set<Stream>();

function fail(stream: Stream, error: NodeJS.ErrnoException): void {
  if (failed.has(stream)) return;
  failed.add(stream);
  if (READER_GONE.has(error.code ?? "")) return;
  write("stderr", `error: ${NAMES[stream]} is cut short: ${reasonOf(error)}. Do not use what was written.\n`);
  process.once("exit", (code) => {
    // Bad input keeps its own code, even if the message was lost.
    if (code !== 2) process.exitCode = 1;
  });
}

/** Writes all of a text, or else says so and makes the command fail. */
export function write(stream: Stream, text: string): void {
  if (failed.has(stream)) return;
  const target = process[stream];
  try {
    // A pipe or a terminal is a socket. Node's stream for anything else takes a partial write for a whole one.
    if (!Reflect.has(target, "ref")) {
      const bytes = Buffer.from(text);
      for (let done = 0; done < bytes.length; ) done += writeSync(target.fd, bytes, done);
      return;
    }
    if (!watched.has(stream)) target.on("error", (error) => fail(stream, error));
    watched.add(stream);
    target.write(text);
  } catch (error) {
    fail(stream, error as NodeJS.ErrnoException);
  }
}
