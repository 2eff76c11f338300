import { sha256 } from "@noble/hashes/sha2.js";
import { Gunzip } from "fflate";
import { hexOf } from "../io/bytes.js";
import { DamagedStream, type Host } from "../io/host.js";
import { givenFiles } from "./given-files.js";
import type { GivenFiles } from "./messages.js";

async function* gunzip(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const pieces: Uint8Array[] = [];
  const stream = new Gunzip((piece) => pieces.push(piece));
  const push = (bytes: Uint8Array, isLast: boolean): Uint8Array[] => {
    try {
      stream.push(bytes, isLast);
    } catch (error) {
      throw new DamagedStream((error as Error).message);
    }
    return pieces.splice(0);
  };
  for await (const bytes of packed) yield* push(bytes, false);
  yield* push(new Uint8Array(0), true);
}

/** The machine as a worker of the page has it: the given files, one thread, and no room on disk. */
export function browserHost(files: GivenFiles): Host {
  return {
    files: givenFiles(files),
    sha256() {
      const hash = sha256.create();
      return { update: (bytes) => void hash.update(bytes), hex: () => hexOf(hash.digest()) };
    },
    gunzip,
    solver: async () => (await import("./solver.js")).solver(),
  };
}
