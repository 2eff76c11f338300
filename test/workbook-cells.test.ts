// What a cell holds: formats, errors and formulas. Serial 45657 is 31 December 2024, or 44195 in the 1904 system.
import { describe, expect, it } from "vitest";
import { Percentage } from "../src/io/table/table.js";
import { refusal } from "./support/harness.js";
import { readBook, xlsx } from "./support/workbooks.js";

const book = (raws, options) => xlsx({ S: [["Sim", "Life"], ...raws.map((raw, i) => [i + 1, { raw }])] }, options);
const cellIn = async (raw, options) => (await readBook(book([raw], options))).cells[1][1];

it.each([
  ["0.0%;[Red]-0.0%", new Percentage(45657)],
  ['0.0"%"', 45657],
  ["0.0\\%", 45657],
  ["0.0_%", 45657],
  ["#,##0,", 45657],
  ['#,##0.0,," m"', 45657],
  ["[$€-407] #,##0.00_D_M", 45657],
  ["dd/mm/yyyy", "2024-12-31"],
])("the format %s gives %j", async (format, cell) =>
  expect(await cellIn(' s="1"><v>45657</v>', { formats: [format] })).toEqual(cell),
);

it("dates are text in every way of storing them", async () => {
  const options = { formats: ["mmm-yy"], settings: '<workbookPr date1904="1"/>' };
  expect(await cellIn(' s="1"><v>44195</v>', options)).toBe("2024-12-31");
  expect(await cellIn(' t="d"><v>2024-12-31T00:00:00</v>')).toBe("2024-12-31");
  const change = (xml) => xml.replace('<xf numFmtId="164"', '<xf numFmtId="31"');
  expect(await cellIn(' s="1"><v>45657</v>', { formats: ["0"], change })).toBe("2024-12-31");
});

it.each(["#DIV/0!", "#SPILL!"])("%s is a fault", async (error) =>
  expect(await refusal(readBook(book([` t="e"><f>A1</f><v>${error}</v>`]), {}, [1]))).toContain(`Life is "${error}"`),
);

describe("formulas", () => {
  const zero = "><f>1-1</f><v>0</v>";
  const five = "><f>2+3</f><v>5</v>";
  const library = { settings: '<calcPr fullCalcOnLoad="1"/>' };

  it.each([
    ["without a value", ["><f>1+1</f><v/>"], {}],
    ["shared, without a value", ['><f t="shared" si="0"/>'], {}],
    ["holding XlsxWriter's 0", [zero, "><v>7</v>"], library],
    ["holding POI's 0", [zero], { program: "Apache POI" }],
    ["over a range", ['><f t="array" ref="B2:B3">A2:A3</f><v>0</v>', "><v>0</v>"], library],
  ])("%s are refused, but only in a column that is used", async (_, raws, options) => {
    expect(await refusal(readBook(book(raws, options), {}, [1]))).toMatch(/b\[S\]:2: .*formula in B2.*Excel and save/);
    expect((await readBook(book(raws, options), {}, [0])).said).toBe("");
  });

  it.each([
    ["saved by Excel", [zero, five], {}, [0, 5], /^$/],
    ["saved by LibreOffice", [zero], { program: "LibreOffice/7.4" }, [0], /^$/],
    ["given values by a library", [zero, five], library, [0, 5], /formula in B2 holds 0/],
    ["that are all 0", [zero, zero], {}, [0, 0], /every cell of Life is a formula/],
    ["under manual calculation", [five], { settings: '<calcPr calcMode="manual"/>' }, [5], /manual calculation/],
  ])("%s are read", async (_, raws, options, values, said) =>
    expect(await readBook(book(raws, options), {}, [1])).toMatchObject({
      numbers: [values],
      said: expect.stringMatching(said),
    }),
  );
});
