// Each workbook is built from known cells, which must come back.
import { CFB, utils, write } from "@e965/xlsx";
import { strToU8, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { Percentage } from "../src/io/table/table.js";
import { flat, folderWith, groupcap, refusal } from "./support/harness.js";
import { readBook, xlsx } from "./support/workbooks.js";

const rows = [
  ["Life", "Santé"],
  [1.5, 2],
  [3, -4],
];
const SCENARIOS = { role: "scenarios", expected: rows[0] };

function written(bookType, data = rows) {
  const book = utils.book_new();
  utils.book_append_sheet(book, utils.aoa_to_sheet([["About"]]), "Notes");
  utils.book_append_sheet(book, utils.aoa_to_sheet(data), "NAV");
  return write(book, { type: "buffer", bookType });
}

function ods(tables) {
  const styles = '<style:style style:name="h"><style:table-properties table:display="false"/></style:style>';
  const content = `<office:document-content>${styles}<office:spreadsheet>${tables}</office:spreadsheet></office:document-content>`;
  return zipSync({ "META-INF/manifest.xml": strToU8("<manifest/>"), "content.xml": strToU8(content) });
}

describe.each(["xlsx", "xlsm", "xlsb", "xls", "ods"])("%s", (type) => {
  it("is read, and its sheet named", async () =>
    expect(await readBook(written(type), SCENARIOS)).toMatchObject({
      cells: rows,
      tables: ["b[NAV]"],
      said: expect.stringMatching(/^sheet-chosen .*"NAV", and not Notes/),
    }));

  const long = [rows[0], ...Array.from({ length: 8000 }, (_, i) => [i + 0.123, -1 - i])];
  const bytes = written(type, long);
  it("is read whole, though chosen by its start", async () =>
    expect((await readBook(bytes, SCENARIOS)).cells).toEqual(long));

  it.each([0.001, 0.3, 0.9, 0.99])("is refused when cut to %f of its length", async (share) =>
    expect(await refusal(readBook(bytes.subarray(0, Math.floor(share * bytes.length)), SCENARIOS))).toMatch(
      /truncated/,
    ),
  );
});

it("the command reads an xls", () => {
  const data = [["Life"], ...Array.from({ length: 200 }, (_, i) => [i + 1])];
  const folder = folderWith({ "s.xls": written("xls", data), "m.json": JSON.stringify(flat({ Life: 100 })) });
  const { stdout } = groupcap("run m.json --scenarios s.xls --format json", folder());
  expect(JSON.parse(stdout).scenarios).toBe(200);
});

const far = '<row r="1048550"><c r="XFD1048550"><v>1</v></c></row>';
it.each([
  ["a chart tab", xlsx({ Chart: { kind: "chartsheet", xml: "<chartsheet/>" }, S: rows })],
  ["no references", xlsx({ S: rows }, { change: (xml) => xml.replace(/ r="\w+"/g, "") })],
  ["a far cell on another sheet", xlsx({ Solver: { rows: [["x"]], more: far }, S: rows })],
  ["a far cell on its own sheet", xlsx({ S: { rows, more: far } })],
  ["another sheet that is damaged", xlsx({ Other: { xml: "<worksheet><sheetData><row" }, S: rows })],
  [
    "strict namespaces",
    xlsx(
      { S: rows },
      {
        change: (xml) =>
          xml.replace(/schemas.openxmlformats.org\/(officeDocument|spreadsheetml)\/2006/g, "purl.oclc.org/ooxml/$1"),
      },
    ),
  ],
])("a workbook with %s is read", async (_, bytes) => expect((await readBook(bytes, SCENARIOS)).cells).toEqual(rows));

function container(stream) {
  const file = CFB.utils.cfb_new();
  CFB.utils.cfb_add(file, stream, new Uint8Array(100));
  return CFB.write(file, { type: "buffer" });
}

const repeated = `<table:table table:name="S"><table:table-row table:number-rows-repeated="1000000"><table:table-cell table:number-columns-repeated="1000" office:value-type="float" office:value="1"/></table:table-row></table:table>`;
it.each([
  ["a password", container("EncryptedPackage"), /has a password/],
  ["a Word file", container("WordDocument"), /holds no workbook/],
  ["another zip", zipSync({ "a.csv": strToU8("a") }), /not a workbook/],
  ["a sheet cut short", xlsx({ S: rows }, { change: (xml) => xml.replace(/<row r="3".*/, "") }), /cut short/],
  ["a cell repeated a billion times", ods(repeated), /limit of 10,000,000 cells/],
])("%s is refused", async (_, bytes, message) => expect(await refusal(readBook(bytes))).toMatch(message));

it("an ods gives its hidden sheets and rows, percentages, repeats and merges", async () => {
  const text = (words, more = "") =>
    `<table:table-cell office:value-type="string"${more}><office:annotation><text:p>x</text:p></office:annotation><text:p>${words}</text:p></table:table-cell>`;
  const header = `<table:table-row>${text("id")}${text("a")}${text("b")}</table:table-row>`;
  const shares =
    '<table:table-cell office:value-type="percentage" office:value=".5" table:number-columns-repeated="2"/>';
  const body = `<table:table-row>${text("A&amp;B", ' table:number-rows-spanned="2"')}${shares}</table:table-row><table:table-row table:visibility="filter"><table:covered-table-cell/>${shares}</table:table-row>`;
  const { cells, said } = await readBook(
    ods(
      `<table:table table:name="rules" table:style-name="h">${header}</table:table><table:table table:name="Q4">${header}${body}</table:table>`,
    ),
    { role: "rules", expected: ["id"] },
  );
  const row = ["A&B", new Percentage(0.5), new Percentage(0.5)];
  expect(cells).toEqual([["id", "a", "b"], row, row]);
  expect(said).toMatch(/rules \(hidden\).*merged.*hidden or filtered/s);
});

describe("hidden sheets", () => {
  const hidden = { rows: [rows[0], [9, 9]], state: "veryHidden" };
  it.each([
    ["yield to a visible one that fits", { scenarios: hidden, Q4: rows }, {}, "b[Q4]", /not scenarios \(hidden\)/],
    ["are read if nothing else fits", { Cover: [["About"]], Q4: hidden }, {}, "b[Q4]", /the hidden sheet "Q4"/],
    ["may be named", { Old: hidden, Q4: rows }, { sheet: "old" }, "b[Old]", /^$/],
  ])("%s", async (_, sheets, request, label, said) =>
    expect(await readBook(xlsx(sheets), { ...SCENARIOS, ...request })).toMatchObject({
      tables: [label],
      said: expect.stringMatching(said),
    }),
  );
});
