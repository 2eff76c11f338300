// What the guide takes each file and sheet for, and how it keeps a file's faults to that file.
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { pairKey } from "../src/browser/guide/answers.js";
import { structureIn } from "../src/browser/guide/reading/parts.js";
import { csv, guideOn, IDS } from "./support/guide.js";
import { near } from "./support/harness.js";
import { xlsx } from "./support/workbooks.js";

/** Changes from -150 to 249 that all move together, so each column adds 149 to the SCR. */
const rows = (...headings) => [
  ["Scenario", ...headings],
  ...IDS.map((id) => [id, ...headings.map(() => ((id * 37) % 400) - 150)]),
];
const uses = ({ tables }) => tables.map(({ use }) => use);
const said = ({ remarks, faults }) =>
  [...remarks.map(({ text }) => text), ...faults.map(({ message }) => message)].join("\n");

describe("a file with faults", () => {
  const holed = rows("B", "C").with(17, [17, 3, "#N/A"]);
  it.each([
    ["b.csv", csv(holed)],
    ["b.xlsx", xlsx({ Data: holed })],
  ])("shows the cell in %s, while the others go on", async (name, contents) => {
    const guide = guideOn({ "a.csv": csv(rows("A")), [name]: contents, "c.csv": csv(rows("D")) });
    const found = await guide.ask();
    expect([found.model, found.entities.map(({ name }) => name)]).toEqual([undefined, ["a", "c"]]);
    expect(found.tables.map(({ faults }) => faults.length)).toEqual([0, 1, 0]);
    expect(found.tables[1].faults[0].row).toMatchObject([
      { text: "17" },
      { text: "3", isFaulty: false },
      { text: "#N/A", isFaulty: true },
    ]);
    expect((await guide.figures({ tables: { [name]: { use: "none" } } })).quantileScr).toBe(298);
  });
  it("is read with the decimal mark that is chosen for it alone", async () => {
    const guide = guideOn({ "a.csv": csv([["Scenario", "Loss"], ...IDS.map((id) => [id, `${id},500`])], ";") });
    expect(said((await guide.ask()).tables[0])).toContain("Set decimal");
    const scrUnder = async (decimal) => (await guide.figures({ tables: { "a.csv": { decimal } } })).quantileScr;
    expect([await scrUnder("comma"), await scrUnder("point")]).toEqual([399.5, 399_500]);
  });
  it("may be one batch, and then holds up the whole of its table", async () => {
    const [head, ...body] = holed;
    const found = await guideOn({
      "x1.csv": csv([head, ...body.slice(200)]),
      "x2.csv": csv([head, ...body.slice(0, 200)]),
    }).ask();
    expect([found.entities, found.tables.map(({ faults }) => faults.length)]).toEqual([[], [0, 1]]);
  });
  it("or have fewer scenarios than the others", async () => {
    const found = await guideOn({ "a.csv": csv(rows("A")), "b.csv": csv(rows("B").slice(0, 301)) }).ask();
    expect([found.model, found.open[0].text]).toEqual([undefined, expect.stringContaining("It has 300 scenarios")]);
  });
});

describe("a workbook", () => {
  it("with several sheets of numbers asks, and makes an entity of each that is chosen", async () => {
    const guide = guideOn({
      "g.xlsx": xlsx({ Notes: [["Constructed"]], UK: rows("Motor"), DE: rows("Motor"), Old: rows("Motor") }),
    });
    expect(await guide.ask()).toMatchObject({ tables: [{ use: "none" }, { use: undefined }, {}, {}], open: [{}] });
    const answers = {
      tables: { "g.xlsx[UK]": { use: "scenarios" }, "g.xlsx[DE]": { use: "scenarios" } },
      entities: { "g.xlsx[DE]": { values: "loss" } },
    };
    const { hierarchy } = parse((await guide.ask(answers)).model);
    expect(hierarchy.map(({ id }) => id)).toEqual(["Group", "UK", "DE"]);
    expect((await guide.figures(answers)).quantileScr).toBe(0);
  });
  it("gives its hierarchy and rules, which the model names", async () => {
    const structure = [
      ["Entity", "Parent company", "Own funds", "Share"],
      ["Top", null, null, null],
      ["A", "Top", 900, 1],
      ["B", "Top", 400, 0.5],
    ];
    const guide = guideOn({
      "g.xlsx": xlsx({
        Structure: structure,
        Limits: [
          ["id", "retain"],
          ["A", 100],
        ],
        Results: rows("A", "B"),
      }),
    });
    const found = await guide.ask();
    expect(uses(found)).toEqual(["hierarchy", "rules", "scenarios"]);
    expect(parse(found.model)).toMatchObject({ hierarchy: { sheet: "Structure" }, rules: { sheet: "Limits" } });
    expect(await guide.figures()).toMatchObject({ ownFunds: 900 - 100 + 400 / 2, quantileScr: 149 * 1.5 });
  });
});

describe("a hierarchy beside the entities' files", () => {
  const files = {
    "life.csv": csv(rows("Change (EUR m)")),
    "uk.csv": csv(rows("Motor (£m)", "Home (£m)")),
    "spare.csv": csv(rows("Other (EUR m)")),
  };
  const rates = { [pairKey("GBP", "EUR")]: 2, [pairKey("USD", "EUR")]: 0.5 };
  const nodes = "id,parent,nav,currency,riskFree\nTop,,,,\nLife,Top,500,,\nUK,Top,,,\nDebt,Top,-100,USD,yes\n";
  it("gains their columns, currencies and typed NAVs, and names what it leaves out", async () => {
    const guide = guideOn({ ...files, "nodes.csv": nodes });
    const answers = { rates, entities: { "uk.csv": { navs: { "Home (£m)": 30 } } } };
    const { ownFunds, quantileScr: scr } = await guide.figures(answers);
    near(ownFunds, 500 + 2 * 30 - 50);
    near(scr, 149 * (1 + 2 * 2));
    expect(said((await guide.ask(answers)).tables[1])).toContain("no node for Other (EUR m) in spare");
  });
  it.each([
    ["contradicts a file's currency", nodes.replace("500,", "500,CHF"), "It has Life in CHF"],
    ["fits no column", "id,parent\nTop,\nElse,Top\n", "None of its nodes"],
  ])("is a fault if it %s", async (_, table, words) => {
    const found = await guideOn({ ...files, "nodes.csv": table }).ask({ rates });
    expect([found.model, said(found.tables[1])]).toEqual([undefined, expect.stringContaining(words)]);
  });
});

it.each([
  [
    "hierarchy",
    [
      ["Level 1", "Level 2"],
      ["Top", "Life"],
    ],
  ],
  ["hierarchy", [["Our group"], ["Gesellschaft", "Mutter"], ["Top", null], ["Leben", "Top"]]],
  [
    undefined,
    [
      ["L1", "L2"],
      [1, 2],
      ["Mean", "n/a"],
    ],
  ],
  [
    undefined,
    [
      ["Scenario", "Entity", "Parent", "NAV"],
      [1, "Life", "Top", 5],
    ],
  ],
])("headings show a %s", (use, table) => {
  expect(structureIn("table", table)?.guess).toBe(use);
});
