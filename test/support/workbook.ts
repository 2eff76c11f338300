// A reader of the workbooks that groupcap writes, which shares no code with the product.
import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { unescaped } from "./markup.js";

const attribute = (tag, name) => new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1];
const inside = (xml, name) => new RegExp(`<${name}(?:\\s[^>]*)?>(.*?)</${name}>`, "s").exec(xml)?.[1];
const elements = (xml, name) => xml.match(new RegExp(`<${name}(?:\\s[^>]*?)?(?:/>|>.*?</${name}>)`, "gs")) ?? [];

/** By sheet, its rows of `{ address, value, formula, format }`. An empty cell is null. */
export function cellsOf(path) {
  const parts = unzipSync(readFileSync(path));
  const part = (name) => strFromU8(parts[`xl/${name}`]);
  const strings = elements(part("sharedStrings.xml"), "si").map((item) => unescaped(inside(item, "t")));
  const codes = new Map(
    elements(part("styles.xml"), "numFmt").map((tag) => [attribute(tag, "numFmtId"), attribute(tag, "formatCode")]),
  );
  const formats = elements(inside(part("styles.xml"), "cellXfs"), "xf").map((tag) =>
    codes.get(attribute(tag, "numFmtId")),
  );
  const targets = new Map(
    elements(part("_rels/workbook.xml.rels"), "Relationship").map((tag) => [
      attribute(tag, "Id"),
      attribute(tag, "Target"),
    ]),
  );
  const rowsOf = (xml) => {
    const rows = [];
    for (const cell of elements(xml, "c")) {
      const address = attribute(cell, "r");
      const [, letters, number] = /([A-Z]+)(\d+)/.exec(address);
      const [written, formula] = [inside(cell, "v"), inside(cell, "f")];
      const read = { s: () => strings[written], str: () => unescaped(written), e: () => written }[attribute(cell, "t")];
      const value = written === undefined ? null : read ? read() : Number(written);
      const column = [...letters].reduce((count, letter) => 26 * count + letter.charCodeAt(0) - 64, 0) - 1;
      rows[number - 1] ??= [];
      rows[number - 1][column] = { address, value, formula, format: formats[attribute(cell, "s")] };
    }
    return Array.from(rows, (row = []) => Array.from(row, (cell) => cell ?? null));
  };
  return Object.fromEntries(
    elements(part("workbook.xml"), "sheet").map((tag) => [
      unescaped(attribute(tag, "name")),
      rowsOf(part(targets.get(attribute(tag, "r:id")))),
    ]),
  );
}

/** By sheet, its rows of values. A row ends at its last cell. */
export function sheetsOf(path) {
  return Object.fromEntries(
    Object.entries(cellsOf(path)).map(([name, rows]) => [
      name,
      rows.map((row) => row.map((cell) => cell?.value ?? null)),
    ]),
  );
}
