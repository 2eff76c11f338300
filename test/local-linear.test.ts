import { describe, expect, it } from "vitest";
import { allocate } from "../src/index.js";
import { codes, flat, folderWith, groupcap, near, normals, sum } from "./support/harness.js";

const normal = { distribution: "normal", mean: 0, sd: 1 };
const rare = { distribution: "empirical", sample: [...Array(997).fill(0), 1, 1, 1] };
const by = ["local-linear", "euler"];
const values = (result, name = "local-linear") => result.parts.map(({ allocations }) => allocations[name]);
const pair = (A, B, x = normal) =>
  flat(
    { A: 0, B: 0 },
    { scenarios: { values: "loss", simulate: { count: 10_000 }, factors: { x, y: normal }, valuations: { A, B } } },
  );
const layer = pair("10*x - 50*abs(x - 2.576)", "50*abs(x - 2.576)");

describe("local-linear", () => {
  it("gives nothing to a catastrophe beyond the quantile: a total of 28.77 would need y = −7 beside it", async () => {
    const result = await allocate(pair("100*x", "10*y", rare), { by, repeat: 10 });
    near(values(result)[0], 0, 0.01);
    expect(codes(result)).not.toContain("parts-bend");
  });

  it("gives it its mean loss in the tail under TVaR, 100 · 0.003 / 0.005", async () => {
    near(values(await allocate(pair("100*x", "10*y", rare), { by, repeat: 20, measure: "tvar" }))[0], 60, 0.1);
  });

  it("is nearly unbiased beside a Pareto tail (0.90 by the quadrature in bench/estimators.js)", async () => {
    const pareto = { distribution: "pareto", shape: 2, scale: 1 };
    near(values(await allocate(pair("x - 1", "2*y", pareto), { by, repeat: 30 }))[1], 0.9, 0.12);
  });

  it.each([{}, { measure: "tvar" }, { capital: 8 }])("shares normal losses as 9 to 16 under %o", async (options) => {
    const result = await allocate(pair("3*x", "4*y"), { by, repeat: 20, ...options });
    near(values(result)[0] / result.capital, 9 / 25, 0.015);
    near(sum(values(result)), result.capital);
    expect(result.eulerFallbacks).toBe(0);
  });

  it("falls back to Euler at a kink, and says once in how many sets", async () => {
    const result = await allocate(layer, { by });
    expect(values(result)).toEqual(values(result, "euler"));
    const { stderr } = groupcap(
      "allocate m.json --by local-linear --repeat 3",
      folderWith({ "m.json": JSON.stringify(layer) })(),
    );
    expect(stderr.match(/gives Euler's allocation, in 3 of 3 sets/g)).toHaveLength(1);
  });

  it("adds up to a given capital when it falls back", async () => {
    const result = await allocate(layer, { by, capital: 26 });
    expect(codes(result)).toContain("parts-bend");
    near(sum(values(result)), 26);
  });

  it.each(["var", "tvar"])("does not depend on the order of tied rows, under %s", async (measure) => {
    const draw = normals(1);
    const column = () => Array.from({ length: 4000 }, () => Math.round(4 * draw()) / 10);
    const [A, B] = [column(), column()];
    const model = flat({ A: 0, B: 0 }, { scenarios: { values: "loss" } });
    const one = await allocate(model, { by, measure, scenarios: { A, B } });
    const other = await allocate(model, { by, measure, scenarios: { A: A.toReversed(), B: B.toReversed() } });
    expect(one.eulerFallbacks).toBe(0);
    near(values(one)[0], values(other)[0]);
  });
});
