// Writes the files that src/node/program-pack.ts reads.
import { writeFileSync } from "node:fs";

/** `pieces` maps a module's name to its bytes. */
export function writePack(path, pieces) {
  let offset = 0;
  const index = {};
  for (const [name, bytes] of pieces) {
    index[name] = [offset, bytes.length];
    offset += bytes.length;
  }
  writeFileSync(path, Buffer.concat([Buffer.from(`//${JSON.stringify(index)}\n`), ...pieces.values()]));
}
