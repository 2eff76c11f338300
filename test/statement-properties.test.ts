import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { run, solvency } from "../src/index.js";
import { byId, near, sum } from "./support/harness.js";
import { cellsIn, legalGroups } from "./support/statements.js";

const methodsOf = ({ method1, method2, combination }) => [method1, method2, ...(combination ? [combination] : [])];
const stepsOf = (lines) => sum(lines.filter(({ total }) => !total).map(({ amount }) => amount));
const withEntities = (model, entities) => ({
  ...model,
  solvency: { ...model.solvency, entities: { ...model.solvency.entities, ...entities } },
});

describe("on random groups", () => {
  it("every bridge adds up, from the figures of run to those of the templates", () =>
    fc.assert(
      fc.asyncProperty(legalGroups, async ({ model, scenarios }) => {
        const result = await solvency(model, { scenarios });
        const { group } = await run(model, { scenarios });
        const { method1, combination, reconciliation } = result;
        for (const { ownFundsBridge, scrBridge, eligibleOwnFunds, scr, tiers } of methodsOf(result)) {
          near(stepsOf(ownFundsBridge), eligibleOwnFunds);
          near(sum(Object.values(tiers)), eligibleOwnFunds);
          if (scrBridge) near(stepsOf(scrBridge), scr);
          // A limit or a deduction never adds anything.
          for (const id of ["nonAvailable", "tier2", "tier3"])
            expect(byId(ownFundsBridge)[id].amount).toBeLessThan(1e-9);
        }
        near(group.ownFunds + stepsOf(reconciliation.ownFunds.slice(1)), method1.eligibleOwnFunds);
        near(group.scr + stepsOf(reconciliation.scr.slice(1)), method1.scr);
        const filed = cellsIn(result, "S.23.01.04");
        near(filed["R0660 C0010"], (combination ?? method1).eligibleOwnFunds);
        near(filed["R0680 C0010"], (combination ?? method1).scr);
      }),
    ));

  it("a higher reported SCR never lowers the group's", () =>
    fc.assert(
      fc.asyncProperty(legalGroups, fc.nat(), fc.nat(200), async ({ model, scenarios }, pick, rise) => {
        const reported = Object.entries(model.solvency.entities).filter(([, { scr }]) => scr !== undefined);
        const [id, entity] = reported[pick % reported.length];
        const raised = withEntities(model, { [id]: { ...entity, scr: entity.scr + rise } });
        const [before, after] = await Promise.all([model, raised].map((one) => solvency(one, { scenarios })));
        for (const [k, { scr }] of methodsOf(after).entries())
          expect(scr).toBeGreaterThan(methodsOf(before)[k].scr - 1e-9);
      }),
    ));

  it("adding a bank changes neither the floor nor its cover, and widens no tier limit", () =>
    fc.assert(
      fc.asyncProperty(legalGroups, fc.nat(500), fc.nat(500), async ({ model, scenarios }, nav, scr) => {
        const hierarchy = [...model.hierarchy, { id: "Bank", parent: "N0", nav, riskFree: true }];
        const banked = withEntities({ ...model, hierarchy }, { Bank: { scr, mcr: 30, treatment: "sectoral" } });
        const [before, after] = await Promise.all([model, banked].map((one) => solvency(one, { scenarios })));
        for (const [k, { floor = 0, eligibleForFloor = 0, eligibleOwnFunds }] of methodsOf(before).entries()) {
          const now = methodsOf(after)[k];
          near(now.floor ?? 0, floor);
          near(now.eligibleForFloor ?? 0, eligibleForFloor);
          near(now.eligibleOwnFunds, eligibleOwnFunds + nav);
        }
      }),
    ));

  it("the line on the other rules is the statement under those rules", () =>
    fc.assert(
      fc.asyncProperty(legalGroups, async ({ model, scenarios }) => {
        const { rules, ...figures } = (await solvency(model, { scenarios })).otherRules;
        const other = await solvency(model, { scenarios, rules });
        expect(rules).not.toBe(model.solvency.rules);
        expect(other.combination ?? other.method1).toMatchObject(figures);
      }),
    ));
});
