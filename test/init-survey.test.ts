import { readFileSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { init, run } from "../src/index.js";
import { unitIn } from "../src/io/survey/words.js";
import { codes, folderWith, near, normals, refusal } from "./support/harness.js";

const COUNT = 400;
const draw = normals(13);
const common = Array.from({ length: COUNT }, draw);
const shock = (id) => 0.7 * common[id - 1] + 0.7 * draw();
const level = (id, base = 100) => (base * (1 + 0.15 * shock(id))).toFixed(3);
const rate = (base) => (base * (1 + 0.05 * draw())).toFixed(4);
const table = (head, row, first = 1, last = COUNT) =>
  `${[head, ...Array.from({ length: last - first + 1 }, (_, i) => row(first + i)).flat()].join("\n")}\n`;
const plain = (base = 100) => table(`Scenario,NAV\nBase,${base}`, (id) => `${id},${level(id, base)}`);

async function setUp(files, options = {}) {
  const at = folderWith(Object.fromEntries(Object.entries(files).map(([name, text]) => [`in/${name}`, text])));
  const made = await init(at("out"), { from: at("in"), ...options });
  const text = readFileSync(made.model, "utf8");
  const model = parse(text);
  const entries = Array.isArray(model.scenarios.file) ? model.scenarios.file : [model.scenarios];
  const ids = model.hierarchy.slice(1).map(({ id }) => id);
  return { path: made.model, text, model, entries, ids, warned: codes(made), result: await run(made.model) };
}

describe("batches", () => {
  const batch = (first, last, base = "") =>
    table(`Scenario,A,B${base}`, (id) => `${id},${level(id)},${level(id)}`, first, last);
  const part = (first, last) => table("A,B", (id) => `${level(id)},${level(id)}`, first, last);
  it.each([
    ["beside other files", { "life_1.csv": batch(1, 200), "life_2.csv": batch(201, 400) }],
    ["in a subfolder", { "life/x.csv": batch(1, 200), "life/y.csv": batch(201, 400) }],
    [
      "as Spark's parts",
      { "life/part-0-ab.csv": part(1, 200), "life/part-1-cd.csv": part(201, 400), "life/_SUCCESS": "" },
    ],
  ])("are stacked %s", async (_, files) => {
    expect((await setUp({ ...files, "re.csv": plain() })).ids.sort()).toEqual(["A", "B", "life", "re"]);
  });
  it("may each repeat the base row", async () => {
    const files = { "b1.csv": batch(1, 200, "\nBase,99,98"), "b2.csv": batch(201, 400, "\nBase,99,98") };
    near((await setUp(files)).result.group.ownFunds, 197);
  });
  it("are entities if their ids are the same", async () => {
    expect((await setUp({ "co1.csv": plain(), "co2.csv": plain() })).ids).toEqual(["co1", "co2"]);
  });
});

describe("rows", () => {
  const events = (id) => (id % 3 === 1 && id < 390 ? [`${id}1,${id},${id},0.0025`, `${id}2,${id},5,0.0025`] : []);
  it("takes the years of a year-loss table from its weights", async () => {
    const { entries, ids } = await setUp({
      "cat.csv": table("EventId,Year,Gross,Weight", events).replaceAll("0.0025", "0.002"),
    });
    expect([entries[0], ids]).toMatchObject([{ id: "Year", count: 500, values: "loss" }, ["Gross"]]);
  });
  it("or from the other files", async () => {
    const { entries } = await setUp({
      "cat.csv": table("Year,Loss", (id) => (id % 7 === 1 ? `${id},9` : []), 1, 290),
      "re.csv": plain(),
    });
    expect(entries[0]).toMatchObject({ count: COUNT, values: "loss" });
  });
  it("reads month 12 of a long projection, with base values from month 0", async () => {
    const row = (id) =>
      [0, 6, 12].flatMap((month) => ["A", "B"].map((name) => `${id},${month},${name},${month ? level(id) : 101}`));
    const { entries, result } = await setUp({ "p.csv": table("Trial,Month,Entity,Value", row) });
    expect([entries[0].where, result.group.ownFunds]).toEqual([{ Month: 12 }, 202]);
  });
  it("pairs pandas' rows from 0 by position, and takes none as the base", async () => {
    const { entries } = await setUp({
      "a.csv": plain(),
      "b.csv": plain(),
      "c.csv": table(",X", (id) => `${id - 1},${level(id)}`),
    });
    expect([entries[2].id, entries[2].baseRow]).toEqual(["none", undefined]);
  });
  it("finds ids under any heading, and skips a row in doubt", async () => {
    const { entries, warned } = await setUp({
      "a.csv": `${table("Lauf,A\nYE25,100", (id) => `${id},${level(id)}`)}Crash,3\nMean,99\n`.replace(
        "YE25",
        "Base 2025",
      ),
    });
    expect(entries[0]).toMatchObject({ id: "Lauf", baseRow: "Base 2025", skip: "Crash" });
    expect(warned).toContain("rows-skipped");
  });
});

describe("values", () => {
  const centred = (id) => `${id},${(20 * shock(id)).toFixed(3)}`;
  it.each([
    ["loss", "a.csv", table("Scenario,Net loss", centred)],
    ["loss", "losses.csv", table("Scenario,A", centred)],
    ["loss", "a.csv", table("Scenario,A", (id) => `${id},${Math.exp(1.2 * shock(id))}`)],
    ["change", "a.csv", table("Profit and loss\nScenario,A", (id) => `${id},${level(id)}`)],
    ["change", "a.csv", table("Scenario,NAV\nBase,0", centred)],
    ["nav", "a.csv", table("Scenario,With profits", (id) => `${id},${level(id)}`)],
  ])("%s in case %#", async (values, name, text) => {
    const { entries, warned } = await setUp({ [name]: text });
    expect([entries[0].values, warned.includes("values-guessed")]).toEqual([values, values !== "nav"]);
  });
  it("doubts the sign of a file that moves against the others", async () => {
    const files = { "a.csv": plain(), "b.csv": plain(), "c.csv": table("Scenario,Loss", centred) };
    expect((await setUp(files)).warned).toContain("sign-in-doubt");
  });
  it("obeys the option", async () => {
    expect((await setUp({ "losses.csv": table("Scenario,A", centred) }, { values: "change" })).entries[0].values).toBe(
      "change",
    );
  });
});

describe("units", () => {
  it.each([
    ["Motor (£000)", 1e3, "GBP"],
    ["NAV_EURm", 1e6, "EUR"],
    ["Eigenmittel in TEUR", 1e3, "EUR"],
    ["$'000s", 1e3, "USD"],
    ["in Mio. €", 1e6, "EUR"],
    ["CHF bn", 1e9, "CHF"],
    ["Results of 10,000 scenarios", undefined, undefined],
    ["1 million simulations", undefined, undefined],
    ["Line M", undefined, undefined],
  ])("%s", (text, multiple, currency) => expect(unitIn(text)).toEqual({ multiple, currency }));

  it("holds a file against the unit of most, not that of the only file to state one", async () => {
    const files = { "a.csv": plain(), "b.csv": plain(), "c.csv": plain(4e5).replace("NAV", "NAV (000s)") };
    near((await setUp({ ...files, "d.csv": plain(3e7) })).result.group.ownFunds, 630);
  });

  it("gives the same own funds whatever unit one file of three is in", async () => {
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(1, 1e3, 1e6), fc.integer({ min: 30, max: 600 }), async (multiple, base) => {
        const { result } = await setUp({ "a.csv": plain(100), "b.csv": plain(200), "c.csv": plain(base * multiple) });
        near(result.group.ownFunds, 300 + base);
      }),
      { seed: 1, numRuns: 8 },
    );
  });
});

describe("rates and factors", () => {
  const home = table("Scenario,NAV (EUR m)\nBase,100", (id) => `${id},${level(id)}`);
  const abroad = (heading, base) =>
    table(`Scenario,NAV,${heading}\nBase,100,${base}`, (id) => `${id},${level(id)},${rate(base)}`);
  it.each([
    ["usd", 0.8, { base: 0.8, column: "usd" }],
    ["fx_USD", 0.8, { base: 0.8, column: "fx_USD" }],
    ["USDEUR", 0.8, { base: 0.8, column: "USDEUR" }],
    ["EURUSD", 1.25, { base: 0.8 }],
  ])("%s", async (heading, base, fx) => {
    const { model, result, warned } = await setUp({ "de.csv": home, "us.csv": abroad(heading, base) });
    expect([model.fx, warned.includes("rate-fixed")]).toEqual([{ USD: fx }, !fx.column]);
    near(result.group.ownFunds, 180);
  });
  it("takes a rate from a file of risk factors, and makes no entity of it", async () => {
    const esg = table("Trial,Time,Equity,Short rate,GBP", (id) => [
      `${id},0,1,0.02,1.2`,
      `${id},1,${rate(1)},${rate(0.02)},${rate(1.2)}`,
    ]);
    const { ids, result, warned } = await setUp({
      "de.csv": home,
      "market.csv": esg,
      "uk.csv": home.replace("EUR", "GBP"),
    });
    expect([ids, warned.includes("risk-factor-file")]).toEqual([["de", "uk"], true]);
    near(result.group.ownFunds, 220);
  });
  it("asks for a rate that no file has", async () => {
    expect((await setUp({ "de.csv": home, "uk.csv": home.replace("EUR", "GBP") })).warned).toContain("rate-missing");
  });
});

it("writes a join for files drawn apart, which runs once its marks are removed", async () => {
  const apart = () => table("Scenario,NAV\nBase,100", (id) => `${id},${100 + 15 * draw()}`);
  const { path, text, result, warned } = await setUp({ "a.csv": apart(), "b.csv": apart(), "c.csv": apart() });
  expect(warned).toContain("independent-files");
  writeFileSync(
    path,
    text.replace(/ {2}# join:.*/s, (block) => block.replace(/^ {2}# /gm, "  ").replaceAll("0.25", "0.9")),
  );
  expect((await run(path)).group.scr).toBeGreaterThan(1.3 * result.group.scr);
});

it("leaves a hierarchy out, but refuses an entity's file with a bad cell", async () => {
  const { ids, warned } = await setUp({ "a.csv": plain(), "tree.csv": "Entity,Parent,Share\nA,G,1\nB,G,0.8\n" });
  expect([ids, warned]).toEqual([["NAV"], ["files-left-out"]]);
  expect(await refusal(setUp({ "a.csv": plain(), "b.csv": plain().replace(/\n7,.*/, "\n7,NA") }))).toContain("b.csv:9");
});

describe("a letter beside a currency", () => {
  it.each([
    ["B (GBP m)", 1e6],
    ["Fund B (EUR m)", 1e6],
    ["Fund B (EUR)", undefined],
    ["Class K EUR", undefined],
    ["M (EUR)", undefined],
    ["Fund (B)", undefined],
    ["NAV(t)", undefined],
    ["NAV (EUR B)", 1e9],
    ["NAV $B", 1e9],
    ["NAV in T EUR", 1e3],
    ["NAV (M€)", 1e6],
    ["Motor_TEUR", 1e3],
    ["NAV m EUR", 1e6],
    ["NAV (M)", 1e6],
  ])("in %s means %s", (heading, multiple) => expect(unitIn(heading).multiple).toBe(multiple));
});
