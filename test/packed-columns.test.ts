// Columns that are decoded where they lie, against hyparquet and the formulas of test/writers/make.py.
import { readdirSync, readFileSync } from "node:fs";
import * as arrow from "apache-arrow";
import fc from "fast-check";
import { parquetReadObjects } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { describe, expect, it } from "vitest";
import { nextBlock, sharedBlocks } from "../src/engine/pass.js";
import { ColumnStore, columnOf, isPacked, withoutRow } from "../src/io/column-store.js";
import { readFile } from "../src/io/scenarios/read-file.js";
import { TemporaryFile } from "../src/node/disk-file.js";
import { wholeColumn } from "../src/scenarios/scenarios.js";
import { arrowBytes } from "./support/formats.js";
import { flat, folderWith, groupcap, normals } from "./support/harness.js";
import { parquetOf, tableOf } from "./support/packed.js";

const storedAt = (table, column, ahead) => ({ label: "t", extents: table.extents(column), checked: false, ahead });
const areSame = (actual, expected) =>
  actual.length === expected.length && actual.every((value, i) => Object.is(value, expected[i]));

const FORMULAS = [
  (i) => ((i * 7919) % 1009) / 7 - 50,
  (i) => (Math.floor(i / 20) % 3) * 0.1,
  (i) => Math.fround(((i * 31) % 101) / 3),
  (i) => i * i - 9000,
  (i) => (i - 100) * 1e11,
];

it.each(readdirSync("test/writers").filter((name) => name !== "make.py"))("%s is read in place", async (name) => {
  const { table } = await tableOf(readFileSync(`test/writers/${name}`));
  for (const [column, formula] of FORMULAS.entries()) {
    expect(table.extents(column).every(isPacked)).toBe(true);
    const expected = Float64Array.from({ length: 200 }, (_, i) => formula(i));
    for (const start of [0, 23, 129, 199]) {
      const values = new Float64Array(200 - start);
      columnOf(storedAt(table, column)).read(start, values.length, values);
      expect(values).toEqual(expected.subarray(start));
    }
  }
});

const ROWS = 50_000;
const draw = normals(5);
const drawn = (shape = (x) => x) => Array.from({ length: ROWS }, () => shape(100 + 30 * draw()));
const COLUMNS = {
  plain: { data: drawn(), encoding: "PLAIN" },
  rounded: { data: drawn(Math.round), encoding: "PLAIN", nullable: false },
  indexed: { data: drawn((x) => Math.round(200 * x) / 200), encoding: "RLE_DICTIONARY" },
  split: { data: drawn(), encoding: "BYTE_STREAM_SPLIT" },
  float: { data: drawn(), type: "FLOAT", encoding: "BYTE_STREAM_SPLIT" },
  int32: { data: drawn(Math.round), type: "INT32", encoding: "RLE_DICTIONARY" },
  int64: { data: drawn((x) => BigInt(Math.round(x)) * 10n ** 15n + 1n), type: "INT64", encoding: "PLAIN" },
};

describe.each(["UNCOMPRESSED", "SNAPPY", "ZSTD"])("%s", (codec) => {
  const bytes = parquetOf(COLUMNS, { codec, rowGroupSize: 36_000, pageSize: 150_000 });

  it("any rows, in any order, are those that hyparquet reads", async () => {
    const { table } = await tableOf(bytes);
    const rows = await parquetReadObjects({ file: bytes.buffer, compressors });
    const expected = table.columns.map((name) => rows.map((row) => Number(row[name])));
    const lengths = fc.oneof(fc.nat(200), fc.nat(20_000));
    const reads = fc.array(fc.tuple(fc.nat(ROWS - 2), lengths), { minLength: 4 });
    const rooms = fc.constantFrom(undefined, 3000, 25_000);
    fc.assert(
      fc.property(fc.nat(expected.length - 1), rooms, fc.nat(ROWS - 1), reads, (at, ahead, gap, steps) => {
        const column = columnOf(withoutRow(storedAt(table, at, ahead), gap));
        const kept = expected[at].toSpliced(gap, 1);
        return steps.every(([start, length]) => {
          const wanted = kept.slice(start, start + length);
          const values = new Float64Array(wanted.length + 1);
          column.read(start, wanted.length, values);
          return areSame(values, [...wanted, 0]);
        });
      }),
    );
  });

  it.each(["up", "down"])("a walk %s, with each block read twice, reads the file only a few times", async (way) => {
    const { table, file } = await tableOf(bytes);
    const starts = Array.from({ length: 50 }, (_, block) => 1000 * (way === "up" ? block : 49 - block));
    const columns = [1, 2].map((at) => storedAt(table, at, 40_000));
    file.bytesRead = 0;
    for (const column of columns.map(columnOf))
      for (const start of starts.flatMap((start) => [start, start])) column.read(start, 1000, new Float64Array(1000));
    const size = columns.flatMap(({ extents }) => extents).reduce((sum, { chunk }) => sum + chunk.size, 0);
    expect(file.bytesRead).toBeLessThan(4 * size);
  });
});

it("Snappy that repeats bytes from an earlier 64 KiB is unpacked whole", async () => {
  // One literal of 65,536 bytes, and a copy of its first 64.
  const SNAPPY = (page) =>
    Buffer.concat([Buffer.from("c08004f4ffff", "hex"), page.subarray(0, 65_536), Buffer.from("ff00000100", "hex")]);
  const data = Array.from({ length: 8200 }, (_, i) => 0.5 + (i % 8192));
  const { table } = await tableOf(parquetOf({ x: { data, encoding: "PLAIN" } }, { compressors: { SNAPPY } }));
  const values = new Float64Array(3);
  columnOf(storedAt(table, 0)).read(8195, 3, values);
  expect([...values]).toEqual([3.5, 4.5, 5.5]);
});

it("other types, codecs and encodings are left to the general reader", async () => {
  const data = [3, 1, 2];
  const typed = (element) => ({
    schema: [
      { name: "root", num_children: 1 },
      { name: "x", type: "INT32", repetition_type: "REQUIRED", ...element },
    ],
  });
  for (const [column, options, first] of [
    [{ data }, { codec: "GZIP" }, 3],
    [{ data, type: "INT32", encoding: "DELTA_BINARY_PACKED" }, {}, 3],
    [{ data, type: undefined }, typed({ converted_type: "DECIMAL", scale: 2, precision: 5 }), 3],
    [{ data: [4e9], type: undefined }, typed({ converted_type: "UINT_32" }), 4e9],
    [{ data: [new Date(0)], type: undefined }, typed({ converted_type: "DATE" }), "1970-01-01"],
  ]) {
    const { table } = await tableOf(parquetOf({ x: column }, options));
    expect(table.extents(0)).toBeUndefined();
    expect((await table.sample())[0]).toEqual([first]);
  }
});

it("an id beyond 2^53 keeps its digits", async () => {
  const { table } = await tableOf(parquetOf({ id: { data: [2n ** 53n + 1n], type: "INT64" } }));
  expect(await table.sample()).toEqual([["9007199254740993"]]);
});

it("pages that are too long for so many columns are decoded once, if there is room on disk", async () => {
  const names = Array.from({ length: 1200 }, (_, i) => `c${i}`);
  const data = Array.from({ length: 100_000 }, (_, i) => i);
  const bytes = parquetOf({ x: { data, encoding: "PLAIN" } }, { codec: "ZSTD" });
  const staysPacked = async (wanted, host) => {
    const { table, inputFiles } = await tableOf(bytes, host);
    const added = [];
    const store = Object.assign(new ColumnStore(inputFiles), {
      add: (values) => (added[0] ??= { length: values.length, values: values.slice() }),
    });
    const wide = { ...table, columns: wanted, extents: () => table.extents(0) };
    const { columns } = await readFile({
      table: wide,
      settings: {},
      wanted,
      store,
      diagnostics: inputFiles.diagnostics,
    });
    expect(areSame(wholeColumn(columnOf(columns.get(0)), data.length), data)).toBe(true);
    return added.length === 0;
  };
  expect(await staysPacked(names, { spill: TemporaryFile.create })).toBe(false);
  expect(await staysPacked(names, {})).toBe(true);
  expect(await staysPacked(names.slice(0, 200), { spill: TemporaryFile.create })).toBe(true);
});

it("threads that read in runs take each block once, and mostly the neighbour of their last", () =>
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 300 }), fc.infiniteStream(fc.nat(2)), (blocks, turns) => {
      const task = sharedBlocks(blocks, 1);
      const threads = [0, 1, 2].map(() => ({ task: { blocks, turn: task.turn.subarray() }, taken: [] }));
      const next = (thread) => nextBlock(thread.task, { columns: [{ isReadInRuns: true }] });
      for (let i = 0; i < blocks; i++) {
        const thread = threads[turns.next().value];
        thread.taken.push(next(thread));
      }
      expect(next(threads[0])).toBeUndefined();
      expect(threads.flatMap(({ taken }) => taken).sort((a, b) => a - b)).toEqual([...Array(blocks).keys()]);
      const jumps = threads.flatMap(({ taken }) => taken.filter((block, i) => Math.abs(block - taken[i - 1]) > 1));
      expect(jumps.length).toBeLessThanOrEqual(3 * Math.log2(blocks));
    }),
  ));

describe("the command gives the bits of plain Arrow", () => {
  const { plain, rounded, indexed, split } = COLUMNS;
  const columns = { plain, rounded, indexed, split };
  const vectors = Object.fromEntries(
    Object.entries(columns).map(([name, { data }]) => [name, arrow.makeVector(Float64Array.from(data))]),
  );
  const folder = folderWith({
    "model.json": JSON.stringify(flat({ plain: 100, rounded: 100, indexed: 100, split: 100 })),
    "plain.arrow": arrowBytes(vectors),
    "zstd.arrow": arrowBytes(vectors, "file", "ZSTD"),
    "snappy.parquet": parquetOf(columns, { rowGroupSize: 21_000 }),
    "zstd.parquet": parquetOf(columns, { codec: "ZSTD", pageSize: 100_000 }),
  });
  const result = (file, threads) => {
    const { stdout, stderr } = groupcap(
      `run model.json --scenarios ${file} --threads ${threads} --format json`,
      folder(),
    );
    expect(stderr).toBe("");
    return stdout;
  };
  const expected = result("plain.arrow", 1);

  it.each(["snappy.parquet", "zstd.parquet", "zstd.arrow"])("from %s on 1, 2 and 3 threads", (file) => {
    for (const threads of [1, 2, 3]) expect(result(file, threads)).toBe(expected);
  });
});
