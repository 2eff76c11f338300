// The rows that we write from samples, against those that the library writes from every cell.
import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import { expect, it } from "vitest";
import writeExcelFile from "write-excel-file/universal";
import { SheetCells } from "../src/report/workbook/cells.js";

async function rowsBy(data) {
  const file = await writeExcelFile([{ data }]).toBlob();
  const parts = unzipSync(new Uint8Array(await file.arrayBuffer()));
  return /<sheetData>(.*)<\/sheetData>/.exec(strFromU8(parts["xl/worksheets/sheet1.xml"]))?.[1] ?? "";
}

const style = fc.constantFrom({}, { fontWeight: "bold" }, { align: "right", height: 30 });
const cell = fc.oneof(
  fc.constant(null),
  fc.integer(),
  fc.tuple(fc.constantFrom("", "a", "<b>"), style).map(([value, more]) => ({ type: String, value, ...more })),
  fc.tuple(fc.integer(), style).map(([value, more]) => ({ type: Number, value, format: "0.0%", ...more })),
);

it("are the same, byte for byte", () =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.array(cell, { maxLength: 5 }), { maxLength: 5 }), async (more) => {
      const rows = [[1], ...more];
      const cells = new SheetCells(rows);
      expect(cells.xml(await rowsBy(cells.samples))).toBe(await rowsBy(rows));
    }),
    { seed: 18, numRuns: 60 },
  ));
