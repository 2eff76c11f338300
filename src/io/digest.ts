import type { ByteSource, Hash } from "./host.js";

/** Small enough to stay in the processor's cache between reading and hashing. */
const PIECE = 2 ** 19;

/** The hash of all the bytes of a source, in hexadecimal. */
export function digestOf(hash: Hash, source: ByteSource, onRead?: (share: number) => void): string {
  const piece = new Uint8Array(Math.min(source.size, PIECE));
  for (let done = 0; done < source.size; done += piece.length) {
    hash.update(piece.subarray(0, source.readAt(piece, done)));
    onRead?.(done / source.size);
  }
  return hash.hex();
}
