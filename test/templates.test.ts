import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { RULE_SETS } from "../src/solvency/rule-sets.js";
import { brokenFormulas } from "../src/solvency/templates/formulas.js";
import { about, folderWith, groupcap } from "./support/harness.js";
import { cellsIn, statementOf } from "./support/statements.js";
import { cellsOf } from "./support/workbook.js";

// From each insurer's own S.23.01 in its Solvency and Financial Condition Report, in thousands of euros, as collected
// by open-source-modelling in SFCR_using_Mistral and its 2025 edition. `tier2` is without ancillary own funds.
const PUBLISHED = [
  ["Athora Italia, 2025", 283711, { tier2: 81858, tier3: 49152, scr: 200750, mcr: 90338 }, 384086, 301778],
  ["Helvetia Vita, 2025", 291692, { tier2: 73388, tier3: 1001, scr: 136129, mcr: 61258 }, 359756, 303943],
  [
    "Credit Agricole Vita, 2024",
    1342138,
    { restrictedTier1: 225964, tier2: 462333, scr: 1035798, mcr: 466109 },
    2030435,
    1661324,
  ],
  [
    "Poste Vita, 2024",
    11105737,
    { restrictedTier1: 778308, tier2: 265045, ancillary: 1750000, scr: 4171784, mcr: 1877303 },
    13899090,
    12149090,
  ],
];

it.each(PUBLISHED)("%s comes out as published", async (_, tier1, A, forScr, forMcr) => {
  const nav = tier1 + (A.restrictedTier1 ?? 0) + A.tier2 + (A.tier3 ?? 0);
  const result = await statementOf({ A: [nav, A.scr] }, { entities: { A } });
  const [{ eligibleOwnFunds, eligibleForMcr }] = result.entities;
  const cells = cellsIn(result, "S.23.01.04");
  // Each printed figure is rounded to a thousand euros.
  for (const gap of [
    eligibleOwnFunds - forScr,
    cells["R0660 C0010"] - forScr,
    eligibleForMcr - forMcr,
    cells["R0570 C0010"] - forMcr,
  ])
    expect(Math.abs(gap)).toBeLessThanOrEqual(1);
});

describe("the templates of a group with one of everything", async () => {
  const nodes = {
    P: [400, 100, { name: "Parent Life" }],
    S: [200, 60, { ownership: 0.75 }],
    Notes: [-120],
    Associate: [100, 80, { ownership: 0.25 }],
    Bank: [70],
    US: [90, 50],
  };
  const entities = {
    P: { mcr: 40, ancillary: 10 },
    S: { mcr: 25, restricted: 100 },
    Associate: { mcr: 20, treatment: "equity" },
    Bank: { scr: 45, treatment: "sectoral" },
    US: { method: 2 },
  };
  const section = { subordinated: { Notes: "tier2" }, entities };
  const result = await statementOf(nodes, section);

  // By hand: S loses 100 − 60 and a quarter of 200 − 60 − 40, so tier 1 is 400 + 200 − 120 + 25 − 40 − 25 = 440.
  // The consolidated part is 160 + 20, and half of it lets 90 of tier 2 count.
  it("give its own funds", () => {
    const cells = cellsIn(result, "S.23.01.04");
    const totals = Object.entries(cells).flatMap(([key, value]) =>
      key.endsWith("C0010") ? [[key.slice(0, 5), value]] : [],
    );
    expect(Object.fromEntries(totals)).toEqual(
      about({
        R0140: 120,
        R0210: 25,
        R0270: 65,
        R0290: 560,
        R0380: 0,
        R0400: 10,
        R0440: 70,
        R0460: 90,
        R0520: 570,
        R0530: 560,
        R0560: 530,
        R0570: 454,
        R0590: 225,
        R0610: 70,
        R0630: 530 / 180,
        R0650: 454 / 70,
        R0660: 690,
        R0670: 50,
        R0680: 275,
        R0690: 690 / 275,
        R0800: 600,
        R0810: 620,
        R0820: 180,
        R0830: 230,
        R0840: 600 / 225,
        R0850: 620 / 230,
        R0860: 45,
      }),
    );
    expect(cells).toMatchObject({ "R0560 C0020": 440, "R0560 C0040": 90, "R0570 C0040": 14 });
  });

  it("give its SCR, and each undertaking's figures", () => {
    expect(Object.values(cellsIn(result, "S.25.05.04"))).toEqual([160, 225, 70, 45, 20, 50, 275]);
    expect(cellsIn(result, "S.23.04.04")).toMatchObject({
      "S C0740": 60,
      "S C0842": 100,
      "S C0850": 40,
      "S C0750": 25,
      "Total C0960": 40,
    });
    expect(cellsIn(result, "S.33.01.04")).toMatchObject({
      "P C0010": "Parent Life",
      "P C0120": 100,
      "P C0130": 40,
      "P C0140": 410,
      "Associate C0270": 20,
    });
    expect(result.templates.filter(({ undertaking }) => undertaking === "Bank")).toEqual([]);
  });

  it("leave empty what is not known", async () => {
    expect(cellsIn(result, "S.33.01.04")).not.toHaveProperty("US C0130");
    const vague = await statementOf(nodes, { ...section, entities: { ...entities, P: { tier2: 5 } } });
    expect(Object.keys(cellsIn(vague, "S.23.01.04")).filter((key) => /^R0(140|570|610|650)/.test(key))).toEqual([]);
  });

  it("break a formula if any computed cell is changed", () => {
    expect(brokenFormulas(result.templates, RULE_SETS[2016])).toEqual([]);
    const unnoticed = result.templates.filter((cell) => {
      const changed = result.templates.map((one) => (one === cell ? { ...one, value: one.value + 1 } : one));
      return typeof cell.value === "number" && brokenFormulas(changed, RULE_SETS[2016]).length === 0;
    });
    // No formula ties an insurer's solo figures to another cell.
    expect(new Set(unnoticed.map(({ template, column }) => `${template} ${column}`))).toEqual(
      new Set(["S.33.01.04 C0120", "S.33.01.04 C0130", "S.33.01.04 C0140"]),
    );
  });
});

it("--out writes the templates as a CSV and as sheets, and says what they are not", () => {
  const folder = folderWith();
  const { status, stderr } = groupcap(
    ["solvency", "minority.yaml", "--method", "quantile", "--out", folder()],
    "test/cases/statement",
  );
  expect(status, stderr).toBe(0);
  const csv = readFileSync(folder("templates.csv"), "utf8");
  expect(csv).toMatch(/^template,row,column,value,undertaking,label,rules,templateVersion,provenance/);
  expect(csv).toMatch(/\nS.23.04.04,S,C0750,28,S,.*2023\/894.*no XBRL filing/);
  expect(Object.keys(cellsOf(folder("report.xlsx"))).filter((name) => name.startsWith("S."))).toEqual([
    "S.23.01.04",
    "S.23.04.04",
    "S.25.05.04",
    "S.33.01.04",
  ]);
});
