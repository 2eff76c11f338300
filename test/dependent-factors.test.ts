import { expect, it } from "vitest";
import { factors } from "../src/index.js";
import { byId, codes, folderWith, groupcap, near } from "./support/harness.js";

const normal = { distribution: "normal", mean: 0, sd: 1 };
const model = (r, rest = { type: "gaussian" }) => ({
  hierarchy: [{ id: "G" }],
  scenarios: {
    simulate: {
      count: 2000,
      copula: {
        ...rest,
        correlation: [
          [1, r],
          [r, 1],
        ],
      },
    },
    factors: { x: normal, z: normal },
    valuations: { G: "500 - 40*x" },
  },
});

it.each([
  ["correlated factors", model(0.7), true],
  ["a t copula", model(0, { type: "t", df: 4 }), true],
  ["independent factors", model(0), false],
])("hoeffding warns only of dependence: %s", async (_, given, expected) => {
  expect(codes(await factors(given, { decomposition: "hoeffding" })).includes("dependent-factors")).toBe(expected);
});

it("only switch-off calls a marginal a saving, and there a factor in no valuation saves 0", async () => {
  const result = await factors(model(0.7));
  near(byId(result.parts).z.allocations.marginal, 0);
  expect(codes(result)).not.toContain("dependent-factors");
  const at = folderWith({ "m.json": JSON.stringify(model(0.7)) });
  expect(groupcap("factors m.json", at()).stdout).toContain("capital saved");
  expect(groupcap("factors m.json --decomposition hoeffding", at()).stdout).not.toContain("capital saved");
});
