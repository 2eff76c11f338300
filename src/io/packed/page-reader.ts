import { kernels, newBytes, withScratch } from "../../numerics/scratch.js";
import { dataView } from "../bytes.js";
import type { ByteSource } from "../host.js";
import { unpacksWhole } from "./chunk.js";
import { snappyElements, unpacker, varintAt } from "./codecs.js";
import type { Page } from "./pages.js";

/** The bytes [from, to) of what a page holds, in the kernels' memory. */
export type PageBytes = (from: number, to: number) => Uint8Array;

/** Snappy's writers pack so many bytes at a time, each piece on its own. The format does not promise it. */
const PIECE = 65_536;
/** With fewer bytes than this to an element, unpacking Snappy is clearly dearer than a copy. */
const LONG_ELEMENT = 256;

/** A page has a null. */
export class NullFound extends Error {}

/** Definition levels of one bit, in runs that are either repeated or packed. A 0 is a null. */
function checkLevels(runs: Uint8Array, count: number): void {
  for (let at = 0, left = count; left > 0; ) {
    const { value, end } = varintAt(runs, at);
    const isPacked = value % 2 === 1;
    const length = Math.min((isPacked ? 8 : 1) * Math.floor(value / 2), left);
    const bits = isPacked ? length : Math.min(length, 1);
    at = end + (isPacked ? Math.ceil(bits / 8) : 1);
    if (at > runs.length) throw new Error("a page is cut short");
    for (let bit = 0; bit < bits; bit += 8) {
      const wanted = 0xff >> Math.max(8 - (bits - bit), 0);
      if ((runs[end + bit / 8] & wanted) !== wanted) throw new NullFound("a column has a null that it does not count");
    }
    left -= length;
  }
}

/** Gives any part of a page's values, and unpacks as little as it can for that. It throws a plain error on damage. */
export class PageReader {
  /** Where each piece of a Snappy page starts in its body, and where the last ends; undefined if there are none. */
  private pieces: number[] | undefined;
  private isDense = false;
  private isSurveyed = false;
  /** Where the values lie in the unpacked body, once it is checked. */
  private values: { from: number; size: number } | undefined;

  constructor(
    private readonly source: ByteSource,
    readonly page: Page,
    /** The bytes of a value. */
    private readonly width: number,
  ) {}

  /** What a small read takes: a copy, some unpacking, or that of the whole page. */
  cost(): "copy" | "piece" | "page" {
    const { codec } = this.page;
    if (unpacksWhole(codec)) return "page";
    this.survey();
    if (codec === "SNAPPY" && !this.pieces) return "page";
    return this.isDense ? "piece" : "copy";
  }

  /** The values, as they are encoded, and their size. They are valid within the caller's `withScratch`. */
  open(): { bytes: PageBytes; size: number } {
    this.survey();
    const body = this.body();
    this.values ??= withScratch(() => this.checkedValues(body));
    const { from: start, size } = this.values;
    return { size, bytes: (from, to) => body(start + from, start + to) };
  }

  /** From the file. The levels of version 2 lie before 0. */
  private stored(from: number, to: number): Uint8Array {
    const bytes = newBytes(to - from);
    if (this.source.readAt(bytes, this.page.offset + from) < bytes.length) throw new Error("a page is cut short");
    return bytes;
  }

  /** Goes through the packed page once, for its checksum and its pieces. */
  private survey(): void {
    const { codec, checksum, levels, size, packedSize } = this.page;
    if (this.isSurveyed || (codec !== "SNAPPY" && checksum === undefined)) return;
    withScratch(() => {
      const before = typeof levels === "number" ? levels : 0;
      const all = this.stored(-before, packedSize);
      if (checksum !== undefined && kernels.crc32(all.byteOffset, all.length, 0) !== checksum)
        throw new Error("a page fails its checksum");
      if (codec !== "SNAPPY") return;
      const { byteOffset, length } = snappyElements(all.subarray(before), size);
      const count = Math.ceil(size / PIECE);
      const room = newBytes(4 * count);
      const elements = kernels.snappyPieces(room.byteOffset, size, byteOffset, length);
      if (elements < 0) return;
      const starts = new Uint32Array(room.buffer, room.byteOffset, count);
      this.pieces = [...starts, length].map((start) => packedSize - length + start);
      this.isDense = elements > size / LONG_ELEMENT + 4;
    });
    this.isSurveyed = true;
  }

  private body(): PageBytes {
    const { codec, size, packedSize } = this.page;
    const { pieces } = this;
    if (pieces) return (from, to) => this.fromPieces(pieces, from, to);
    if (codec === "UNCOMPRESSED") {
      if (size !== packedSize) throw new Error("a page does not have its stated size");
      return (from, to) => this.stored(from, to);
    }
    const unpack = unpacker(codec, this.stored(0, packedSize), size);
    return (from, to) => {
      const bytes = unpack(to);
      if (bytes.length < to) throw new Error("a page does not unpack to its stated size");
      return bytes.subarray(from, to);
    };
  }

  private fromPieces(pieces: readonly number[], from: number, to: number): Uint8Array {
    const [first, end] = [Math.floor(from / PIECE), Math.ceil(to / PIECE)];
    const out = newBytes(Math.min(end * PIECE, this.page.size) - first * PIECE);
    withScratch(() => {
      const packed = this.stored(pieces[first], pieces[end]);
      if (kernels.snappy(out.byteOffset, out.length, packed.byteOffset, packed.length) < 0)
        throw new Error("a page does not unpack");
    });
    return out.subarray(from - first * PIECE, to - first * PIECE);
  }

  private checkedValues(body: PageBytes): { from: number; size: number } {
    const { levels, count, size, encoding, isPadded } = this.page;
    let from = 0;
    if (levels === "in body") {
      const head = body(0, Math.min(size, PIECE));
      from = 4 + dataView(head).getUint32(0, true);
      if (from > size) throw new Error("a page is cut short");
      checkLevels(from <= head.length ? head.subarray(4, from) : body(4, from), count);
    } else if (levels !== undefined) checkLevels(this.stored(-levels, 0), count);
    if (encoding === "indexed") return { from, size: size - from };
    const end = from + count * this.width;
    // fastparquet puts zeros after the values. Anything else there shows that they were not found where they lie.
    if (end > size || (end < size && !isPadded && body(end, size).some((byte) => byte !== 0)))
      throw new Error("a page does not hold its stated number of values");
    return { from, size: end - from };
  }
}
