import { describe, expect, it } from "vitest";
import { bruteForce, faultIn, judgeOf } from "../bench/plan-brute-force.js";
import { planGroup } from "../bench/plan-groups.js";
import { plan, run } from "../src/index.js";
import { Solver } from "../src/planning/solver.js";
import { byId, codes, near, normals } from "./support/harness.js";

/** Groups of bench/plan-groups.js whose SCRs move with the plan. In 76 and 81 the first start ends in a poor valley. */
const SEEDS = [76, 81];

describe("the search for a plan", () => {
  it.each(SEEDS)(
    "is as good as brute force, and keeps the rules by the definitions, in group %i",
    async (seed) => {
      const { model, options } = planGroup(seed);
      const result = await plan(model, options);
      expect(result.feasible).toBe(true);
      expect(faultIn(model, options, result)).toBeLessThan(1e-5);
      expect(result.raise - result.dividend).toBeLessThan(
        bruteForce(model, options) + 1e-4 * judgeOf(model, options).size,
      );
    },
    120_000,
  );

  it.each([76, 81])(
    "does not depend on the unit, in group %i",
    async (seed) => {
      const amountIn = async (unit) => {
        const { model, options } = planGroup(seed, unit);
        const { raise, dividend } = await plan(model, options);
        return (raise - dividend) / unit;
      };
      const plain = await amountIn(1);
      for (const unit of [1e-6, 1e9]) expect(await amountIn(unit)).toBeCloseTo(plain, 3);
    },
    120_000,
  );

  /** Each entity loses `loss` in the one scenario of four that counts. */
  const beside = (objective, nav, loss) => [
    {
      confidence: 0.75,
      hierarchy: [
        { id: "Group", nav: 5e7, riskFree: true },
        { id: "Big", parent: "Group", nav: 5e12 },
        { id: "Tiny", parent: "Group", nav },
      ],
      scenarios: { values: "loss" },
      plan: { objective, targets: { Big: 1.5, Tiny: 1.5 } },
    },
    { scenarios: { Big: [2e12, 0, 0, 0], Tiny: [loss, 0, 0, 0] }, method: "quantile" },
  ];

  it.each(["raise", "dividend"])("gives an entity of 1 beside one of 5e12 its 0.2, under %s", async (objective) => {
    const result = await plan(...beside(objective, 1, 0.8));
    expect(result.feasible).toBe(true);
    expect(byId(result.entities).Tiny.after.nav).toBeCloseTo(1.2, 8);
  });

  const pair = (rule) => [
    {
      confidence: 0.75,
      hierarchy: [{ id: "Group" }, { id: "A", parent: "Group", nav: 100 }, { id: "B", parent: "Group", nav: 200 }],
      rules: { nodes: { B: rule } },
      scenarios: { values: "loss" },
      plan: { targets: { A: 1.5, B: 1.5 } },
    },
    { scenarios: { A: [80, 0, 0, 0], B: [20, 60, 0, 0] }, method: "quantile" },
  ];

  it.each([
    [{ retain: 1e18 }, 20],
    [{ retain: 1e99, profitShare: 0.5, maxTransfer: 50 }, 20],
    [{ maxTransfer: 1e18, maxSupport: 1e30 }, 0],
  ])("takes %j, by hand: A needs 20, which B pays if it may", async (rule, raise) => {
    const result = await plan(...pair(rule));
    near(result.raise, raise);
    expect(result.optimal).toBe(true);
  });

  it("makes no move, and says so, if the solver fails on everything", async ({ onTestFinished }) => {
    const { run: real } = Solver.prototype;
    onTestFinished(() => {
      Solver.prototype.run = real;
    });
    Solver.prototype.run = () => {
      throw new WebAssembly.RuntimeError("unreachable");
    };
    const result = await plan(...pair({}));
    expect(result).toMatchObject({ feasible: false, impossible: false, raise: 0, moves: [] });
    expect(codes(result)).toContain("solver-failed");
  });

  it("meets a target on all scenarios, though it tries moves on those near the tail", async () => {
    // B's gains pass no cap until it pays out, so the dividend brings other scenarios into the group's tail.
    const draw = normals(3);
    const column = (nav, spread) => Float64Array.from({ length: 40_000 }, () => nav + spread * draw());
    const scenarios = { A: column(300, 20), B: column(400, 60) };
    const model = {
      hierarchy: [{ id: "Group" }, { id: "A", parent: "Group", nav: 300 }, { id: "B", parent: "Group", nav: 400 }],
      rules: { nodes: { B: { retain: 100, maxSupport: 0 } } },
      plan: { objective: "dividend", targets: { Group: 2.5 } },
    };
    const result = await plan(model, { scenarios });
    const { group } = await run(model, { scenarios, set: result.set });
    expect(result.dividend).toBeGreaterThan(0);
    expect(group.ratio).toBeCloseTo(2.5, 6);
  }, 120_000);
});
