// A text table gives the same in ranges, on any threads, as when the parser reads every cell itself.
import { isUtf8 as nodeIsUtf8 } from "node:buffer";
import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { isUtf8 } from "../src/io/bytes.js";
import { ColumnStore, columnOf } from "../src/io/column-store.js";
import { InputFiles } from "../src/io/input-files.js";
import { readFile } from "../src/io/scenarios/read-file.js";
import { openTable } from "../src/io/table/open.js";
import { PlainRun, PlainRuns } from "../src/io/table/plain-runs.js";
import { readRanges } from "../src/io/table/range-order.js";
import { NODE_HOST } from "../src/node/host.js";
import { IdList } from "../src/scenarios/ids.js";
import { flat, folderWith, groupcap, normals } from "./support/harness.js";
import { oddTables } from "./support/odd-tables.js";

afterEach(() => vi.restoreAllMocks());

/** A stand-in for a thread, which takes every block at once, and then replies late or fails. */
function helper(fails = false) {
  const thread = {
    orders: 0,
    isAtWork: false,
    async ask({ ranges }) {
      thread.orders++;
      thread.isAtWork = true;
      const part = readRanges(ranges);
      await new Promise(setImmediate);
      thread.isAtWork = false;
      if (fails) throw new Error("The thread ended.");
      return structuredClone(part);
    },
  };
  return thread;
}

async function outcome({ bytes, settings = {} }, tuning = {}) {
  const readAt = (into, at) => bytes.copy(into, 0, at);
  const file = { path: "t.csv", size: bytes.length, readAt, crossesThreads: true };
  const host = { ...NODE_HOST, files: { open: () => file, about: () => ({ kind: "file", size: file.size }) } };
  const inputFiles = Object.assign(new InputFiles(host), tuning);
  const { diagnostics } = inputFiles;
  const wanted = ["A", "B"];
  const read = await diagnostics.attempt(async () => {
    const table = await openTable({ ...settings, file: "t.csv", expected: wanted }, inputFiles);
    return readFile({ table, settings, wanted, store: new ColumnStore(inputFiles), diagnostics });
  });
  const columns = [...(read?.columns.values() ?? [])].map((column) => {
    const values = new Float64Array(read.count);
    columnOf(column).read(0, read.count, values);
    return [...values];
  });
  const ids = read?.ids && Array.from({ length: read.count }, (_, row) => read.ids.at(row));
  return { columns, ids, inPercent: read?.inPercent, faults: diagnostics.faults, warnings: diagnostics.warnings };
}

async function cellByCell(table) {
  const spy = vi.spyOn(PlainRuns.prototype, "from").mockReturnValue(undefined);
  return outcome(table).finally(() => spy.mockRestore());
}

it("gives the same values, ids, warnings and faults with ranges as without", async () => {
  const seen = { sound: 0, refused: 0, shared: 0 };
  await fc.assert(
    fc.asyncProperty(oddTables, fc.integer({ min: 16, max: 400 }), async (table, rangeBytes) => {
      const expected = await cellByCell(table);
      const [sound, failing] = [helper(), helper(true)];
      for (const threads of [[], [sound], [failing, sound]]) {
        expect(await outcome(table, { rangeBytes, helpers: () => threads })).toEqual(expected);
        expect(threads.some(({ isAtWork }) => isAtWork)).toBe(false);
      }
      expect(await outcome(table)).toEqual(expected);
      seen[expected.faults.length > 0 ? "refused" : "sound"]++;
      if (sound.orders > 0) seen.shared++;
    }),
    { numRuns: Number(process.env.RUNS ?? 120) },
  );
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(10);
});

it("takes the helpers' rows as they are, but for those that lie across two ranges", async () => {
  const rows = Array.from({ length: 1000 }, (_, row) => `"${row}";${row},5;"a; b";-1,5e-3\r\n`);
  const copy = vi.spyOn(PlainRun.prototype, "copyNumbers");
  await outcome(
    { bytes: Buffer.from(`id;A;Note;B\r\n${rows.join("")}`) },
    { rangeBytes: 1000, helpers: () => [helper()] },
  );
  const runs = [...new Set(copy.mock.contexts)].filter((run) => run.rows.values.buffer instanceof SharedArrayBuffer);
  expect(runs.reduce((count, { length }) => count + length, 0)).toBeGreaterThan(900);
});

it("leaves no helper at work when it stops early", async () => {
  const rows = Array.from({ length: 90_000 }, (_, row) => `${row % 100},1.5,2.5\n`);
  const thread = helper();
  const table = { bytes: Buffer.from(`id,A,B\n${rows.join("")}`) };
  const { faults } = await outcome(table, { rangeBytes: 4000, helpers: () => [thread] });
  expect(faults[0].place).toBe("t.csv:102");
  expect(thread).toMatchObject({ isAtWork: false });
  expect(thread.orders).toBeGreaterThan(1);
});

it("the built command gives the same figures and the same fault on one thread and on three", () => {
  const draw = normals(5);
  const rows = Array.from({ length: 60_000 }, (_, row) => `${row},${100 + 20 * draw()},"x",${50 + 9 * draw()}\n`);
  const folder = folderWith({
    "model.json": JSON.stringify(flat({ A: 100, B: 50 })),
    "sound.csv": `id,A,Note,B\n${rows.join("")}`,
    "bad.csv": `id,A,Note,B\n${rows.with(30_000, '-1,1.5,"two\nlines",2\n').with(55_000, "-2,1.5,,NA\n").join("")}`,
  });
  const on = (threads, file) =>
    groupcap(`run model.json --scenarios ${file} --threads ${threads} --format json`, folder("."));
  const alone = on(1, "sound.csv");
  expect(alone.status).toBe(0);
  expect(on(3, "sound.csv").stdout).toBe(alone.stdout);
  const refused = on(3, "bad.csv");
  expect(refused.stdout + refused.stderr).toContain("bad.csv:55003");
});

it("tells UTF-8 as Node does, however much ASCII stands between the other bytes", () => {
  const pieces = fc.oneof(
    fc.constantFrom(1, 15, 16, 31, 32, 47).map((length) => Buffer.alloc(length, "1")),
    fc.constantFrom([0xc3, 0xa4], [0xe2, 0x82, 0xac], [0xc3], [0xa4]).map((bytes) => Buffer.from(bytes)),
  );
  const split = Buffer.concat([Buffer.alloc(15, "1"), Buffer.of(0xc3), Buffer.alloc(32, "1"), Buffer.of(0xa4)]);
  const texts = fc.array(pieces).map((list) => Buffer.concat(list));
  fc.assert(
    fc.property(texts, (bytes) => isUtf8(bytes) === nodeIsUtf8(bytes)),
    { numRuns: 1000, examples: [[split]] },
  );
});

it("finds a repeated id as a list does, also after many that rise", () =>
  fc.assert(
    fc.property(fc.nat(1500), fc.array(fc.nat(1600)), fc.boolean(), (rising, others, removes) => {
      const [ids, list] = [new IdList(), Array.from({ length: rising }, (_, i) => String(i))];
      for (const id of list) ids.add(id);
      if (removes && list.shift()) ids.remove(0);
      for (const id of [rising - 1, ...others].map(String)) {
        if (!list.includes(id)) list.push(id);
        expect(ids.add(id)).toBe(list.indexOf(id));
      }
      expect(list.map((id) => ids.rowOf(id))).toEqual([...list.keys()]);
    }),
  ));
