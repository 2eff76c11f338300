// One file from each entity: in its own unit and sign, with twin headers, or drawn apart from the others.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check, run } from "../src/index.js";
import { byId, codes, flat, folderWith, groupcap, near, normals, refusal } from "./support/harness.js";

const COUNT = 2000;
const table = (columns, ids = Array.from(Object.values(columns)[0], (_, i) => i + 1)) =>
  `Scenario,${Object.keys(columns)}\n${ids.map((id, row) => [id, ...Object.values(columns).map((values) => values[row])]).join("\n")}\n`;
const sample = (seed, count = COUNT) => Array.from({ length: count }, normals(seed));
/** Whole numbers, so that another unit or sign loses nothing. */
const mixed = (common, seed) => sample(seed, common.length).map((z, i) => Math.round(60 * common[i] + 80 * z));
const figures = ({ group, nodes }) => ({ group, nodes });
/** The mean of losses rounds otherwise than the mean of levels. */
const rounded = (value) => JSON.stringify(value, (_, x) => (typeof x === "number" ? x.toFixed(7) : x));

describe("each file has its own settings", () => {
  const [uk, de] = [1, 2].map((seed) => mixed(sample(0), seed).map((change) => 500 + change));
  const usd = sample(3).map((z) => 0.9 + z / 50);
  const group = (scenarios, files = {}) => ({
    currency: "EUR",
    hierarchy: [
      { id: "Group" },
      { id: "UK", parent: "Group", nav: 500, currency: "USD", ...files.UK },
      { id: "DE", parent: "Group", nav: 500, ...files.DE },
    ],
    fx: { USD: { base: 0.9, column: "usd" } },
    stresses: { Down: { nav: { DE: -50 } } },
    scenarios,
  });
  const plain = run(group(), { scenarios: { UK: uk, DE: de, usd } });
  const at = folderWith({
    "uk.csv": table({ NAV: uk.map((nav) => 1000 * nav), usd }),
    "de.csv": table({ NAV: de.map((nav) => 500 - nav) }),
    "q1/uk.csv": table({ NAV: uk.map((nav) => 1000 * nav), usd }),
    "q1/de.csv": table({ NAV: de.map((nav) => 500 - nav) }),
  });
  const twins = { UK: { column: "NAV", file: "uk.csv" }, DE: { column: "NAV", file: "de" } };
  const entries = [
    { file: at("uk.csv"), scale: 0.001 },
    { file: at("de.csv"), values: "loss" },
  ];

  it("scale leaves a rate alone, values may differ, and a node's file settles twin headers", async () => {
    const result = await run(group({ file: entries }, twins));
    expect(rounded([figures(result), result.stresses])).toBe(rounded([figures(await plain), (await plain).stresses]));
    expect(codes(result)).not.toContain("units-differ");
  });

  it("--scenarios may repeat, and each table keeps the meaning of the entry with its name", async () => {
    const folder = folderWith({ "m.json": JSON.stringify(group({ file: entries }, twins)) });
    const { stdout } = groupcap([
      "run",
      folder("m.json"),
      "--format",
      "json",
      "--scenarios",
      at("q1/de.csv"),
      "--scenarios",
      at("q1/uk.csv"),
    ]);
    expect(rounded(figures(JSON.parse(stdout)))).toBe(rounded(figures(await plain)));
  });

  it("without its scale, a file in thousands is warned of", async () =>
    expect(codes(await check(group({ file: [at("uk.csv"), entries[1]] }, twins)))).toContain("units-differ"));

  it("twin headers and an unknown file are refused", async () => {
    expect(await refusal(check(group({ file: entries }, { UK: { column: "NAV" }, DE: { column: "NAV" } })))).toMatch(
      /NAV is also in uk.csv.*file/,
    );
    expect(await refusal(check(group({ file: entries }, { ...twins, DE: { file: "fr.csv" } })))).toMatch(
      /"fr.csv", which names none/,
    );
  });

  it("percentages where amounts belong are warned of", async () => {
    const file = folderWith({ t: table({ A: sample(1).map((z) => `${z.toFixed(2)}%`) }) })("t");
    expect(codes(await check(flat({ A: 1 }, { scenarios: { file, values: "change" } })))).toContain("percent-amounts");
  });
});

describe("a year-loss table", () => {
  const events = sample(5, 600).map((z, i) => [1 + ((i * i * 7 + i) % 997), Math.round(100 * Math.abs(z))]);
  const yearly = Array.from({ length: 1000 }, (_, i) =>
    events.reduce((sum, [year, loss]) => sum + (year === i + 1 ? loss : 0), 0),
  );
  const cat = (contents, settings) =>
    flat({ Cat: 900 }, { scenarios: { file: folderWith({ t: contents })("t"), values: "loss", ...settings } });
  const wide = `Year,Cat\n${events.join("\n")}\n`;

  it.each([
    ["wide", wide, {}],
    ["long", `Year,Line,Loss\n${events.map(([year, loss]) => [year, "Cat", loss]).join("\n")}\n`, { id: "Year" }],
  ])("in the %s layout gets its quiet years, and its twins add up", async (_, contents, settings) =>
    expect(figures(await run(cat(contents, { count: 1000, ...settings })))).toEqual(
      figures(await run(flat({ Cat: 900 }, { scenarios: { values: "loss" } }), { scenarios: { Cat: yearly } })),
    ),
  );

  it("is warned of without count, by its years or by its ids", async () => {
    expect(codes(await check(cat(wide)))).toContain("missing-ids");
    const loud = yearly.flatMap((loss, i) => (loss > 0 ? [[i + 1, loss]] : []));
    expect(codes(await check(cat(`Trial,Cat\n${loud.join("\n")}\n`)))).toContain("missing-ids");
  });

  it.each([
    ["in tens", (i) => 10 * i],
    ["from 5001", (i) => 5001 + i],
    ["that are seeds", (i) => (i * i * 48271 + i) % 2147483647],
  ])("is not suspected behind ids %s", async (_, idOf) =>
    expect(
      codes(
        await check(
          cat(
            table(
              { Cat: yearly },
              yearly.map((_, i) => idOf(i)),
            ),
          ),
        ),
      ),
    ).not.toContain("missing-ids"),
  );

  it("is refused with a year beyond count, or as levels", async () => {
    expect(await refusal(check(cat(wide, { count: 500 })))).toMatch(
      /Year is "\d+"; under count, an id is a whole number from 1 to 500/,
    );
    expect(await refusal(check(cat(wide, { count: 1000, values: "nav" })))).toMatch(/Set values: loss/);
  });
});

describe("files that were drawn apart", () => {
  const entity = (names, common, seed) => Object.fromEntries(names.map((name, k) => [name, mixed(common, seed + k)]));
  const columns = {
    "a.csv": entity(["A1", "A2"], sample(10), 11),
    "b.csv": entity(["B1", "B2"], sample(20), 21),
    "c.csv": entity(["C1"], sample(30), 31),
  };
  const matrix = [[1], [0.6, 1], [-0.3, 0.1, 1]];
  const group = (
    join,
    files = Object.fromEntries(Object.entries(columns).map(([name, one]) => [name, table(one)])),
  ) => {
    const at = folderWith(files);
    return {
      hierarchy: [
        { id: "Group" },
        ...["A", "B", "C"].map((id) => ({ id, parent: "Group" })),
        ...["A1", "A2", "B1", "B2", "C1"].map((id) => ({ id, parent: id[0], nav: 400 })),
      ],
      scenarios: { file: Object.keys(columns).map((name) => at(name)), values: "loss", join },
    };
  };

  it("are warned of, and files of one simulation are not", async () => {
    expect(codes(await check(group()))).toContain("independent-files");
    const together = Object.entries(columns).map(([name, one], i) => [
      name,
      table(entity(Object.keys(one), sample(10), 40 + 5 * i)),
    ]);
    expect(codes(await check(group(undefined, Object.fromEntries(together))))).toEqual([]);
  });

  it("reach the rank correlations of the copula, and keep every figure of a file alone", async () => {
    const [apart, joined] = [await run(group()), await run(group({ copula: { correlation: matrix } }))];
    const { wanted, reached } = joined.dependence;
    // The closed form for the normal law.
    near(wanted[0][1], (6 / Math.PI) * Math.asin(0.3));
    for (const [i, j] of [
      [0, 1],
      [0, 2],
      [1, 2],
    ])
      near(reached[i][j], wanted[i][j], 3 / Math.sqrt(COUNT));
    for (const id of ["A", "B", "C", "A2"])
      expect(byId(joined.nodes)[id].standalone).toEqual(byId(apart.nodes)[id].standalone);
    expect(codes(joined)).not.toContain("independent-files");
  });

  it("have a weaker rank correlation under a t copula", async () => {
    const { wanted, join } = (await check(group({ copula: { type: "t", df: 4, correlation: matrix }, seed: 7 })))
      .dependence;
    expect(join).toEqual({ type: "t", df: 4, seed: 7 });
    // scipy.stats.spearmanr of 4,000,000 draws of multivariate_t with 4 degrees and a correlation of 0.6.
    near(wanted[0][1], 0.5669, 1e-3);
  });

  it("give one result in whatever order their rows are listed, ties included", async () => {
    const join = { copula: { correlation: matrix } };
    const first = figures(await run(group(join)));
    await fc.assert(
      fc.asyncProperty(fc.nat(), async (seed) => {
        const tickets = sample(seed);
        const order = [...tickets.keys()].sort((a, b) => tickets[a] - tickets[b]);
        const shuffled = (one) =>
          table(
            Object.fromEntries(Object.entries(one).map(([name, values]) => [name, order.map((row) => values[row])])),
          );
        const files = Object.fromEntries(Object.entries(columns).map(([name, one]) => [name, shuffled(one)]));
        expect(figures(await run(group(join, files)))).toEqual(first);
      }),
      { numRuns: 3 },
    );
  });

  it("follow the labels of a matrix that names the files", async () => {
    const labelled = { labels: ["c", "a", "b"], rows: [[1], [-0.3, 1], [0.1, 0.6, 1]] };
    expect(figures(await run(group({ copula: { correlation: labelled } })))).toEqual(
      figures(await run(group({ copula: { correlation: matrix } }))),
    );
  });

  it.each([
    [{ correlation: [[1], [0.5, 1]] }, /2 rows, but there are 3 files/],
    [{ correlation: [[1], [0.9, 1], [-0.9, 0.9, 1]] }, /not a correlation matrix/],
    [{ type: "t", correlation: matrix }, /needs df/],
    [{}, /needs a correlation matrix/],
  ])("refuse the copula %j", async (copula, message) =>
    expect(await refusal(check(group({ copula })))).toMatch(message),
  );

  it("show their correlations in check", () => {
    const folder = folderWith({ "m.json": JSON.stringify(group({ copula: { correlation: matrix } })) });
    expect(groupcap("check m.json", folder()).stdout).toMatch(/Wanted +Reached\na\.csv +b\.csv +0\.582 +0\.5\d\d/);
  });
});
