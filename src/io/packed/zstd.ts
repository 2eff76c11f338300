// The frames of Zstandard (RFC 8878). The libraries unpack only whole frames, into a new array each, and took over three
// times as long for a run.
import { kernels, newBytes } from "../../numerics/scratch.js";
import { dataView } from "../bytes.js";

const MAGIC = 0xfd2fb528;
/** With any last four bits. */
const SKIPPABLE_MAGIC = 0x184d2a50;
const MOST_WINDOW_BITS = 30;
const [RAW, REPEATED, COMPRESSED] = [0, 1, 2];

/** A frame whose blocks are being read. */
interface Frame {
  /** Where its output starts. */
  start: number;
  /** The size of its output, if it states one. */
  size?: number;
  hasChecksum: boolean;
}

function damaged(): never {
  throw new Error("a page does not unpack");
}

/** The size of its output that the first frame states, if it does. */
export function zstdFrameSize(packed: Uint8Array): number | undefined {
  const flags = packed[4];
  const isOneSegment = (flags & 0x20) !== 0;
  const start = (isOneSegment ? 5 : 6) + [0, 1, 2, 4][flags & 3];
  const field = packed.subarray(start, start + [isOneSegment ? 1 : 0, 2, 4, 8][flags >> 6]);
  if (field.length === 0) return undefined;
  return field.reduceRight((size, byte) => 256 * size + byte, 0) + (field.length === 2 ? 256 : 0);
}

/** Unpacks block by block, and only until it has more than `wanted` bytes. All bytes lie in the kernels' memory. */
export function zstdUnpacker(packed: Uint8Array, size: number): (wanted: number) => Uint8Array {
  const view = dataView(packed);
  const out = newBytes(size);
  const state = newBytes(kernels.zstdStateBytes()).byteOffset;
  let frame: Frame | undefined;
  let [at, done] = [0, 0];

  function take(bytes: number): number {
    let value = 0;
    for (let k = 0; k < bytes; k++) value += view.getUint8(at++) * 2 ** (8 * k);
    return value;
  }

  function readHeader(): Frame | undefined {
    const magic = take(4);
    if (magic >>> 4 === SKIPPABLE_MAGIC >>> 4) {
      const length = take(4);
      at += length;
      return undefined;
    }
    const flags = take(1);
    const isOneSegment = (flags & 0x20) !== 0;
    // Other frames state their window, which is at hand in any case if the output has room.
    if (!isOneSegment && 10 + (take(1) >> 3) > MOST_WINDOW_BITS) damaged();
    const dictionary = take([0, 1, 2, 4][flags & 3]);
    if (magic !== MAGIC || flags & 8 || dictionary !== 0) damaged();
    const bytes = [isOneSegment ? 1 : 0, 2, 4, 8][flags >> 6];
    kernels.zstdStart(state);
    return {
      start: done,
      size: bytes > 0 ? take(bytes) + (bytes === 2 ? 256 : 0) : undefined,
      hasChecksum: (flags & 4) !== 0,
    };
  }

  function readBlock({ start, size: stated, hasChecksum }: Frame): void {
    const header = take(3);
    const [kind, length] = [(header >> 1) & 3, header >> 3];
    const body = at;
    at += kind === REPEATED ? 1 : length;
    if (at > packed.length) damaged();
    if (kind === COMPRESSED) {
      const end = kernels.zstdBlock(
        state,
        out.byteOffset + start,
        done - start,
        size - start,
        packed.byteOffset + body,
        length,
      );
      done = end < 0 ? damaged() : start + end;
    } else {
      if (kind > COMPRESSED || done + length > size) damaged();
      if (kind === RAW) kernels.copyApart(out.byteOffset + done, packed.byteOffset + body, length);
      else out.fill(packed[body], done, done + length);
      done += length;
    }
    if ((header & 1) === 0) return;
    if ((stated ?? done - start) !== done - start) damaged();
    if (hasChecksum && kernels.xxh64(out.byteOffset + start, done - start) >>> 0 !== take(4))
      throw new Error("a page fails its checksum");
    frame = undefined;
  }

  return (wanted) => {
    while (done <= wanted && (frame || at < packed.length))
      if (frame) readBlock(frame);
      else frame = readHeader();
    return out.subarray(0, done);
  };
}
