// What the guide's answers do to the figures. Each table is a multiple of 1 to 400, so every tail is known by hand.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { pairKey } from "../src/browser/guide/answers.js";
import { consequence, spoken } from "../src/browser/guide/words.js";
import { init, run } from "../src/index.js";
import { csv, guideOn, IDS } from "./support/guide.js";
import { folderWith, near } from "./support/harness.js";

/** Each of 1 to 400 once, since the steps have no factor in common with 400. */
const shuffled = (id, step = 37) => ((id * step) % 400) + 1;
const table = (heading, value, ids = IDS) =>
  csv([["Scenario", heading], ...ids.map((id) => [id, value(shuffled(id), id)])]);
/** From -150 to 249. The second worst of 400 is the 99.5% point: 149 as a change, and 248 as a loss. */
const centred = (heading, times = 1) => table(heading, (k) => (k - 151) * times);

describe("with every guess accepted", () => {
  it.each([
    ["one file", { "a.csv": table("Life", (k) => 1000 + k) }],
    [
      "units and signs",
      { "a.csv": centred("Loss (EUR m)"), "b.csv": centred("Change (EUR 000)", 700), "c.csv": centred("X", 1e6) },
    ],
    [
      "batches in a subfolder",
      {
        "life/1.csv": table("A", (k) => k, IDS.slice(0, 200)),
        "life/2.csv": table("A", (k) => k, IDS.slice(200)),
        "re.csv": centred("B"),
      },
    ],
    [
      "a year-loss table and a note",
      {
        "cat.csv": csv([["Year", "Loss"], ...IDS.filter((id) => id % 7 === 1).map((id) => [id, id])]),
        "re.csv": centred("B"),
        "note.csv": "a,b\nx,1\n",
      },
    ],
    [
      "a rate",
      {
        "a.csv": centred("Life (EUR m)"),
        "us.csv": csv([
          ["Scenario", "NAV (USD m)", "usd"],
          ["Base", 900, 0.9],
          ...IDS.map((id) => [id, 700 + shuffled(id), 0.8 + id / 2000]),
        ]),
      },
    ],
  ])("the figures are those of init: %s", async (_, files) => {
    const guide = guideOn(files);
    const made = await init(folderWith()("out"), { from: guide.at() });
    expect(await guide.figures()).toEqual((await run(made.model)).group);
  });
});

describe("the sign", () => {
  it.each([
    ["change", 149, 248],
    ["loss", 248, 149],
    ["nav", 649, -252],
  ])("read as %s gives the SCR that the preview shows", async (values, worst, gain) => {
    const guide = guideOn({ "a.csv": centred("X") });
    const answers = { entities: { "a.csv": { values, navs: { X: 500 } } } };
    expect((await guide.ask(answers)).entities[0].outcomes[values]).toMatchObject({ nav: 500, worst, best: -gain });
    expect(await guide.figures(answers)).toMatchObject({ ownFunds: 500, quantileScr: worst });
  });
  it("is said in words, in the file's unit", async () => {
    const found = await guideOn({ "a.csv": centred("Loss (£000)", 1000) }).ask();
    expect(consequence(found.entities[0], "loss", found)).toMatchObject({
      worst: "loses GBP 248 million or more",
      best: "gains GBP 149 million or more",
    });
    expect(spoken(4120, { scale: 0.001 })).toBe("4.12");
  });
  it("settles the doubt about a file that gains when the others lose", async () => {
    const guide = guideOn({ "a.csv": centred("A"), "b.csv": centred("B"), "c.csv": centred("C", -1) });
    const doubts = async (answers) => (await guide.ask(answers)).entities[2].remarks.values.length;
    expect([await doubts(), await doubts({ entities: { "c.csv": { values: "loss" } } }), await doubts()]).toEqual([
      1, 0, 1,
    ]);
  });
});

describe("units", () => {
  it("convert each file, and its typed NAV, to the model's", async () => {
    const guide = guideOn({ "a.csv": centred("A"), "b.csv": centred("B", 1000) });
    const multiple = fc.constantFrom(1, 1e3, 1e6, 1e9);
    await fc.assert(
      fc.asyncProperty(multiple, multiple, multiple, async (a, b, model) => {
        const entities = { "a.csv": { multiple: a, navs: { A: 5 } }, "b.csv": { multiple: b, navs: { B: 7 } } };
        const { quantileScr: scr, ownFunds } = await guide.figures({ multiple: model, entities });
        near(scr / ((149 * (a + 1000 * b)) / model), 1);
        near(ownFunds / ((5 * a + 7 * b) / model), 1);
      }),
      { numRuns: 12, seed: 19 },
    );
  });
  it("of all files follow from one answer and their sizes", async () => {
    const guide = guideOn({ "a.csv": centred("A"), "b.csv": centred("B"), "c.csv": centred("C", 1000) });
    const found = await guide.ask({ entities: { "c.csv": { multiple: 1000 } } });
    expect([found.multiple, ...found.entities.map(({ multiple }) => multiple)]).toEqual([1e6, 1e6, 1e6, 1000]);
  });
});

describe("currencies", () => {
  it("wait for a rate that no file gives, which holds for that pair only", async () => {
    const guide = guideOn({ "a.csv": centred("Life (EUR m)"), "b.csv": centred("Motor (GBP m)") });
    const rates = { [pairKey("GBP", "EUR")]: 1.2 };
    expect(await guide.ask()).toMatchObject({ model: undefined, open: [{ control: "rate GBP" }] });
    near((await guide.figures({ rates })).quantileScr, 149 * 2.2);
    expect((await guide.ask({ rates, currency: "CHF" })).open).toHaveLength(2);
  });
  it("do not take one file's answer for the others'", async () => {
    const guide = guideOn({ "a.csv": centred("A"), "b.csv": centred("B") });
    const entities = { "b.csv": { currency: "TRY" } };
    expect((await guide.ask({ entities })).open).toMatchObject([{ control: "currency" }]);
    near(
      (await guide.figures({ entities, currency: "EUR", rates: { [pairKey("TRY", "EUR")]: 0.5 } })).quantileScr,
      149 * 1.5,
    );
  });
});

describe("files that were drawn apart", () => {
  const guide = guideOn({ "a.csv": centred("A"), "b.csv": table("B", (_, id) => shuffled(id, 153) - 151) });
  it("are doubted, and wait for a correlation", async () => {
    expect((await guide.ask()).join.remarks).toMatchObject([{ isDoubt: true }]);
    expect((await guide.ask({ join: { isApart: true } })).open).toMatchObject([{ control: "correlation" }]);
  });
  it("add their SCRs at a correlation of 1", async () => {
    near((await guide.figures({ join: { isApart: true, correlation: 1 } })).quantileScr, 298);
  });
  it("take a pair's own figure, and a t copula", async () => {
    const pairs = { [pairKey(guide.path("b.csv"), guide.path("a.csv"))]: 0.6 };
    const { model } = await guide.ask({
      join: { isApart: true, correlation: 0.1, pairs, hasTailDependence: true, df: 5 },
    });
    expect(parse(model).scenarios.join.copula).toMatchObject({
      type: "t",
      df: 5,
      correlation: [
        [1, 0.6],
        [0.6, 1],
      ],
    });
  });
});

it("a year-loss table takes the number of years", async () => {
  const guide = guideOn({
    "cat.csv": csv([["Year", "Loss"], ...IDS.filter((id) => id % 4 === 1).map((id) => [id, id])]),
  });
  // The losses are 397, 393 and so on: the second of 400 years, and the fifth of 1,000.
  expect([
    (await guide.figures()).quantileScr,
    (await guide.figures({ entities: { "cat.csv": { years: 1000 } } })).quantileScr,
  ]).toEqual([393, 381]);
});
