import { sha256 } from "@noble/hashes/sha2.js";
import { hexOf } from "../io/bytes.js";
import type { Host } from "../io/host.js";
import { CAPACITY } from "./capacity.js";
import { givenFiles } from "./given-files.js";
import { gunzip } from "./gunzip.js";
import type { Checksums, GivenFiles } from "./messages.js";
import { solver } from "./solver.js";

/** The machine as a worker of the page has it: the given files, one thread, and no room on disk. */
export function browserHost(files: GivenFiles, checksums?: Checksums): Host {
  return {
    files: givenFiles(files, checksums),
    sha256() {
      const hash = sha256.create();
      return { update: (bytes) => void hash.update(bytes), hex: () => hexOf(hash.digest()) };
    },
    gunzip,
    capacity: CAPACITY,
    solver,
  };
}
