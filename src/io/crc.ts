import { kernels, newBytes, withScratch } from "../numerics/scratch.js";

/** The CRC-32 of bytes in any memory, as a signed integer. `before` is that of the bytes that came before them. */
export function crcOf(bytes: Uint8Array, before = 0): number {
  return withScratch(() => {
    const copy = newBytes(bytes.length);
    copy.set(bytes);
    return kernels.crc32(copy.byteOffset, copy.length, before);
  });
}
