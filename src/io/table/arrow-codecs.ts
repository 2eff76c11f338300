import { CompressionType } from "apache-arrow/fb/compression-type";
import { newBytes, withScratch } from "../../numerics/scratch.js";
import { dataView } from "../bytes.js";
import { zstdFrameSize, zstdUnpacker } from "../packed/zstd.js";

/** Returns no more than `size` bytes, where the size is known. */
export type Codec = (packed: Uint8Array, size?: number) => Uint8Array;

/** lz4js looks for a block's checksum before the block, so the frame is walked here and only the blocks go to it. */
async function lz4(): Promise<Codec> {
  const { decompressBlock, decompressBound } = (await import("lz4js")).default;
  return (frame, size) => {
    const view = dataView(frame);
    if (view.getUint32(0, true) !== 0x184d2204) throw new Error("an LZ4 frame is missing");
    const flags = frame[4];
    const out = new Uint8Array(size ?? Number(decompressBound(frame)));
    let done = 0;
    for (let at = 7 + (flags & 8 ? 8 : 0); view.getUint32(at, true) !== 0; ) {
      const word = view.getUint32(at, true);
      const length = word & 0x7fffffff;
      if (at + 4 + length > frame.length) throw new Error("an LZ4 block is cut short");
      if (word === length) done = decompressBlock(frame, out, at + 4, length, done);
      else {
        out.set(frame.subarray(at + 4, at + 4 + length), done);
        done += length;
      }
      at += 4 + length + (flags & 16 ? 4 : 0);
    }
    if (done > out.length) throw new Error("an LZ4 block is longer than stated");
    return out.subarray(0, done);
  };
}

/** The room for a buffer whose size is stated nowhere. */
const UNSTATED_BYTES = 2 ** 26;

async function zstd(): Promise<Codec> {
  return (packed, size = zstdFrameSize(packed) ?? UNSTATED_BYTES) =>
    withScratch(() => {
      const frames = newBytes(packed.length);
      frames.set(packed);
      return zstdUnpacker(frames, size)(size).slice();
    });
}

const loaded = new Map<CompressionType, Promise<Codec>>();

/** The decompressor of LZ4 or ZSTD buffers, loaded once. */
export function codecFor(type: CompressionType): Promise<Codec> {
  const codec = loaded.get(type) ?? (type === CompressionType.ZSTD ? zstd() : lz4());
  loaded.set(type, codec);
  return codec;
}
