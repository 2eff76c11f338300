import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import * as arrow from "apache-arrow";
import fc from "fast-check";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { check, convert, run } from "../src/index.js";
import { ColumnStore, columnOf } from "../src/io/column-store.js";
import { InputFiles } from "../src/io/input-files.js";
import { readPlainNumber } from "../src/io/table/plain-number.js";
import { arrowBytes, decimals, parquetBytes, workbookBytes } from "./support/formats.js";
import { codes, flat, folderWith, groupcap, normals, refusal } from "./support/harness.js";

const draw = normals(7);
const ids = Array.from({ length: 400 }, (_, i) => `S${i + 1}`);
// Quarters are exact in float32 and in two decimals, so every form can hold the very same values.
const life = ids.map(() => Math.round(4 * (900 + 1500 * draw())) / 4);
const accident = ids.map(() => Math.round(400 + 900 * draw()));
const model = (scenarios) => flat({ Life: 900, Santé: 400 }, { confidence: 0.95, scenarios });
const figures = ({ group, nodes, scenarios }) => ({ group, nodes, scenarios });
const expected = figures(await run(model(), { scenarios: { Life: life, Santé: accident } }));

const rows = [["Scenario", "Life", "Santé"], ...ids.map((id, i) => [id, life[i], accident[i]])];
const text = (delimiter = ",", number = String, end = "\n", table = rows) =>
  table
    .map((row) => row.map((cell) => (typeof cell === "number" ? number(cell) : cell)).join(delimiter) + end)
    .join("");
const locale =
  (name, options = {}) =>
  (x) =>
    x.toLocaleString(name, { minimumFractionDigits: 2, ...options });
const quoted = (number) => (x) => `"${number(x)}"`;
const vectors = (lifeType = new arrow.Float64()) => ({
  Scenario: arrow.vectorFromArray(ids),
  Life: arrow.vectorFromArray(life, lifeType),
  Santé: arrow.vectorFromArray(accident, new arrow.Float64()),
});
const columns = { Scenario: ids, Life: life, Santé: accident };
const long = [
  ["Scenario", "Node", "Value"],
  ...ids.map((id, i) => [id, "Life", life[i]]),
  ...ids.map((id, i) => [id, "Santé", accident[i]]).reverse(),
];
const across = rows[0].map((_, column) => rows.map((row) => row[column]));

const load = (contents, settings = {}) => run(model({ file: folderWith({ t: contents })("t"), ...settings }));

describe("one table gives one result, saved as", () => {
  const forms = {
    "plain CSV": text(),
    CRLF: text(",", String, "\r\n"),
    CR: text(",", String, "\r"),
    "CR CR LF": text(",", String, "\r\r\n"),
    "no last line end": text().trimEnd(),
    tabs: text("\t"),
    pipes: text("|"),
    "sep= line": `sep=;\n${text(";")}`,
    "spaces after commas": text(", "),
    gzip: gzipSync(text()),
    "UTF-8 with a mark": `\ufeff${text()}`,
    "UTF-16": iconv.encode(text("\t"), "utf-16le", { addBOM: true }),
    "UTF-16 big-endian, gzipped": gzipSync(iconv.encode(text(), "utf-16be")),
    "windows-1252": iconv.encode(
      text(";", (x) => `${x} €`),
      "windows-1252",
    ),
    "decomposed accents": text().normalize("NFD"),
    "title rows": `Q4 results, final\nRun date,2026\n\n${text()}\n,,\n`,
    "trailing columns": text(",", String, ",,\n"),
    "blank rows": text(",", String, "\n\n"),
    "other case and spaces": text().replace("Life", " LIFE "),
    "pandas index": text(
      ",",
      String,
      "\n",
      rows.map(([, ...row], i) => [i ? i - 1 : "", ...row]),
    ),
    "R write.table": `"Life" "Santé"\n${ids.map((_, i) => `"${i + 1}" ${life[i]} ${accident[i]}\n`).join("")}`,
    "quoted notes": text(
      ",",
      String,
      "\n",
      rows.map((row, i) => [...row, i ? '"a ""b"",\nc"' : "Note"]),
    ),
    German: text(";", locale("de-DE")),
    French: text(";", locale("fr-FR")),
    Swiss: text(";", locale("de-CH")),
    "Swedish minus": text("\t", locale("sv-SE")),
    "quoted thousands": text(",", quoted(locale("en-US"))),
    "quoted decimal commas": text(",", quoted(locale("de-DE"))),
    accounting: text(",", quoted(locale("en-US", { style: "currency", currency: "USD", currencySign: "accounting" }))),
    euros: text(";", locale("de-DE", { style: "currency", currency: "EUR" })),
    exponents: text(",", (x) => x.toExponential(8).toUpperCase()),
    long: text(",", String, "\n", long),
    across: text(";", locale("de-DE"), "\n", across),
    "Arrow file": arrowBytes(vectors()),
    "Arrow stream": arrowBytes(vectors(), "stream"),
    "Arrow LZ4": arrowBytes(vectors(), "file", "LZ4_FRAME"),
    "Arrow ZSTD stream": arrowBytes(vectors(), "stream", "ZSTD"),
    "Arrow float32 and int64": arrowBytes({
      ...vectors(new arrow.Float32()),
      Santé: arrow.vectorFromArray(accident.map(BigInt)),
    }),
    "Arrow decimal and int16 after a list": arrowBytes({
      Extra: arrow.vectorFromArray(ids.map(() => [1, 2])),
      Life: decimals(life, 2),
      Santé: arrow.vectorFromArray(accident, new arrow.Int16()),
    }),
    "Parquet Snappy": parquetBytes(columns, "SNAPPY"),
    "Parquet ZSTD": parquetBytes(columns, "ZSTD"),
    "Parquet gzip": parquetBytes(columns, "GZIP"),
    xlsx: workbookBytes({ Notes: [["About"]], Q4: [["Title"], [], ...rows] }),
    "xlsx with numbers as text": workbookBytes({
      Q4: rows.map((row) => row.map((cell) => (typeof cell === "number" ? locale("de-DE")(cell) : cell))),
    }),
  };
  it.each(Object.keys(forms))("%s", async (form) => expect(figures(await load(await forms[form]))).toEqual(expected));

  it("an Arrow Table in memory", async () =>
    expect(figures(await run(model(), { scenarios: new arrow.Table(vectors()) }))).toEqual(expected));

  it.each(["t.arrow", "t.parquet", "t.csv", "t.tsv", "t.csv.gz"])("converted to %s", async (name) => {
    const at = folderWith({ "in.csv": forms.German });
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
  it.each([
    "",
    " ",
    "NaN",
    "Inf",
    "-inf",
    "#N/A",
    "NA",
    "null",
    "1e999",
    "1e308",
    "0x10",
    "1.2.3",
    "1 2",
    "--1",
    "(1",
    "-",
    "1_000",
    "1/2",
  ])("the cell %j", async (cell) => {
    expect(await refusal(load(withCell(cell)))).toMatch(/^t:3: Life is /);
  });

  const patched = async (change) => {
    const parts = unzipSync(await workbookBytes({ S: [["Title"], [], ["Life", "Santé"], [1, 2], [777, 4]] }));
    return zipSync({
      ...parts,
      "xl/worksheets/sheet1.xml": strToU8(change(strFromU8(parts["xl/worksheets/sheet1.xml"]))),
    });
  };
  const cut = async (bytes) => (await bytes).subarray(0, -300);
  const faults = {
    "a short row": ["Life,Santé\n1,2\n3\n4,5\n", /t:3: the row has 1 cell, but the header has 2/],
    "bare thousands": ["Life,Santé\n1,2\n1,234.5,3\n", /t:3: the row has 3 cells/],
    "a cut row": ["Life,Santé\n1,2\n3", /t:3: .*truncated/],
    "an open quote": ['Life,Santé\n1,2\n3,"4\n', /t:3: a quote opens/],
    "1,234": ["Life;Santé\n1,234;5\n2,345;6\n", /t:2: Life is "1,234", which could be 1234 or 1.234.*Set decimal/],
    "1.234 between semicolons": ["Life;Santé\n1.234;5\n", /could be 1.234 or 1234/],
    "mixed marks": [
      "Life;Santé\n1,5;2\n1.25;3\n",
      /t:3: Life is "1.25", but the decimal mark of the table is a comma, as "1,5" at t:2 shows/,
    ],
    "mixed currencies": ["Life;Santé\n$1;2\n€1;3\n", /t:3: .*one currency/],
    "twin ids": ["Scenario,Life,Santé\na,1,2\na,3,4\n", /t:3: Scenario is "a", as in an earlier row/],
    "twin columns": ["Life,Life,Santé\n1,2,3\n", /"Life" appears 2 times/],
    "no header": ["1,2\n3,4\n", /no header/],
    "no rows": ["Life,Santé\n", /no scenarios/],
    "no bytes": ["", /the file is empty/],
    "a gap in a long table": [
      text(",", String, "\n", long.slice(0, -1)),
      /Santé has no value in 1 scenario, such as "S1"/,
    ],
    "a twin in a long table": [text(",", String, "\n", [...long, long[1]]), /t:802: Life has a second value/],
    "an Arrow null": [
      arrowBytes({ Life: arrow.vectorFromArray([1, 2, null, 4]), Santé: arrow.vectorFromArray([1, 2, 3, 4]) }),
      /t, row 3: Life is empty/,
    ],
    "a Parquet null": [parquetBytes({ Life: [1.5, null], Santé: [1, 2] }, "SNAPPY"), /t, row 2: Life is empty/],
    "an Excel error": [
      patched((xml) => xml.replace(/<c r="A5"[^>]*><v>777/, '<c r="A5" t="e"><v>#DIV/0!')),
      /t\[S\]:5: Life is "#DIV\/0!"/,
    ],
    "a formula never calculated": [
      patched((xml) => xml.replace("<v>777</v>", "<f>1+1</f><v></v>")),
      /t\[S\]:5: Life is "#UNCALCULATED/,
    ],
    "two sheets that fit": [workbookBytes({ Q3: rows, Q4: rows }), /several sheets \(Q3, Q4\). Set sheet/],
    "a cut gzip": [cut(gzipSync(text())), /truncated/],
    "a cut Arrow file": [cut(arrowBytes(vectors())), /truncated/],
    "a cut Arrow stream": [cut(arrowBytes(vectors(), "stream")), /truncated/],
    "a cut Parquet file": [cut(parquetBytes(columns, "SNAPPY")), /truncated/],
    "a cut workbook": [cut(workbookBytes({ S: rows })), /truncated/],
    "an endless line": [gzipSync(Buffer.alloc(70 * 2 ** 20, "a")), /longer than the limit of 64 MiB/],
  };
  it.each(Object.keys(faults))("%s", async (name) =>
    expect(await refusal(load(await faults[name][0]))).toMatch(faults[name][1]),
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
    ["not-a-scenario", `${text()}x,${life.reduce((a, b) => a + b)},${accident.reduce((a, b) => a + b)}\n`],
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
  const inputFiles = new InputFiles();
  const store = new ColumnStore(inputFiles, 24);
  const extents = [
    [1, 2, 3],
    [4, 5],
    [6, 7],
  ].map((values) => store.add(Float64Array.from(values)));
  const values = new Float64Array(5);
  columnOf({ label: "t", extents, checked: true }).read(1, 5, values);
  inputFiles.close();
  expect([extents.map((extent) => "fd" in extent), [...values]]).toEqual([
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
