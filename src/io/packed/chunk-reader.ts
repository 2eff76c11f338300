import { InputError, isOutOfMemory, OUT_OF_MEMORY, refuse, shown } from "../../model/faults.js";
import { firstWhere } from "../../numerics/roots.js";
import { isInScratch, kernels, newBytes, newVector, withScratch } from "../../numerics/scratch.js";
import type { ByteSource } from "../host.js";
import type { Chunk, PackedExtent } from "./chunk.js";
import { NullFound, PageReader } from "./page-reader.js";
import { pagesOf } from "./pages.js";

/**
 * What is worth decoding along with a row: the rows [from, to) that are unpacked with it in any case, a few thousand
 * that are "near", or nothing, where reading again is as cheap as a copy.
 */
export type Reach = { from: number; to: number } | "near" | undefined;

/** Decoded at a time, which bounds the room that a long read takes. */
const MOST_ROWS = 2 ** 20;
/** A dictionary with more bytes than this is not to be unpacked again for each small page that points into it. */
const LARGE_DICTIONARY = 65_536;

/** Whatever is thrown on a damaged file becomes a fault of that file. */
export function refuseDamaged(label: string, format: string, error: unknown, where = ""): never {
  if (error instanceof InputError) throw error;
  const doubt = isOutOfMemory(error) ? ` If it is sound, ${OUT_OF_MEMORY}` : "";
  return refuse(
    label,
    `the ${format} is truncated, damaged or of a kind that is not supported (${(error as Error).message}${where}). Copy or export it again.${doubt}`,
  );
}

/** Decodes any rows of a chunk. It keeps where the pages and their pieces lie, and no values. */
class ChunkReader {
  private readonly pages: PageReader[];
  private readonly dictionary: PageReader | undefined;

  constructor(
    source: ByteSource,
    private readonly chunk: Chunk,
  ) {
    const { data, dictionary } = pagesOf(source, chunk);
    this.pages = data.map((page) => new PageReader(source, page, chunk.width));
    this.dictionary = dictionary && new PageReader(source, dictionary, chunk.width);
  }

  hasNulls(): boolean {
    try {
      for (const page of this.pages) withScratch(() => page.open());
      return false;
    } catch (error) {
      if (error instanceof NullFound) return true;
      throw error;
    }
  }

  reach(row: number): Reach {
    const { pages, dictionary } = this;
    const at = this.pageOf(row);
    const { encoding } = pages[at].page;
    if (encoding === "indexed" && dictionary?.cost() === "page" && dictionary.page.size > LARGE_DICTIONARY)
      return { from: 0, to: this.endOf(pages.findLastIndex(({ page }) => page.encoding === "indexed")) };
    const cost = pages[at].cost();
    if (cost === "page") return { from: pages[at].page.start, to: this.endOf(at) };
    return cost === "piece" || encoding !== "plain" ? "near" : undefined;
  }

  /** Writes the rows [from, to) to an address in the kernels' memory. */
  decode(from: number, to: number, out: number): void {
    for (let row = from, first = this.pageOf(from), last = first; row < to; first = ++last) {
      const isIndexed = (at: number): boolean => this.pages[at].page.encoding === "indexed";
      // Pages that point into the dictionary go together, so that it is read once.
      while (this.endOf(last) < to && isIndexed(first) && isIndexed(last + 1)) last++;
      const end = Math.min(to, this.endOf(last));
      withScratch(() => {
        const stored = isIndexed(first) ? this.lookedUp(row, end) : this.valuesOf(this.pages[first], row, end);
        kernels.asFloat64(out + 8 * (row - from), stored.byteOffset, end - row, this.chunk.width, +this.chunk.isWhole);
      });
      row = end;
    }
  }

  private pageOf(row: number): number {
    return firstWhere(0, this.pages.length, (at) => this.endOf(at) > row);
  }

  private endOf(at: number): number {
    return this.pages[at].page.start + this.pages[at].page.count;
  }

  private valuesOf(reader: PageReader, from: number, to: number): Uint8Array {
    const { width } = this.chunk;
    const { start, count, encoding } = reader.page;
    const { bytes } = reader.open();
    if (encoding === "plain") return bytes(width * (from - start), width * (to - start));
    const joined = newBytes(width * (to - from));
    for (let k = 0; k < width; k++)
      withScratch(() => {
        const stream = bytes(k * count + from - start, k * count + to - start);
        kernels.scatterBytes(joined.byteOffset + k, stream.byteOffset, to - from, width);
      });
    return joined;
  }

  private lookedUp(from: number, to: number): Uint8Array {
    const { dictionary } = this;
    const { width } = this.chunk;
    const indices = newBytes(4 * (to - from)).byteOffset;
    for (let row = from, at = this.pageOf(from); row < to; row = this.endOf(at++))
      withScratch(() => {
        const { bytes, size } = this.pages[at].open();
        // The first byte is the number of bits in an index.
        const runs = bytes(0, size);
        const [skip, count] = [row - this.pages[at].page.start, Math.min(to, this.endOf(at)) - row];
        const out = indices + 4 * (row - from);
        if (!(runs[0] <= 32 && kernels.unpackRuns(out, skip, count, runs.byteOffset + 1, size - 1, runs[0])))
          throw new Error("a page does not hold its stated number of values");
      });
    const range = newVector(2);
    kernels.indexRange(range.byteOffset, indices, to - from);
    const [least, most] = range;
    if (!dictionary || most >= dictionary.page.count) throw new Error("a page points beyond its dictionary");
    const entries = dictionary.open().bytes(width * least, width * (most + 1));
    const found = newBytes(width * (to - from));
    kernels.lookUp(found.byteOffset, entries.byteOffset, least, indices, to - from, width);
    return found;
  }
}

const readers = new WeakMap<Chunk, ChunkReader>();

function withReader<T>({ source, chunk }: PackedExtent, work: (reader: ChunkReader) => T): T {
  try {
    const reader = readers.get(chunk) ?? new ChunkReader(source, chunk);
    readers.set(chunk, reader);
    return work(reader);
  } catch (error) {
    const { label, format, column, firstRow, rows } = chunk;
    return refuseDamaged(
      label,
      format,
      error,
      `, in ${shown(column)} between rows ${firstRow + 1} and ${firstRow + rows}`,
    );
  }
}

/** Fills `into` with an extent's values from a row on. They may be NaN or infinite. */
export function readPacked(extent: PackedExtent, row: number, into: Float64Array): void {
  withReader(extent, (reader) => {
    for (let done = 0; done < into.length; done += MOST_ROWS)
      withScratch(() => {
        const part = into.subarray(done, done + MOST_ROWS);
        const out = isInScratch(part) ? part : newVector(part.length);
        const from = extent.skip + row + done;
        reader.decode(from, from + part.length, out.byteOffset);
        if (out !== part) part.set(out);
      });
  });
}

/** In rows of the extent. */
export function reachIn(extent: PackedExtent, row: number): Reach {
  const { skip, length } = extent;
  const reach = withReader(extent, (reader) => reader.reach(skip + row));
  if (typeof reach !== "object") return reach;
  return { from: Math.max(reach.from - skip, 0), to: Math.min(reach.to - skip, length) };
}

/** Looks into every page of the extent's chunk, for a file that does not count its nulls. */
export function hasNulls(extent: PackedExtent): boolean {
  return withReader(extent, (reader) => reader.hasNulls());
}
