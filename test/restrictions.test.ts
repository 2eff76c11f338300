// What each restriction costs, against full runs of the changed model, and slopes against finite differences.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { leafColumns, treeModel, writeWorkload } from "../bench/workload.js";
import { run, whatif } from "../src/index.js";
import { groups } from "./support/groups.js";
import { codes, flat, folderWith, groupcap, near, normals, sum } from "./support/harness.js";

const FIGURES = ["ownFunds", "scr", "surplus"];
const LIFTED = { profitShare: 1, lossShare: 1, retain: 0 };
const draw = normals(14);

describe("lifting a restriction", () => {
  it("changes what a full run of the changed model shows, and all add up with the interaction", async () => {
    let lifts = 0;
    await fc.assert(
      fc.asyncProperty(
        groups({ real: true }),
        fc.constantFrom("quantile", "smoothed", "biting"),
        async ({ model, scenarios }, method) => {
          const options = { scenarios, method };
          const { restrictions, interaction, cost, group } = await whatif(model, { ...options, limits: true });
          for (const { id, field, lifted } of restrictions
            .filter((one) => one.field !== "schedule" && !one.isEstimate)
            .slice(0, 4)) {
            const after = (await run(model, { ...options, set: { [`${id}.${field}`]: LIFTED[field] ?? "none" } }))
              .group;
            for (const figure of FIGURES) near(lifted[figure], after[figure] - group[figure], 1e-8, `${id}.${field}`);
            lifts += lifted.surplus === 0 ? 0 : 1;
          }
          for (const figure of FIGURES)
            near(sum(restrictions.map(({ lifted }) => lifted[figure])) + interaction[figure], cost[figure]);
          const surpluses = restrictions.map(({ lifted }) => lifted.surplus);
          expect(surpluses).toEqual(surpluses.toSorted((a, b) => b - a));
        },
      ),
      { numRuns: 40 },
    );
    expect(lifts).toBeGreaterThan(20);
  });

  // Ten scenarios, of which the worst is the tail at 90%. Worked by hand.
  const byHand = (rules, A, B = A.map(() => 100)) =>
    whatif(flat({ A: 100, B: 100 }, { confidence: 0.9, rules: { nodes: rules } }), {
      scenarios: { A, B },
      method: "quantile",
      limits: true,
    });

  it("counts a catastrophe that a floor keeps out of the tail", async () => {
    const { restrictions } = await byHand(
      { A: { maxSupport: 0 } },
      [-900, ...Array(9).fill(100)],
      [100, -50, ...Array(8).fill(100)],
    );
    // The worst scenario is B's loss of 150. Without the floor it is A's loss of 1,000.
    expect(restrictions).toMatchObject([
      { field: "maxSupport", cost: 0, bindingProbability: 0.1, lifted: { ownFunds: 0, scr: 850, surplus: -850 } },
    ]);
  });

  it("lists shares, and each part of a schedule that holds something back", async () => {
    const schedule = [
      [-10, 0],
      [0, 0],
      [20, 20],
      [30, 20],
      [60, 20],
      [200, 90],
    ];
    const { restrictions, interaction, limits } = await byHand({ A: { schedule }, B: { profitShare: 0.1 } }, [
      40,
      ...Array(9).fill(100),
    ]);
    expect(restrictions).toMatchObject([
      {
        id: "B",
        field: "profitShare",
        value: 0.1,
        lifted: { ownFunds: 90, surplus: 90 },
        perUnit: { ownFunds: 100, surplus: 100 },
      },
      {
        id: "A",
        part: [20, 60],
        value: 0,
        bindingProbability: 1,
        lifted: { ownFunds: 40, surplus: 20 },
        perUnit: null,
      },
      { id: "A", part: [60, null], value: 0.5, bindingProbability: 0.9, lifted: { ownFunds: 20, surplus: 0 } },
      { id: "A", part: [null, 0], value: 0, bindingProbability: 0, lifted: { ownFunds: 0, surplus: 0 } },
    ]);
    expect([interaction.surplus, limits]).toEqual([0, []]);
  });

  it("is exact for the leading ones of a large group, on any number of threads, and marked for the rest", () => {
    const model = writeWorkload(folderWith()(), treeModel(600, 5), leafColumns(9000, 600));
    const [one, two] = ["1", "2"].map(
      (threads) => groupcap(["whatif", model, "--limits", "--format", "json", "--threads", threads]).stdout,
    );
    const { restrictions } = JSON.parse(one);
    expect(two).toBe(one);
    expect(restrictions.slice(0, 10).map(({ isEstimate }) => isEstimate)).toEqual(Array(10).fill(false));
    expect(restrictions.some(({ isEstimate }) => isEstimate)).toBe(true);
    expect(groupcap(["whatif", model, "--limits"]).stdout).toMatch(/\d others ~.*\nInteraction ~/);
  });
});

it("a slope is the finite difference, also where whole numbers put losses on kinks", async () => {
  const round = fc.nat(6).map((n) => 4 * n);
  const rule = fc.record(
    {
      taxRate: fc.constantFrom(0.25, 0.5),
      maxTaxRelief: fc.nat(4),
      maxTransfer: round,
      retain: round,
      maxSupport: round,
      profitShare: fc.constant(0.5),
      lossShare: fc.constant(0.5),
    },
    { requiredKeys: [] },
  );
  await fc.assert(
    fc.asyncProperty(
      rule,
      rule,
      rule,
      round,
      fc.array(round, { minLength: 4, maxLength: 4 }),
      async (Top, Mid, Low, nav, falls) => {
        const hierarchy = [
          { id: "G" },
          { id: "Top", parent: "G" },
          { id: "Mid", parent: "Top", nav: 4, riskFree: true },
          { id: "Low", parent: "Mid", nav },
        ];
        const model = { confidence: 0.5, hierarchy, rules: { nodes: { Top, Mid, Low } } };
        const options = { scenarios: { Low: falls.map((fall) => nav + 4 - fall) }, method: "quantile" };
        const { restrictions, group } = await whatif(model, { ...options, limits: true });
        for (const { id, field, value, perUnit } of restrictions) {
          const higher = (await run(model, { ...options, set: { [`${id}.${field}`]: value + 2 ** -20 } })).group;
          for (const figure of FIGURES)
            near(perUnit[figure], (higher[figure] - group[figure]) * 2 ** 20, 1e-4, `${id}.${field} ${figure}`);
        }
      },
    ),
    { numRuns: 250 },
  );
});

describe("a change that raises the ratio and lowers the surplus", () => {
  const rows = Array.from({ length: 2000 }, () => [1000 + 200 * draw(), 1000 + 50 * draw()]);
  const at = folderWith({
    "m.json": JSON.stringify(flat({ A: 1000, B: 1000 }, { scenarios: "s.csv" })),
    "s.csv": `A,B\n${rows.join("\n")}\n`,
    "cases.yaml": "Trap: {set: {A.maxTransfer: 200}}\nGift: {set: {B.nav: 1100}}",
  });
  it.each([
    ["--set A.maxTransfer=200", "The"],
    ["--cases cases.yaml", "In Trap, the"],
    ["--sweep A.maxTransfer=200:5000:2", "At A.maxTransfer=200, the"],
    ["--solve A.maxTransfer --target ownFunds=1200", "The"],
  ])("is said beside the figures of %s", (args, start) =>
    expect(groupcap(`whatif m.json ${args}`, at()).stdout.replaceAll("\n", " ")).toContain(
      `${start} ratio rises although the surplus falls`,
    ),
  );

  it("is said of lifting in the list of limits, whose rows lift", () =>
    expect(groupcap("whatif m.json --set A.maxTransfer=200 --limits", at()).stdout.replaceAll("\n", " ")).toContain(
      "Lifting A maxTransfer lowers the ratio but not the surplus",
    ));

  it("is said where a cap above the tail takes as much off the SCR as off own funds", async () => {
    const { warnings } = await whatif(at("m.json"), { set: { "A.maxTransfer": 900 } });
    expect(warnings.map(({ message }) => message).join()).toContain("The ratio rises with no gain in surplus");
  });

  it("is said of a stress under which alone a cap binds", async () => {
    const model = flat({ A: 1000, B: 1000 }, { scenarios: at("s.csv"), stresses: { Rally: { nav: { A: 3000 } } } });
    const set = { "A.maxTransfer": 2500 };
    for (const [question, where] of [
      [{ set }, "Under Rally"],
      [{ cases: { Cap: { set } } }, "Under Rally in Cap"],
    ])
      expect((await whatif(model, question)).warnings).toContainEqual({
        code: "ratio-up-surplus-down",
        message: expect.stringMatching(`^${where}, the ratio rises although the surplus falls`),
      });
  });

  it("is a warning in the JSON, and an ordinary change has none", async () => {
    expect(codes(await whatif(at("m.json"), { set: { "A.maxTransfer": 200 } }))).toContain("ratio-up-surplus-down");
    for (const nav of [900, 1100])
      expect(codes(await whatif(at("m.json"), { set: { "B.nav": nav } }))).not.toContain("ratio-up-surplus-down");
  });
});
