import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import * as arrow from "apache-arrow";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { run } from "../src/index.js";
import { ColumnStore, columnOf } from "../src/io/column-store.js";
import { InputFiles } from "../src/io/input-files.js";
import { readPlainNumber } from "../src/io/table/plain-number.js";
import { NODE_HOST } from "../src/node/host.js";
import { DOORS } from "./support/doors.js";
import { arrowBytes, parquetBytes, workbookBytes } from "./support/formats.js";
import { codes, flat, folderWith, groupcap, refusal } from "./support/harness.js";
import {
  accident,
  expected,
  FAULTS,
  FORMS,
  figures,
  life,
  model,
  NOT_NUMBERS,
  rows,
  text,
  vectors,
} from "./support/table-forms.js";

describe.each(DOORS)("through $name", ({ run, check, convert }) => {
  const load = (contents, settings = {}) => run(model({ file: folderWith({ t: contents })("t"), ...settings }));

  describe("one table gives one result, saved as", () => {
    it.each(Object.keys(FORMS))("%s", async (form) => expect(figures(await load(await FORMS[form]))).toEqual(expected));

    it.each(["t.arrow", "t.parquet", "t.csv", "t.tsv", "t.csv.gz"])("converted to %s", async (name) => {
      const at = folderWith({ "in.csv": FORMS.German });
      expect(await convert(at("in.csv"), at(name))).toMatchObject({ rows: 400, columns: rows[0] });
      expect(figures(await run(model(at(name))))).toEqual(expected);
      if (name === "t.arrow") expect([...arrow.tableFromIPC(readFileSync(at(name))).getChild("Life")]).toEqual(life);
    });

    it("files in different orders, with a base row", async () => {
      const part = (column, base) => [...rows.slice(1).map((row) => [row[0], row[column]]), ["Base", base]];
      const at = folderWith({
        a: text(",", String, "\n", [["Scenario", "Life"], ...part(1, 900)]),
        b: await workbookBytes({ S: [["Sim", "Santé"], ...part(2, 400).reverse()] }),
      });
      expect(
        figures(
          await run(
            flat(
              { Life: undefined, Santé: undefined },
              { confidence: 0.95, scenarios: { file: [at("a"), at("b")], baseRow: "Base" } },
            ),
          ),
        ),
      ).toEqual(expected);
    });

    it("one workbook with hierarchy, rules and scenarios", async () => {
      const file = folderWith({
        b: await workbookBytes({
          Hierarchy: [["ID", "Parent", "NAV"], ["Group"], ["Life", "Group", 900], ["Santé", "Group", 400]],
          Limits: [
            ["Node", "Max transfer", "profitShare"],
            ["defaults", null, "100%"],
            ["Life", "none"],
          ],
          Scenarios: rows,
        }),
      })("b");
      expect(
        figures(await run({ confidence: 0.95, hierarchy: file, rules: { file, sheet: "limits" }, scenarios: file })),
      ).toEqual(expected);
    });
  });

  describe("a table that cannot be trusted is refused", () => {
    const withCell = (cell) => `Scenario,Life,Santé\na,1,2\nb,${cell},3\nc,4.5,6\n`;
    it.each(NOT_NUMBERS)("the cell %j", async (cell) => {
      expect(await refusal(load(withCell(cell)))).toMatch(/^t:3: Life is /);
    });

    it.each(Object.keys(FAULTS))("%s", async (name) =>
      expect(await refusal(load(await FAULTS[name][0]))).toMatch(FAULTS[name][1]),
    );

    it("a blank line in a table of one column", async () => {
      expect(await refusal(run(flat({ A: 1 }, { scenarios: folderWith({ t: "A\n1\n\n3\n\n" })("t") })))).toMatch(
        /^t:3: A is empty[^\n]*$/,
      );
    });

    it("files with different ids", async () => {
      const at = folderWith({ a: "id,Life\n1,1\n2,2\n", b: "id,Santé\n1,1\n3,2\n" });
      expect(await refusal(run(model({ file: [at("a"), at("b")] })))).toMatch(
        /b lacks 1 id \("2"\), and a lacks 1 id \("3"\)/,
      );
    });

    it("a base row that contradicts nav", async () => {
      expect(await refusal(load(`${text()}Base,901,400\n`, { baseRow: "Base" }))).toMatch(
        /Life.nav is 900, but the base row has 901/,
      );
    });
  });

  describe("the decimal mark", () => {
    const worst = async (contents, settings) =>
      (
        await run(
          flat(
            { A: 0 },
            { confidence: 0.5, measure: "tvar", scenarios: { file: folderWith({ t: contents })("t"), ...settings } },
          ),
        )
      ).nodes[1].standalone.nav;
    it("is settled by a cell far down the file", async () =>
      expect(await worst(`x;A\n${"a;1,250\n".repeat(300_001)}a;2,5\n`)).toBeCloseTo(1.25, 9));
    it("is settled by the setting", async () =>
      expect(await worst("x;A\na;1,234\nb;2,000\n", { decimal: "point" })).toBe(1234));
    it("is a point where commas separate the cells", async () =>
      expect(await worst("x,A\na,1.234\nb,2.000\n")).toBe(1.234));
    it("may be a comma in a table of one column", async () => expect(await worst("A\n1,5\n2,25\n")).toBe(1.5));
  });

  describe("a warning names", () => {
    it.each([
      ["not-a-scenario", `${text()}Base,900,400\n`],
      ["not-a-scenario", `${text()}S401,${life.reduce((a, b) => a + b)},${accident.reduce((a, b) => a + b)}\n`],
      [
        "weights-ignored",
        text(
          ",",
          String,
          "\n",
          rows.map((row, i) => [...row, i ? 0.0025 : "Weight"]),
        ),
      ],
      [
        "total-columns",
        text(
          ",",
          String,
          "\n",
          rows.map((row, i) => [...row, i ? 1 : "Group"]),
        ),
      ],
      ["far-from-base", text(",", (x) => String(x / 1000))],
    ])("%s", async (code, contents) => expect(codes(await load(contents))).toContain(code));

    it("a join by position, and nothing in a clean file", async () => {
      const at = folderWith({ a: `Life\n${life.join("\n")}`, b: `Santé\n${accident.join("\n")}`, clean: text() });
      expect(codes(await check(model({ file: [at("a"), at("b")] })))).toEqual(["joined-by-position"]);
      expect(codes(await check(model(at("clean"))))).toEqual([]);
    });
  });
});

it("reads an Arrow Table in memory", async () =>
  expect(figures(await run(model(), { scenarios: new arrow.Table(vectors()) }))).toEqual(expected));

it("reads plain numbers to the last bit, as Number does", () => {
  const out = new Float64Array(1);
  const written = fc.oneof(
    fc.double({ min: -1e40, max: 1e40, noNaN: true }).map((x) => (Math.abs(x) < 1e-40 ? "0" : String(x))),
    fc.stringMatching(/^-?[0-9]{1,9}\.[0-9]{8,14}$/, { size: "max" }),
    fc.integer().map((n) => String(n / 9973)),
    fc.constantFrom("9007199254740993", "9007199254740993.001", "0.30000000000000004", "1e22", "1e23"),
  );
  fc.assert(
    fc.property(
      written,
      (number) =>
        readPlainNumber(Buffer.from(`${number}\n`), 0, 46, out, 0) === number.length && out[0] === Number(number),
    ),
    { numRuns: 30_000 },
  );
});

it("keeps columns in a temporary file beyond its memory budget", () => {
  const inputFiles = new InputFiles(NODE_HOST);
  const store = new ColumnStore(inputFiles, 24);
  const extents = [
    [1, 2, 3],
    [4, 5],
    [6, 7],
  ].map((values) => store.add(Float64Array.from(values)));
  const values = new Float64Array(5);
  columnOf({ label: "t", extents, checked: true }).read(1, 5, values);
  inputFiles.close();
  expect([extents.map((extent) => "source" in extent), [...values]]).toEqual([
    [false, true, true],
    [2, 3, 4, 5, 6],
  ]);
});

describe("the built command", () => {
  const vectors = {
    Life: arrow.makeVector(Float64Array.from(life)),
    Santé: arrow.makeVector(Float64Array.from(accident)),
  };
  it.each([
    ["s.parquet", parquetBytes({ Life: life, Santé: accident }, "ZSTD")],
    ["lz4.arrow", arrowBytes(vectors, "file", "LZ4_FRAME")],
    ["zstd.arrow", arrowBytes(vectors, "stream", "ZSTD")],
    ["s.xlsx", workbookBytes({ Sheet1: rows })],
    ["s.csv.gz", gzipSync(iconv.encode(text(), "windows-1252"))],
  ])("loads the libraries for %s, and writes Parquet", async (name, bytes) => {
    const folder = folderWith({ [name]: await bytes, "model.json": JSON.stringify(model(name)) });
    const { status, stderr } = groupcap(`convert ${name} out.parquet`, folder());
    expect(status, stderr).toBe(0);
    for (const table of [name, "out.parquet"])
      expect(
        figures(JSON.parse(groupcap(`run model.json --format json --scenarios ${table}`, folder()).stdout)),
      ).toEqual(expected);
  });
});
