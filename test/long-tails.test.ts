// A tail too long to set aside is summed in stretches, on any threads.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { estimatorsFor } from "../src/engine/estimators.js";
import { UsualNav } from "../src/engine/rare-events.js";
import { run } from "../src/index.js";
import { average, byId, flat, near, normals, spread } from "./support/harness.js";

describe("a root at which every scenario ties", () => {
  // Three stretches of 32,768 rows and a short one.
  const count = 100_000;
  const draw = normals(5);
  const column = (mean) => Float64Array.from({ length: count }, () => mean + 10 * draw());
  const scenarios = { A: column(95), B: column(52) };
  const model = flat({ A: 100, B: 50 }, { rules: { defaults: { maxTransfer: 0, maxSupport: 0 } } });

  it.each(["ratio", "pathwise"])("has the mean of all scenarios as its tail, by %s", async (attribution) => {
    const [one, three] = await Promise.all([1, 3].map((threads) => run(model, { scenarios, threads, attribution })));
    expect(three).toEqual(one);
    const { A, B } = byId(one.nodes);
    near(A.smoothed.nav, average(scenarios.A), 1e-11);
    near(B.quantile.nav, average(scenarios.B), 1e-11);
    const binding = (field) => B.limits.find((limit) => limit.field === field).bindingInTail;
    near(binding("maxTransfer"), scenarios.B.filter((nav) => nav > 0).length / count, 1e-11);
  });
});

describe("the usual NAVs of several stretches", () => {
  const estimators = estimatorsFor(100_000, { confidence: 0.995, measure: "var", kernel: "harrell-davis" });
  const stretch = fc.array(fc.integer({ min: -500, max: 500 }), { maxLength: 30 });

  it("have the mean and deviation of all but the four lowest", () =>
    fc.assert(
      fc.property(fc.array(stretch, { minLength: 1, maxLength: 5 }), (stretches) => {
        const usual = stretches
          .flat()
          .sort((a, b) => a - b)
          .slice(4);
        fc.pre(usual.length > 1);
        const all = new UsualNav(estimators);
        for (const navs of stretches) {
          const part = new UsualNav(estimators);
          part.add(Float64Array.from(navs), new Float64Array(navs.length).fill(1));
          all.join(part);
        }
        near(all.mean, average(usual));
        near(all.deviation, spread(usual), 1e-5);
      }),
      { seed: 18 },
    ));
});
