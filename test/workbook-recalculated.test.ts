// LibreOffice is the independent implementation: it works out the workbook's formulas, with no stored value to lean on.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { explain, run, solvency } from "../src/index.js";
import { groups } from "./support/groups.js";
import { about, flat, folderWith, hostileModel, isAtHand, near } from "./support/harness.js";
import { converted, edited, LIBREOFFICE } from "./support/libreoffice.js";
import { cellsOf, sheetsOf } from "./support/workbook.js";

const INTERNATIONAL = "examples/international.yaml";
const SLOW = 600_000;

async function written(model, options = {}, command = run) {
  const out = folderWith();
  await command(model, { ...options, out: out() });
  return out("report.xlsx");
}

/** The address of a parameter, found as a reader finds it: by its table, its row's labels and its heading. */
function addressOf(rows, table, labels, heading) {
  const top = rows.findIndex(([first]) => first?.value.startsWith(table)) + 1;
  const column = rows[top].findIndex((cell) => cell?.value?.includes(heading));
  return rows.slice(top).find((row) => labels.every((label, i) => row[i]?.value === label))[column].address;
}

const rowOf = (rows, ...labels) => rows.find((row) => labels.every((label, i) => row[i] === label));

/** By `--set` key: the new value, and where the sheet has it. */
const CHANGES = {
  "Life.maxTransfer": [500, "Balance sheets", ["Life"], "(maxTransfer)"],
  "Life.maxTaxRelief": ["none", "Balance sheets", ["Life"], "(maxTaxRelief)"],
  "General.profitShare": [0.6, "Balance sheets", ["General"], "(profitShare)"],
  "USProperty.nav": [90, "Balance sheets", ["USProperty"], "(nav)"],
  "USProperty.maxSupport": [15, "Balance sheets", ["USProperty"], "(maxSupport)"],
  "Venture.maxSupport": ["none", "Balance sheets", ["Venture"], "(maxSupport)"],
  "Venture.nav": [5, "Balance sheets", ["Venture"], "(nav)"],
  "Venture.fullDeficit": ["yes", "Balance sheets", ["Venture"], "(fullDeficit)"],
  "Venture.owners.Life": [0.45, "Holdings", ["Venture", "Life"], "Share"],
  "Hurricane.attachment": [40, "Instruments", ["Hurricane"], "attachment"],
  "Parental.trigger": [400, "Instruments", ["Parental"], "trigger"],
};

describe.runIf(isAtHand(LIBREOFFICE, "LibreOffice Calc"))("recalculated in LibreOffice", () => {
  const originals = {};
  let again;
  beforeAll(async () => {
    originals.international = await written(INTERNATIONAL);
    originals.tvar = await written("examples/composite.yaml", { measure: "tvar" });
    originals.simulated = await written("examples/factors.yaml", { method: "biting" });
    originals.hostile = await written(hostileModel()("model.json"));
    originals["no ratio"] = await written(flat({ A: 10 }, { confidence: 0.75 }), {
      scenarios: { A: [11, 12, 13, 14] },
    });
    originals["long tail"] = await written(flat({ A: 10 }, { confidence: 0.5, measure: "tvar" }), {
      scenarios: { A: Array.from({ length: 4100 }, (_, i) => i / 300) },
    });
    for (const [i, { model, scenarios }] of fc.sample(groups({ real: true }), { numRuns: 6, seed: 17 }).entries())
      originals[`random ${i}`] = await written(model, {
        scenarios,
        measure: i % 2 ? "tvar" : "var",
        method: i % 3 ? "smoothed" : "quantile",
      });
    for (const name of ["combination", "subordinated", "below-an-associate", "deficit"])
      originals[name] = await written(`test/cases/statement/${name}.yaml`, {}, solvency);

    const { Parameters } = cellsOf(originals.international);
    const typed = (changes) =>
      edited(
        originals.international,
        Object.fromEntries(changes.map(([value, ...place]) => [addressOf(Parameters, ...place), value])),
      );
    const books = {
      ...Object.fromEntries(Object.entries(originals).map(([name, path]) => [name, edited(path)])),
      cap: typed([CHANGES["Life.maxTransfer"]]),
      all: typed(Object.values(CHANGES)),
    };
    const paths = converted(Object.values(books), "xlsx");
    again = Object.fromEntries(Object.keys(books).map((name, i) => [name, sheetsOf(paths[i])]));
  }, SLOW);

  it("every formula gives its stored value, and every check agrees", () => {
    for (const [name, path] of Object.entries(originals)) {
      const formulas = Object.entries(cellsOf(path)).flatMap(([sheet, rows]) =>
        rows.flatMap((row, i) =>
          row.flatMap((cell, k) => (cell?.formula ? { sheet, ...cell, found: again[name][sheet][i][k] } : [])),
        ),
      );
      const isOff = ({ value, found }) =>
        typeof value === "number"
          ? typeof found !== "number" || Math.abs(found - value) > 1e-9 * Math.max(1, Math.abs(value))
          : found !== value || value === "DIFFERS";
      expect(formulas.length, name).toBeGreaterThan(10);
      expect(formulas.filter(isOff).slice(0, 3), name).toEqual([]);
    }
  });

  it(
    "a changed cap gives the NAVs of the same --set, and the checks notice it",
    async () => {
      const { Workings, Trace } = again.cap;
      const set = { "Life.maxTransfer": 500 };
      const [ids, navs] = [Workings[3], rowOf(Workings, "Holding", "NAV")].map((row) => row.slice(5));
      for (const [i, scenario] of ids.entries()) {
        const { nodes } = await explain(INTERNATIONAL, { set, scenario });
        near(navs[i], nodes[0].nav, 1e-9, scenario);
      }
      expect(ids.length).toBeGreaterThan(50);
      expect(navs).not.toEqual(about(rowOf(again.international.Workings, "Holding", "NAV").slice(5)));
      expect([rowOf(Workings, "Life", "NAV")[3], rowOf(Workings, "Holding", "NAV")[3]]).toEqual(["agrees", "DIFFERS"]);
      expect(rowOf(Trace, "Every line of Workings")[3]).toBe("DIFFERS");

      const { group } = await run(INTERNATIONAL, { set });
      near(rowOf(Trace, "Own funds")[1], group.ownFunds);
      // The k-th lowest of some scenarios is never below the k-th lowest of all.
      expect(rowOf(Trace, "SCR")[1]).toBeLessThanOrEqual(group.scr + 1e-9);
    },
    SLOW,
  );

  it(
    "changed rules, NAVs, holdings and instruments give every node's NAV under the same --set",
    async () => {
      const { Workings } = again.all;
      const set = Object.fromEntries(Object.entries(CHANGES).map(([key, [value]]) => [key, value === "yes" || value]));
      for (let column = 5; column < Workings[3].length; column += 8) {
        const { nodes } = await explain(INTERNATIONAL, { set, scenario: Workings[3][column] });
        for (const { id, baseNav, nav } of nodes) {
          near(rowOf(Workings, id, "NAV")[4], baseNav, 1e-9, id);
          near(rowOf(Workings, id, "NAV")[column], nav, 1e-9, id);
        }
      }
    },
    SLOW,
  );

  it(
    "the international example prints on about a page for each sheet",
    () => {
      const [pdf] = converted([readFileSync(originals.international)], "pdf");
      const pages = readFileSync(pdf, "latin1").match(/\/Type\s*\/Page\b/g).length;
      const sheets = Object.keys(again.international).length;
      expect(pages).toBeGreaterThanOrEqual(sheets);
      expect(pages).toBeLessThanOrEqual(1.3 * sheets);
    },
    SLOW,
  );
});
