import fc from "fast-check";
import { expect, it } from "vitest";
import { breach } from "../src/index.js";
import { near, sum } from "./support/harness.js";
import { legalGroups } from "./support/statements.js";

const runs = { numRuns: Number(process.env.RUNS ?? 25) };

it("a higher cap never raises beyondTransfers, and the chances are in order", async () => {
  const caps = fc.tuple(fc.nat(), fc.nat(30), fc.nat(60));
  await fc.assert(
    fc.asyncProperty(legalGroups, caps, async ({ model, scenarios }, [pick, cap, rise]) => {
      // A cap inside an entity changes that entity's own funds and SCR, so only those of entities are raised.
      const ids = Object.keys(model.solvency.entities);
      const id = ids[pick % ids.length];
      const at = (value) =>
        breach(model, { scenarios, set: { [`${id}.schedule`]: "none", [`${id}.maxTransfer`]: value } });
      const [low, high] = [await at(cap), await at(cap + rise)];
      expect(high.beyondTransfers).toBeLessThanOrEqual(low.beyondTransfers);
      expect(low.beyondTransfers).toBeLessThanOrEqual(low.beyondCash);
      expect(low.beyondCash).toBeLessThanOrEqual(low.call.probability);
      near(sum(low.entities.map(({ meanNeed }) => meanNeed)), low.call.mean);
    }),
    runs,
  );
});

it("a stress at its reverse multiple gives 100%, and less of it breaks nothing", async () => {
  const shocks = fc.tuple(fc.nat(), fc.integer({ min: 1, max: 400 }));
  let found = 0;
  await fc.assert(
    fc.asyncProperty(legalGroups, shocks, async ({ model, scenarios }, [pick, shock]) => {
      const nodes = model.hierarchy.filter(({ id }) => id !== "Notes");
      const { id } = nodes[pick % nodes.length];
      // Few random groups are sound as they are drawn.
      const set = Object.fromEntries(nodes.map((node) => [`${node.id}.nav`, 900]));
      const under = async (...multiples) => {
        const stresses = Object.fromEntries(multiples.map((m) => [`x${m}`, { nav: { [id]: -m * shock } }]));
        return (await breach({ ...model, stresses }, { scenarios, set })).stresses;
      };
      const { multiple, first, view } = (await under(1))[0].reverse;
      if (!multiple) return;
      found++;
      const [at, before] = await under(multiple, 0.9 * multiple);
      const cover =
        view === "solo" ? at.entities.find((one) => one.id === first) : at[view === "economic" ? "group" : view];
      near(cover.eligibleOwnFunds ?? cover.ownFunds, Math.max(cover.scr, 0), 1e-5);
      for (const { ratio } of [before.group, before.method1, ...before.entities]) expect(ratio ?? 2).toBeGreaterThan(1);
    }),
    { numRuns: Math.ceil(runs.numRuns / 3) },
  );
  expect(found).toBeGreaterThan(0);
});
