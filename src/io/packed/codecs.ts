import { kernels, newBytes } from "../../numerics/scratch.js";
import { dataView } from "../bytes.js";
import type { Codec } from "./chunk.js";
import { zstdUnpacker } from "./zstd.js";

/** A whole number of up to five bytes with seven bits each, and where it ends. */
export function varintAt(bytes: Uint8Array, start: number): { value: number; end: number } {
  let value = 0;
  for (let at = start; at < Math.min(start + 5, bytes.length); at++) {
    value += (bytes[at] & 0x7f) * 2 ** (7 * (at - start));
    if (bytes[at] < 0x80) return { value, end: at + 1 };
  }
  throw new Error("a length is cut short");
}

/** What follows the size with which Snappy starts. */
export function snappyElements(packed: Uint8Array, size: number): Uint8Array {
  const { value, end } = varintAt(packed, 0);
  if (value !== size) throw new Error("a page does not unpack to its stated size");
  return packed.subarray(end);
}

/** The size of what it wrote, or −1 on damage. */
function unpackLz4Frame(out: Uint8Array, frame: Uint8Array): number {
  const view = dataView(frame);
  if (view.getUint32(0, true) !== 0x184d2204) throw new Error("an LZ4 frame is missing");
  const flags = frame[4];
  let done = 0;
  for (let at = 7 + (flags & 8 ? 8 : 0); done >= 0 && view.getUint32(at, true) !== 0; ) {
    const word = view.getUint32(at, true);
    const length = word & 0x7fffffff;
    if (at + 4 + length > frame.length) throw new Error("an LZ4 block is cut short");
    if (word === length) done = kernels.lz4(out.byteOffset, done, out.length, frame.byteOffset + at + 4, length);
    else {
      if (done + length > out.length) return -1;
      kernels.copyApart(out.byteOffset + done, frame.byteOffset + at + 4, length);
      done += length;
    }
    at += 4 + length + (flags & 16 ? 4 : 0);
  }
  return done;
}

/** Gives the unpacked bytes from the start: more than `wanted` of them, or else all that there are. */
export type Unpacker = (wanted: number) => Uint8Array;

/** Unpacks bytes within the kernels' memory, to no more than `size` bytes. */
export function unpacker(codec: Exclude<Codec, "UNCOMPRESSED">, packed: Uint8Array, size: number): Unpacker {
  if (codec === "ZSTD") return zstdUnpacker(packed, size);
  const out = newBytes(size);
  let done: number;
  if (codec === "SNAPPY") {
    const { byteOffset, length } = snappyElements(packed, size);
    done = kernels.snappy(out.byteOffset, size, byteOffset, length) < 0 ? -1 : size;
  } else if (codec === "LZ4_RAW") done = kernels.lz4(out.byteOffset, 0, size, packed.byteOffset, packed.length);
  else done = unpackLz4Frame(out, packed);
  if (done < 0) throw new Error("a page does not unpack");
  return () => out.subarray(0, done);
}
