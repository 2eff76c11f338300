import { fstatSync, writeSync } from "node:fs";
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
    const stats = target.isTTY ? undefined : fstatSync(target.fd);
    if (stats?.isFile() || stats?.isCharacterDevice()) {
      // Node's own stream takes a partial write to a file for a whole one.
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
