import { describe, expect, it } from "vitest";
import { withStudy } from "../src/api/load.js";
import { withModel } from "../src/engine/study.js";
import { entityPositions } from "../src/entities/solo.js";
import { plan, solvency } from "../src/index.js";
import { InputFiles } from "../src/io/input-files.js";
import { withChanges } from "../src/model/changes.js";
import { NODE_HOST } from "../src/node/host.js";
import { measure } from "../src/solvency/measure.js";
import { coverOf, methodsOf } from "../src/solvency/methods.js";
import { RULE_SETS } from "../src/solvency/rule-sets.js";
import { about, byId } from "./support/harness.js";
import { statementOf } from "./support/statements.js";

const EXAMPLE = "examples/international.yaml";

it("the holding's cash is what is positive, risk-free, and in or below no insurer or bank", async () => {
  const { cash } = await statementOf(
    {
      Debt: [-50],
      Shares: [1000, 10],
      H: [40, null, { currency: "USD" }],
      A: [100, 10, { parent: "H", currency: "EUR" }],
      Deposits: [200, null, { parent: "A" }],
      Below: [400, null, { parent: "A" }],
      Bank: [800],
    },
    { entities: { H: { holding: true }, A: {}, Below: { holding: true }, Bank: { treatment: "sectoral" } } },
    { root: { nav: 5, riskFree: true }, currency: "EUR", fx: { USD: { base: 0.5 } } },
  );
  expect(cash).toBe(5 + 20);
});

it("changed groups that are measured together have the figures of their own statements", async () => {
  const cases = [{}, { "Savings.nav": 700, "Notes.nav": -50 }, { "Health.ownership": 0.6, "GeneralQS.share": 0.5 }];
  const statements = await Promise.all(cases.map((set) => solvency(EXAMPLE, { set })));
  await withStudy(EXAMPLE, {}, new InputFiles(NODE_HOST), async ({ study, scanThreads }) => {
    const { model } = study.group;
    const groups = cases.map((set) => withModel(study, withChanges(model, set)).group);
    const measurements = await measure(study, groups, scanThreads, "totals");
    for (const [k, positions] of (await entityPositions(study, groups, scanThreads.variants)).entries()) {
      const { method1, entities } = statements[k];
      expect(method1).toMatchObject(
        about(coverOf(methodsOf(measurements[k], model.solvency, RULE_SETS[2016]).method1)),
      );
      expect(positions.slice(0, -1)).toMatchObject(about(entities.map(({ id, scr, ratio }) => ({ id, scr, ratio }))));
    }
  });
});

describe("a plan", () => {
  // By hand: with four scenarios at 75%, an SCR is the worst loss.
  const model = {
    confidence: 0.75,
    hierarchy: [
      { id: "Group" },
      { id: "A", parent: "Group", nav: 200 },
      { id: "B", parent: "A", nav: 100 },
      { id: "Small", parent: "Group", nav: 70, riskFree: true },
    ],
    scenarios: { values: "loss" },
    solvency: { entities: { A: { tier2: 80 }, B: {}, Small: { scr: 60 } } },
    plan: { targets: { A: 1.5, B: 1.5, Small: 1.5 } },
  };
  const options = { method: "quantile", scenarios: { A: [100, 0, 0, 0], B: [20, 40, 0, 0] } };

  it("gives each legal entity the statement's ratio, before and after", async () => {
    const { legalEntities, set } = await plan(model, options);
    for (const [when, changes] of [
      ["before", {}],
      ["after", set],
    ]) {
      const { entities } = await solvency(model, { ...options, set: changes });
      expect(legalEntities.map((one) => one[when].ratio)).toEqual(about(entities.map(({ ratio }) => ratio)));
    }
    expect(legalEntities[0].before.ratio).toBe((120 + 50) / 100);
  });

  it("holds a target against the reported SCR", async () => {
    const { A, Small } = byId((await plan(model, options)).entities);
    expect([A.before.ratio, Small.before.ratio, Small.after.nav]).toEqual(about([300 / 120, 70 / 60, 90]));
  });
});
