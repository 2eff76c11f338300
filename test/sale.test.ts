import fc from "fast-check";
import { expect, it } from "vitest";
import { run, whatif } from "../src/index.js";
import { codes, near } from "./support/harness.js";

const IDS = ["G", "S", "T", "O"];
const node = fc.constantFrom(...IDS);
const guarantee = fc
  .record({ from: node, to: node, trigger: fc.integer({ min: 0, max: 300 }) })
  .filter(({ from, to }) => from !== to);
const share = fc.constantFrom(1, 0.6);

/** A fully fungible group in three currencies, in which S owns T. */
function group(guarantees, [s, t, o] = [1, 1, 1]) {
  return {
    confidence: 0.5,
    currency: "EUR",
    fx: { USD: { base: 0.5 }, GBP: { base: 1.25 } },
    hierarchy: [
      { id: "G", nav: 200 },
      { id: "S", parent: "G", nav: 60, ownership: s, currency: "USD" },
      { id: "T", parent: "S", nav: 30, ownership: t, currency: "GBP" },
      { id: "O", parent: "G", nav: 100, ownership: o },
    ],
    instruments: guarantees.map((terms) => ({ type: "guarantee", ...terms })),
    scenarios: { values: "change" },
  };
}

async function ownFunds(model, written) {
  const scenarios = Object.fromEntries(IDS.map((id) => [id, [-5, 5]]));
  const [{ after }] = (await whatif(model, { scenarios, cases: { X: written } })).cases;
  return [(await run(model, { scenarios })).group.ownFunds, after.group.ownFunds];
}

it("a sale at NAV changes no own funds, whoever pays a guarantee and whatever share is held", async () => {
  await fc.assert(
    fc.asyncProperty(guarantee, fc.tuple(share, share, share), async (terms, shares) => {
      // A guarantee that stays would respond to the price, and could move value to outside owners.
      const sold = [terms.from, terms.to].some((id) => id === "S" || id === "T") ? "S" : "O";
      const [before, after] = await ownFunds(group([terms], shares), { sell: { [sold]: "nav" } });
      near(after, before);
    }),
    { seed: 1, numRuns: 60 },
  );
});

it("nor do sales, moves and fairly priced hedges in a wholly owned group with several guarantees", async () => {
  const written = fc.constantFrom(
    { sell: { S: "nav" } },
    { sell: { T: "nav", O: "nav" } },
    { move: { S: "O" } },
    { hedges: [{ id: "H", parent: "T", payoff: "20 + max(-S, 0)" }] },
  );
  await fc.assert(
    fc.asyncProperty(fc.array(guarantee, { maxLength: 4 }), written, async (guarantees, change) => {
      const [before, after] = await ownFunds(group(guarantees), change);
      near(after, before);
    }),
    { seed: 1, numRuns: 60 },
  );
});

it("a price equal to the NAV does the same: S is topped up from 60 to 100 dollars, and T is worth 75", async () => {
  const model = group([{ from: "G", to: "S", trigger: 100 }]);
  expect(await ownFunds(model, { sell: { S: 175 } })).toEqual([367.5, 367.5]);
});

it("stacked guarantees keep their order: H and then B pay C 100 each, so 500 + 50 + 200 + 100 stays 850", async () => {
  const stacked = (instruments, means) => ({
    confidence: 0.5,
    hierarchy: [
      { id: "G", nav: 500 },
      { id: "H", parent: "G", nav: means },
      { id: "B", parent: "G", nav: 300 },
      { id: "C", parent: "G", nav: -100 },
    ],
    rules: { nodes: { H: { maxTransfer: 50 } } },
    instruments: instruments.map(([from, to, trigger]) => ({ type: "guarantee", from, to, trigger })),
    scenarios: { values: "change" },
  });
  const sell = async (model, id = "B") => {
    const scenarios = { G: [-5, 5], H: [-5, 5], B: [-5, 5], C: [-5, 5] };
    const result = await whatif(model, { scenarios, cases: { X: { sell: { [id]: "nav" } } } });
    return [result.before.group.ownFunds, result.cases[0].after.group.ownFunds, codes(result)];
  };
  const first = ["H", "C", 0];
  expect((await sell(stacked([first, ["B", "C", 100]], 200))).slice(0, 2)).toEqual([850, 850]);
  // H has only 30 to pay with when its turn comes, and B tops it up to 120 afterwards: 500 + 50 + 180 − 70.
  expect((await sell(stacked([first, ["B", "H", 120]], 30))).slice(0, 2)).toEqual([660, 660]);
  // The price lets G pay more.
  expect((await sell(stacked([["G", "C", 1000]], 200)))[2]).toContain("guarantee-responds");
});
