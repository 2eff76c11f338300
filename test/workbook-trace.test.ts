// The workbook's formulas as a viewer that does not calculate finds them.
import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { run } from "../src/index.js";
import { about, flat, folderWith, HOSTILE, hostileModel } from "./support/harness.js";
import { cellsOf, sheetsOf } from "./support/workbook.js";

async function written(model, options = {}) {
  const out = folderWith();
  await run(model, { ...options, out: out() });
  return out("report.xlsx");
}

const formulasOf = (path) =>
  Object.values(cellsOf(path))
    .flat(2)
    .filter((cell) => cell?.formula);
const international = await written("examples/international.yaml");

describe("the formulas", () => {
  it("show the steps and the SCR (by hand)", async () => {
    // In scenario 1, A loses 80 and gets relief of 20, so passes 40; half of B is 20. The base is 70 + 25.
    const model = {
      confidence: 0.75,
      hierarchy: [{ id: "G" }, { id: "A", parent: "G", nav: 100 }, { id: "B", parent: "G", nav: 50, ownership: 0.5 }],
      rules: { nodes: { A: { maxTransfer: 70, taxRate: 0.25 } } },
    };
    const scenarios = { A: [20, 100, 120, 90], B: [40, 10, 50, 60] };
    const sheets = sheetsOf(await written(model, { scenarios, method: "quantile" }));
    const firstTwo = (rows) => rows.slice(4).flatMap((row) => (row.length > 1 ? [[row[0], row[4], row[5]]] : []));
    expect(firstTwo(sheets["Tail inputs"])).toEqual([
      ["A", null, -80],
      ["B", null, -10],
    ]);
    expect(firstTwo(sheets.Workings).map(([id, base, worst]) => `${id} ${base} ${Number(worst.toFixed(9))}`)).toEqual([
      ...["A 100 20", "A 100 20", "A 100 40", "A 70 40"],
      ...["B 50 40", "B 50 40", "B 50 40", "B 50 40"],
      ...["G 70 40", "G 25 20", "G 95 60"],
    ]);
    expect(sheets.Trace[3]).toEqual(about(["SCR", 35, 35, "agrees"]));
    expect(sheets.Trace.flat().join()).toContain("Every scenario is listed");
  });

  it("all have a stored value, and use only functions that Excel 2007 and LibreOffice have", () => {
    const formulas = formulasOf(international);
    expect(formulas.filter(({ value }) => !Number.isFinite(value) && value !== "agrees")).toEqual([]);
    const functions = new Set(formulas.flatMap(({ formula }) => formula.match(/[A-Z.]+(?=\()/g) ?? []));
    expect([...functions].sort().join(" ")).toBe("ABS COUNTIF IF IFERROR LOOKUP MAX MIN SMALL SUM SUMPRODUCT");
  });

  it("come with what a change does not prove", () =>
    expect(sheetsOf(international).Trace.flat().join()).toMatch(/of 2,000 scenarios are listed.*may be too low/));

  it("hold no text of a user's", async () => {
    const path = await written(hostileModel()("model.json"));
    expect(sheetsOf(path).Workings.map(([id]) => id)).toEqual(expect.arrayContaining(HOSTILE));
    expect(formulasOf(path).filter(({ formula }) => /script|SUM\(1\)|amp|legal/.test(formula))).toEqual([]);
  });
});

describe("beyond its size, the workbook says so and", () => {
  const leaves = (count, scenarios, rest) => {
    const ids = Array.from({ length: count }, (_, i) => `N${i}`);
    const column = Array.from({ length: scenarios }, (_, i) => scenarios - i);
    return written(flat(Object.fromEntries(ids.map((id) => [id, 900])), rest), {
      scenarios: Object.fromEntries(ids.map((id) => [id, column])),
    });
  };

  it("follows the base case and the quantile, if the tail is too long", async () => {
    const { Trace, Workings } = sheetsOf(await leaves(60, 800, { confidence: 0.5, measure: "tvar" }));
    expect(Trace.flat().join()).toContain("The SCR needs 400 scenarios of 301 lines each");
    expect(Trace.map(([label]) => label)).not.toContain("SCR");
    expect([Workings[3].slice(4), Workings.at(-1).slice(4)]).toEqual([
      ["Base case", "401"],
      [60 * 900, 60 * 400],
    ]);
  });

  it("keeps only the group's tail, if there are too many nodes", async () => {
    const sheets = sheetsOf(await leaves(1000, 4, { confidence: 0.75 }));
    expect(sheets.Trace[1][0]).toContain("up to 1,000 nodes, and this group has 1,001 nodes");
    expect(["Tail", "Workings", "Parameters"].filter((name) => name in sheets)).toEqual(["Tail"]);
  });
});

it("every sheet has a print area and repeated headings, and fits the page's width", () => {
  const parts = unzipSync(readFileSync(international));
  const book = strFromU8(parts["xl/workbook.xml"]);
  for (const [i, name] of Object.keys(sheetsOf(international)).entries()) {
    for (const kind of ["Area", "Titles"]) expect(book).toContain(`Print_${kind}" localSheetId="${i}">'${name}'!`);
    expect(strFromU8(parts[`xl/worksheets/sheet${i + 1}.xml`])).toMatch(/fitToPage="1".*fitToHeight="0"/s);
  }
});
