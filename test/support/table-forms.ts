// One table of scenarios in every form that is read, and the tables that must be refused.
import { gzipSync } from "node:zlib";
import * as arrow from "apache-arrow";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import iconv from "iconv-lite";
import { run } from "../../src/index.js";
import { arrowBytes, decimals, parquetBytes, workbookBytes } from "./formats.js";
import { flat, normals } from "./harness.js";

const draw = normals(7);
const ids = Array.from({ length: 400 }, (_, i) => `S${i + 1}`);
// Quarters are exact in float32 and in two decimals, so every form can hold the very same values.
export const life = ids.map(() => Math.round(4 * (900 + 1500 * draw())) / 4);
export const accident = ids.map(() => Math.round(400 + 900 * draw()));
export const model = (scenarios) => flat({ Life: 900, Santé: 400 }, { confidence: 0.95, scenarios });
/** The same, with its base values from the row S3. */
export const modelOnBaseRow = (file) =>
  flat({ Life: undefined, Santé: undefined }, { confidence: 0.95, scenarios: { file, baseRow: "S3" } });
export const figures = ({ group, nodes, scenarios }) => ({ group, nodes, scenarios });
/** From the same values as columns in memory, which pass through no reader. */
export const expected = figures(await run(model(), { scenarios: { Life: life, Santé: accident } }));

export const rows = [["Scenario", "Life", "Santé"], ...ids.map((id, i) => [id, life[i], accident[i]])];
export const text = (delimiter = ",", number = String, end = "\n", table = rows) =>
  table
    .map((row) => row.map((cell) => (typeof cell === "number" ? number(cell) : cell)).join(delimiter) + end)
    .join("");
const locale =
  (name, options = {}) =>
  (x) =>
    x.toLocaleString(name, { minimumFractionDigits: 2, ...options });
const quoted = (number) => (x) => `"${number(x)}"`;
export const vectors = (lifeType = new arrow.Float64()) => ({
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

/** The contents of a file, or a promise of them. */
export const FORMS = {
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

export const NOT_NUMBERS = [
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
];

const patched = async (change) => {
  const parts = unzipSync(await workbookBytes({ S: [["Title"], [], ["Life", "Santé"], [1, 2], [777, 4]] }));
  return zipSync({
    ...parts,
    "xl/worksheets/sheet1.xml": strToU8(change(strFromU8(parts["xl/worksheets/sheet1.xml"]))),
  });
};
const cut = async (bytes) => (await bytes).subarray(0, -300);

/** The contents of a file named t, and what its refusal says. */
export const FAULTS = {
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
