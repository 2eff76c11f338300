// A table that is decoded in place has the faults and warnings of the same table under gzip, which is read row by row.
import { readFileSync } from "node:fs";
import { parquetMetadata } from "hyparquet";
import { describe, expect, it } from "vitest";
import { check, InputError, run } from "../src/index.js";
import { columnOf } from "../src/io/column-store.js";
import { wholeColumn } from "../src/scenarios/scenarios.js";
import { flat, folderWith, normals } from "./support/harness.js";
import { parquetOf, tableOf } from "./support/packed.js";

const ROWS = 9000;
const draw = normals(8);
const [life, health] = [0, 1].map(() => Array.from({ length: ROWS }, () => 100 + 30 * draw()));
const sound = { Life: life, Health: health };
const ids = life.map((_, i) => i + 1);
const text = (cells) => ({ data: cells.map(String), type: "STRING" });
const scaled = (factor) => ({ Life: life.map((x) => factor * x), Health: health.map((x) => factor * x) });
const mean = (values) => values.slice(1).reduce((sum, x) => sum + x) / (values.length - 1);

/** The parts of a table, what its outcome must say, its settings, and the writer's options. */
const CASES = {
  "a null": [[{ ...sound, Life: life.with(7000, null) }], /row 7001: Life is empty/],
  "a null that is not counted": [
    [{ ...sound, Life: life.with(7000, null) }],
    /row 7001: Life is empty/,
    {},
    { statistics: false },
  ],
  "bad values": [
    [{ Life: life.with(8000, Number.NaN).with(17, 1e101), Health: health.with(30, -Infinity) }],
    /row 18: Life.*\n.*row 31: Health.*\n.*row 8001: Life is NaN[^\n]*$/,
  ],
  "huge values that cancel": [
    [{ ...sound, Life: life.with(700, 1e200).with(701, -1e200) }],
    /row 701: Life is 1e\+200/,
  ],
  "a value at the limit": [[{ ...sound, Life: life.with(700, 1e100) }], /"scr"/],
  "many bad values": [
    [{ ...sound, Health: health.map((x, i) => (i % 99 ? x : Number.NaN)) }],
    /these are the first 20/,
  ],
  "a NaN beside a null": [
    [{ Life: life.with(5, null), Health: health.with(3000, Number.NaN) }],
    /row 6: Life.*\n.*row 3001: Health/,
  ],
  "a NaN in the second part": [
    [sound, { ...sound, Life: life.with(4000, Number.NaN) }],
    /part-1.parquet, row 4001: Life is NaN/,
  ],
  "a NaN below the base row": [
    [{ id: ids, Life: life.with(0, 100).with(4000, Number.NaN), Health: health.with(0, 100) }],
    /row 4001: Life is NaN/,
    { baseRow: "1", scale: 1 },
  ],
  "a base row": [
    [{ id: ids, Life: life.with(3000, 100), Health: health.with(3000, 100) }],
    /"scr"/,
    { baseRow: "3001" },
  ],
  "a NaN in a row of statistics": [
    [{ id: text(ids.with(-1, "Mean")), ...sound, Life: life.with(-1, Number.NaN) }],
    /skipped the row \\"Mean/,
  ],
  "a NaN that where leaves out": [
    [{ run: ids.map((id) => id % 2), ...sound, Life: life.with(1, Number.NaN) }],
    /"scr"/,
    { where: { run: 1 } },
  ],
  "a repeated id": [[{ id: ids.with(5000, 3), ...sound }], /row 5001: id is "3", as in an earlier row/],
  "a label unlike the others": [[{ nr: ids.with(5000, 0.5), ...sound }], /labelled unlike/],
  "a mean without a label": [
    [{ Life: life.with(0, mean(life)), Health: health.with(0, mean(health)) }],
    /not-a-scenario/,
  ],
  "parts in other units": [[sound, scaled(1000)], /units-differ/],
};

it.each(Object.entries(CASES))("%s", async (_, [parts, pattern, settings, options]) => {
  const outcomes = [];
  for (const codec of ["GZIP", "SNAPPY", "ZSTD"]) {
    const files = parts.map((part, i) => [
      `d/part-${i}.parquet`,
      parquetOf(part, { codec, rowGroupSize: 2500, ...options }),
    ]);
    const folder = folderWith(Object.fromEntries(files));
    const file = folder(parts.length > 1 ? "d" : files[0][0]);
    const model = flat({ Life: 100, Health: 100 }, { scenarios: { file, ...settings } });
    const outcome = (call) =>
      call.then(JSON.stringify, ({ message }) => message).then((said) => said.replaceAll(folder(), ""));
    outcomes.push([await outcome(run(model, { threads: 1 })), await outcome(check(model))]);
  }
  expect(outcomes[0][0]).toMatch(pattern);
  expect(outcomes.slice(1)).toEqual([outcomes[0], outcomes[0]]);
});

describe("damage", () => {
  /** The first column, or undefined if it is refused as damaged. */
  async function firstColumn(bytes) {
    const { table } = await tableOf(bytes);
    try {
      return wholeColumn(columnOf({ label: "t", extents: table.extents(0), checked: false }), table.count).join();
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toMatch(
        /^t.parquet: the Parquet file is truncated, damaged.*, in .+ between rows 1 and \d+\)/,
      );
      return undefined;
    }
  }

  it.each(["checksums", "v2-zstd"])("to any byte of the pages of %s.parquet gives no other number", async (name) => {
    const bytes = new Uint8Array(readFileSync(`test/writers/${name}.parquet`));
    const size = Number(parquetMetadata(bytes.buffer).row_groups[0].columns[0].meta_data.total_compressed_size);
    const expected = await firstColumn(bytes);
    const outcomes = new Set();
    for (let at = 4; at < 4 + size; at++) outcomes.add(await firstColumn(bytes.with(at, bytes[at] ^ (1 << (at % 8)))));
    // A page's own statistics are not used, so damage to them is harmless.
    expect(outcomes).toEqual(new Set([undefined, expected]));
  });

  it("a null is refused though the footer counts none", async () => {
    const bytes = parquetOf({ x: { data: Array(9).fill(2), encoding: "PLAIN" } }, { codec: "UNCOMPRESSED" });
    // The levels are a run of nine ones, just before the first value.
    const at = Buffer.from(bytes).indexOf("12010000000000000040", 0, "hex");
    expect(await firstColumn(bytes)).toBe("2,2,2,2,2,2,2,2,2");
    expect(await firstColumn(bytes.with(at + 1, 0))).toBeUndefined();
  });

  it("an index beyond the dictionary is refused", async () => {
    const bytes = parquetOf(
      { x: { data: [5, 6, 7, 5, 5, 5, 5, 5], encoding: "RLE_DICTIONARY" } },
      { codec: "UNCOMPRESSED" },
    );
    const end = 4 + Number(parquetMetadata(bytes.buffer).row_groups[0].columns[0].meta_data.total_compressed_size);
    expect(await firstColumn(bytes)).toBe("5,6,7,5,5,5,5,5");
    expect(await firstColumn(bytes.with(end - 1, 0xff))).toBeUndefined();
  });
});
