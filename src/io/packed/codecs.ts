import { kernels, newBytes } from "../../numerics/scratch.js";
import { dataView } from "../bytes.js";
import type { Codec } from "./chunk.js";

type Zstd = (packed: Uint8Array, size: number) => Uint8Array;

let zstd: Zstd | undefined;
let loading: Promise<Zstd> | undefined;

/** The decompressor of ZSTD, loaded once on each thread. `size` counts only if the frame states none. */
export function loadZstd(): Promise<Zstd> {
  loading ??= import("@bokuweb/zstd-wasm").then(async ({ init, decompress }) => {
    await init();
    zstd = (packed, size) => decompress(packed, { defaultHeapSize: size });
    return zstd;
  });
  return loading;
}

/** Makes `unpack` ready for ZSTD. False where its WebAssembly cannot be fetched, as in a page opened from disk. */
export function canUnpackZstd(): Promise<boolean> {
  return loadZstd().then(
    () => true,
    () => false,
  );
}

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

/** The library reserves whatever a frame asks for, and does not look whether it got it. */
function checkZstdFrame(frame: Uint8Array, size: number): void {
  const view = dataView(frame);
  if (view.getUint32(0, true) !== 0xfd2fb528) throw new Error("a ZSTD frame is missing");
  const flags = frame[4];
  const isOneSegment = (flags & 0x20) !== 0;
  const at = (isOneSegment ? 5 : 6) + [0, 1, 2, 4][flags & 3];
  const stated = [
    () => (isOneSegment ? frame[at] : 0),
    () => 256 + view.getUint16(at, true),
    () => view.getUint32(at, true),
    () => Number(view.getBigUint64(at, true)),
  ][flags >> 6]();
  if (flags & 8 || stated > size) throw new Error("a ZSTD frame does not match its page");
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
      out.set(frame.subarray(at + 4, at + 4 + length), done);
      done += length;
    }
    at += 4 + length + (flags & 16 ? 4 : 0);
  }
  return done;
}

/**
 * Unpacks bytes in the kernels' memory, to no more than `size` bytes. Those of ZSTD lie outside that memory, and the
 * others in it.
 */
export function unpack(codec: Exclude<Codec, "UNCOMPRESSED">, packed: Uint8Array, size: number): Uint8Array {
  if (codec === "ZSTD") {
    checkZstdFrame(packed, size);
    return (zstd as Zstd)(packed, size);
  }
  const out = newBytes(size);
  let done: number;
  if (codec === "SNAPPY") {
    const { byteOffset, length } = snappyElements(packed, size);
    done = kernels.snappy(out.byteOffset, size, byteOffset, length) < 0 ? -1 : size;
  } else if (codec === "LZ4_RAW") done = kernels.lz4(out.byteOffset, 0, size, packed.byteOffset, packed.length);
  else done = unpackLz4Frame(out, packed);
  if (done < 0) throw new Error("a page does not unpack");
  return out.subarray(0, done);
}
