// Numbers are worked by hand beside each test. With four scenarios at 75%, an SCR is the worst loss: 20 for A and B.
import { describe, expect, it } from "vitest";
import { breach, plan, project } from "../src/index.js";
import { breachView } from "../src/report/views/breach.js";
import { planView } from "../src/report/views/plan.js";
import { projectionView } from "../src/report/views/projection.js";
import { about, byId, codes, near } from "./support/harness.js";

const options = { method: "quantile", scenarios: { A: [20, 0, 0, 0], B: [0, 20, 0, 0] } };
const sure = (id, nav, parent = "Group") => ({ id, parent, nav, riskFree: true });
const modelOf = ([A, B], others, rest) => ({
  confidence: 0.75,
  hierarchy: [{ id: "Group" }, { id: "A", parent: "Group", nav: A }, { id: "B", parent: "Group", nav: B }, ...others],
  scenarios: { values: "loss" },
  solvency: { entities: { A: {}, B: {} } },
  plan: { targets: { A: 1.5, B: 1.5 } },
  projection: { years: 2 },
  ...rest,
});
const headline = (view) =>
  JSON.stringify(
    view.parts.slice(
      0,
      view.parts.findIndex(({ kind }) => kind === "grid"),
    ),
  );

describe("cash below a holding company", () => {
  const behind = (ownership, rule, links = []) =>
    modelOf([20, 30], [{ id: "Mid", parent: "Group", ownership }, sure("Cash", 100, "Mid")], {
      rules: { nodes: { Mid: rule } },
      solvency: { entities: { Mid: { holding: true }, A: {}, B: {} } },
      plan: { targets: { A: 1.5, B: 1.5 }, links },
    });
  it.each([
    [0, behind(0.6, { maxTransfer: 0 })],
    [3, behind(0.6, { maxTransfer: 5 })],
    [5, behind(0.05, {})],
    [4, behind(1, {}, [{ from: "Mid", to: "Group", limit: 8, cost: 0.5 }])],
  ])("counts as %d where only that reaches the root", async (cash, model) => {
    // A needs 20 in one scenario and B 10 in another. A's target takes 10 in year 1.
    const breaches = await breach(model, options);
    expect(breaches).toMatchObject(about({ cash: 100, beyondCash: 0, prudent: { cash, beyondCash: 0.5 } }));
    expect(codes(breaches)).toContain("encumbered-cash");
    expect(headline(breachView(breaches))).toContain("can reach the root");
    const result = await project(model, options);
    expect(result.paths[0].years).toMatchObject(
      about([{ cash: 90, raise: 0, reachableCash: cash - 10, prudentRaise: 10 - cash }, { prudentRaise: 0 }]),
    );
    expect(result.levelDividend).toMatchObject({ amount: null, year: "1", heldBy: "reachableCash" });
    expect(headline(projectionView(result))).toContain(`must raise ${10 - cash}.00`);
  });
});

describe("the holding's cash", () => {
  const nodes = [sure("Cash", 10), sure("Debt", -100)];
  it.each([
    ["Group", -80, 50],
    ["Cash", -80, 50],
    ["Debt", -80, 50],
    ["Debt", 80, 130],
  ])("after a stress or earnings on %s of %d is %d", async (id, amount, cash) => {
    // The entities pay up 120 in year 1.
    const stresses = { Hit: { nav: { [id]: amount } } };
    for (const projection of [{ paths: { Hit: { Hit: 2 } } }, { earnings: { [id]: [0, amount] } }]) {
      const model = modelOf([150, 30], nodes, { stresses, projection: { years: 2, ...projection } });
      near((await project(model, options)).paths.at(-1).years[1].cash, cash);
    }
  });
});

describe("the level dividend", () => {
  const nodes = [sure("Cash", 200), sure("Debt", -150)];
  it("keeps the group's SCR covered", async () => {
    // Own funds of 110 against 20 leave 90 for two years, though the cash would bear 200.
    const { levelDividend } = await project(modelOf([30, 30], nodes, {}), options);
    expect(levelDividend).toMatchObject(about({ amount: 45, year: "2", heldBy: "economic" }));
  });
  it("keeps it covered in the statement, where tier limits bite", async () => {
    const solvency = { entities: { A: { restrictedTier1: 15, restricted: 5 }, B: { scr: 20 } } };
    const paying = (dividend) =>
      project(modelOf([30, 30], nodes, { solvency, projection: { years: 2, dividend } }), options);
    const { amount, heldBy } = (await paying(0)).levelDividend;
    expect(heldBy).toBe("statement");
    near((await paying(amount)).paths[0].years[1].method1.ratio, 1);
  });
  it("names the first year that raises where there is none", async () => {
    const projection = { years: 5, earnings: { Group: -20 } };
    const { levelDividend } = await project(modelOf([30, 30], [sure("Cash", 10)], { projection }), options);
    expect(levelDividend).toMatchObject({ amount: null, year: "1", heldBy: "cash" });
  });
});

it("a breach that an injection mends is a failure", async () => {
  const model = modelOf([30, 30], [sure("Cash", 100)], {
    solvency: { entities: { A: { mcr: 8 }, B: {} } },
    stresses: { Crash: { nav: { A: -25 } } },
    projection: { years: 2, paths: { Bad: { Crash: 2 } } },
  });
  const result = await project(model, options);
  const failures = [
    { id: "A", kind: "scrBeforeMoves", shortfall: 15 },
    { id: "A", kind: "mcrBeforeMoves", shortfall: 3 },
  ];
  expect(result.firstFailure).toEqual(about({ path: "Bad", year: "2", failures }));
  expect(headline(projectionView(result))).toContain("below its MCR");
});

it("an MCR above the SCR is flagged, and is not spared", async () => {
  const model = modelOf([38, 30], [], { solvency: { entities: { A: { mcr: 45 }, B: {} } } });
  const breaches = await breach(model, options);
  expect(breaches.entities[0]).toMatchObject(about({ spare: 18, prudentSpare: 0, mcrShortfall: 7 }));
  // B's 10 covers A's 7 unless one of them has its loss.
  expect(breaches).toMatchObject({ beyondTransfers: 0, prudent: { beyondCash: 1, beyondTransfers: 0.5 } });
  expect(headline(breachView(breaches))).toContain("Below the MCR today: A by 7");
  const planned = await plan(model, options);
  expect(planned).toMatchObject(about({ raise: 0, uncovered: [{ id: "A", field: "mcr", shortfall: 7 }] }));
  expect(headline(planView(planned))).toContain("A lacks 7 for its MCR");
});

it("a plan's stress lists an entity without a target", async () => {
  // B is drained to its SCR of 20, and then loses 8.
  const stresses = { Hit: { nav: { B: -8 } } };
  const model = modelOf([30, 90], [], {
    stresses,
    plan: { objective: "dividend", stresses: ["Hit"], targets: { A: 1.5 } },
  });
  const result = await plan(model, options);
  near(byId(result.stresses[0].others).B.after.ratio, 0.6, 1e-6);
  expect(codes(result)).toContain("short-under-stress");
  expect(headline(planView(result))).toContain("B stands at 60.0%");
});
