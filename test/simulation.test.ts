import { readFileSync } from "node:fs";
import { tableFromIPC } from "apache-arrow";
import { describe, expect, it } from "vitest";
import { check, fit as fitProxies, run, simulate } from "../src/index.js";
import { nearestCorrelation } from "../src/numerics/correlation.js";
import { normalQuantile } from "../src/numerics/normal.js";
import { directionsOf, SobolAxis } from "../src/scenarios/simulation/sobol.js";
import { average, byId, codes, flat, folderWith, near, normals, refusal, spread, sum } from "./support/harness.js";

const NORMAL = { distribution: "normal", mean: 0, sd: 1 };
const modelOf = (factors, simulate = {}, valuation = "0", more = {}) => ({
  hierarchy: [{ id: "A" }],
  scenarios: { simulate: { count: 40_000, ...simulate }, factors, valuations: { A: valuation }, ...more },
});

async function drawn(model, options = {}) {
  const out = folderWith()("s.arrow");
  await simulate(model, { out, ...options });
  const table = tableFromIPC(readFileSync(out));
  return Object.fromEntries(table.schema.fields.map(({ name }) => [name, [...table.getChild(name)]]));
}

function ranks(values) {
  const result = [];
  for (const [rank, row] of [...values.keys()].sort((a, b) => values[a] - values[b]).entries())
    result[row] = (rank + 0.5) / values.length;
  return result;
}
function correlation(x, y) {
  const [mx, my] = [average(x), average(y)];
  return sum(x.map((value, i) => (value - mx) * (y[i] - my))) / (x.length - 1) / spread(x) / spread(y);
}
const share = (values, test) => values.filter(test).length / values.length;
/** Four binomial standard errors. */
const nearShare = (actual, p, n = 40_000) => near(actual, p, 4 * Math.sqrt((p * (1 - p)) / n));

describe("marginals match their distribution functions, within four standard errors", () => {
  const cases = {
    normal: [
      { mean: 1, sd: 2 },
      [
        [1, 0.5],
        [1 - 2 * 2.5758293, 0.005],
      ],
    ],
    lognormal: [
      { meanlog: 1, sdlog: 0.5 },
      [
        [Math.E, 0.5],
        [Math.exp(1 + 0.5 * 1.959964), 0.975],
      ],
    ],
    t: [{ df: 2, location: 1, scale: 3 }, [-8, 0.3, 2].map((t) => [1 + 3 * t, 0.5 + t / (2 * Math.sqrt(2 + t * t))])],
    gamma: [{ shape: 2, rate: 4 }, [0.1, 2, 7].map((x) => [x / 4, 1 - Math.exp(-x) * (1 + x)])],
    uniform: [
      { min: -1, max: 3 },
      [
        [0, 0.25],
        [2.9, 0.975],
      ],
    ],
    pareto: [
      { shape: 3, scale: 2 },
      [
        [2.5, 1 - 0.8 ** 3],
        [10, 1 - 0.2 ** 3],
      ],
    ],
    empirical: [
      {
        percentiles: [
          [0, 0],
          [0.9, 1],
          [1, 11],
        ],
      },
      [
        [0.5, 0.45],
        [6, 0.95],
      ],
    ],
  };
  it.each([
    ["gaussian", undefined],
    ["t", 3],
  ])("under a %s copula", async (type, df) => {
    const factors = Object.fromEntries(
      Object.entries(cases).map(([distribution, [parameters]]) => [distribution, { distribution, ...parameters }]),
    );
    const columns = await drawn(
      modelOf(
        { ...factors, sample: { distribution: "empirical", sample: folderWith({ t: "x\n5\n1\n9\n5\n" })("t") } },
        { copula: { type, df } },
      ),
    );
    for (const [name, [, points]] of Object.entries(cases))
      for (const [x, p] of points)
        nearShare(
          share(columns[name], (value) => value <= x),
          p,
        );
    nearShare(
      share(columns.sample, (value) => value === 5),
      0.5,
    );
  });
});

describe("the copula", () => {
  const pair = (copula, count = 40_000) =>
    drawn(
      modelOf(
        { x: NORMAL, y: { distribution: "pareto", shape: 2, scale: 1 } },
        { count, copula: { correlation: [[1], [0.6, 1]], ...copula } },
      ),
    );

  it("gives Spearman's correlation: (6/π) asin(ρ/2), or the one asked for", async () => {
    for (const [rank, expected] of [
      [undefined, (6 / Math.PI) * Math.asin(0.3)],
      ["spearman", 0.6],
    ]) {
      const { x, y } = await pair({ rank }, 200_000);
      // The standard error is below 1/√n · 0.7 = 0.0016.
      near(correlation(ranks(x), ranks(y)), expected, 0.0064);
    }
  });

  it("gives Kendall's correlation under a t copula", async () => {
    const { x, y } = await pair({ type: "t", df: 4, rank: "kendall" });
    nearShare(
      share([...Array(20_000).keys()], (i) => (x[2 * i] - x[2 * i + 1]) * (y[2 * i] - y[2 * i + 1]) > 0),
      0.8,
      20_000,
    );
  });

  it("gives the t copula's tail dependence, 2 t₂(−√(2 (1 − ρ) / (1 + ρ))) at one degree of freedom", async () => {
    const { x, y } = await pair({ type: "t", df: 1 }, 400_000);
    const t = Math.sqrt((2 * 0.4) / 1.6);
    const worst = y.filter((_, i) => x[i] > 2.5758293);
    nearShare(
      share(worst, (value) => value > Math.sqrt(200)),
      1 - t / Math.sqrt(2 + t * t),
      2000,
    );
  });

  const three = (copula) => modelOf({ x: NORMAL, y: NORMAL, z: NORMAL }, { count: 2000, copula });

  it("may be singular", async () => {
    const { x, y, z } = await drawn(three({ correlation: [[1, 0, 0.6], [1, 0.8], [1]] }));
    for (const [i, value] of z.entries()) near(value, 0.6 * x[i] + 0.8 * y[i]);
  });

  it("may be a labelled triangle in another order", async () => {
    const file = folderWith({ t: ";Z;x;y\nz;1\nx;0,6;1\ny;0,8;0;1\n" })("t");
    expect(await drawn(three({ correlation: file }))).toEqual(
      await drawn(
        three({
          correlation: [
            [1, 0, 0.6],
            [0, 1, 0.8],
            [0.6, 0.8, 1],
          ],
        }),
      ),
    );
  });

  it("is refused when indefinite, also only after converting ranks, unless it is repaired", async () => {
    const correlation = [
      [1, 1, 0],
      [1, 1, 1],
      [0, 1, 1],
    ];
    expect(await refusal(check(three({ correlation })))).toMatch(/smallest eigenvalue is -0.4142/);
    expect(await refusal(check(three({ correlation: [[1, 0, 0.6], [1, 0.8], [1]], rank: "spearman" })))).toMatch(
      /once converted from spearman/,
    );
    expect((await check(three({ correlation, repair: "nearest" }))).warnings[0].message).toMatch(
      /largest change is 0.2393/,
    );
    // Higham (2002), section 4.
    const [[, a, b]] = nearestCorrelation(correlation);
    near(a, 0.7607, 5e-5);
    near(b, 0.1573, 5e-5);
  });

  it.each([
    [
      [
        [1, 0.5, 0],
        [0.4, 1, 0],
        [0, 0, 1],
      ],
      /0.5 on one side|0.4 on one side/,
    ],
    [[[1], [null, 1], [0, 0, 1]], /y and x is blank/],
    [[[1], [50, 1], [0, 0, 1]], /between -1 and 1/],
    [[[1]], /1 rows, but there are 3 factors/],
  ])("refuses %j", async (correlation, expected) => {
    expect(await refusal(check(three({ correlation })))).toMatch(expected);
  });
});

describe("a seed", () => {
  const model = (count) =>
    modelOf(
      { x: NORMAL, y: { distribution: "gamma", shape: 2, scale: 1 } },
      { count, seed: 7, copula: { type: "t", df: 5, correlation: [[1], [0.5, 1]] } },
      "x - y",
    );

  // These are no expected values but a promise: users reproduce last quarter from its seed. Never update them.
  it.each(["random", "sobol"])("gives the same %s scenarios in every release", async (sampler) => {
    const { x, y } = await drawn(model(5000), { sampler });
    await expect(
      `${[0, 1, 1024, 4999].map((row) => `${x[row].toPrecision(12)} ${y[row].toPrecision(12)}`).join("\n")}\n`,
    ).toMatchFileSnapshot(`released/seed-7-${sampler}.txt`);
  });

  it.each(["random", "sobol"])(
    "gives the same %s scenarios whatever the threads, blocks and count",
    async (sampler) => {
      const [one, two] = await Promise.all([1, 2].map((threads) => run(model(30_000), { threads, sampler })));
      expect(two).toEqual(one);
      // So many nodes halve the block.
      const wide = {
        ...model(30_000),
        hierarchy: [
          { id: "A", nav: one.group.ownFunds },
          ...Array.from({ length: 13_000 }, (_, i) => ({ id: `R${i}`, parent: "A", nav: 0, riskFree: true })),
        ],
      };
      expect((await run(wide, { sampler })).group).toEqual(one.group);
      expect((await drawn(model(1500), { sampler })).y).toEqual(
        (await drawn(model(9000), { sampler })).y.slice(0, 1500),
      );
    },
  );

  it("written out and read back gives the same result", async () => {
    const out = folderWith()("s.parquet");
    await simulate(model(5000), { out });
    expect((await run(model(5000), { scenarios: out })).group).toEqual((await run(model(5000))).group);
  });
});

describe("Sobol points", () => {
  it("are those of scipy.stats.qmc.Sobol before scrambling", () => {
    const point = (index) =>
      [0, 1, 2, 50, 1110].map((dimension) => new SobolAxis(directionsOf(dimension)).at(index) - 2 ** -33);
    expect([point(5), point(1000)]).toEqual([
      [0.875, 0.875, 0.125, 0.625, 0.375],
      [0.2197265625, 0.0966796875, 0.5185546875, 0.3525390625, 0.3701171875],
    ]);
  });

  it("put one point in each of 256 cells, for each of 1,000 factors", async () => {
    const factors = Object.fromEntries(
      Array.from({ length: 1000 }, (_, i) => [`u${i}`, { distribution: "uniform", min: 0, max: 256 }]),
    );
    const columns = await drawn(modelOf(factors, { count: 256, sampler: "sobol" }));
    expect(new Set(Object.keys(factors).map((name) => new Set(columns[name].map(Math.floor)).size))).toEqual(
      new Set([256]),
    );
  });
});

it("takes normal quantiles as scipy.stats.norm.ppf does", () => {
  for (const [u, z] of [
    [1e-300, -37.0470962993612],
    [1e-13, -7.348796102800677],
    [1e-6, -4.753424308822899],
    [0.005, -2.575829303548901],
    [0.0751, -1.4388253927525403],
    [0.3, -0.5244005127080409],
    [0.8, 0.8416212335729143],
    [0.93, 1.475791028179171],
  ])
    near(normalQuantile(u), z, 1e-14);
});

describe("factors from a file beside simulated ones", () => {
  const draw = normals(5);
  const id = Array.from({ length: 20_000 }, (_, i) => `E${i}`);
  const equity = id.map(() => Math.exp(draw()));
  const model = (more) =>
    modelOf({ lapse: NORMAL, equity: {} }, { count: undefined, copula: { correlation: [[1], [0.6, 1]], ...more } });

  it.each([
    ["random", {}],
    ["sobol", {}],
    ["random", { type: "t", df: 4 }],
  ])("keep the rows whole, in any order (%s, %j)", async (sampler, copula) => {
    const forward = await drawn(model(copula), { sampler, scenarios: { id, equity } });
    const backward = await drawn(model(copula), {
      sampler,
      scenarios: { id: id.toReversed(), equity: equity.toReversed() },
    });
    expect([forward.equity, backward.lapse.reverse()]).toEqual([equity, forward.lapse]);
    nearShare(
      share(forward.lapse, (x) => x < -1.959964),
      0.025,
      20_000,
    );
    // Kendall's tau is (2/π) asin ρ under both copulas.
    nearShare(
      share(
        [...Array(10_000).keys()],
        (i) => (equity[i] - equity[i + 10_000]) * (forward.lapse[i] - forward.lapse[i + 10_000]) > 0,
      ),
      0.5 + Math.asin(0.6) / Math.PI,
      10_000,
    );
  });
});

describe("a valuation", () => {
  const worked = async (formula) =>
    (
      await run(
        {
          confidence: 0.5,
          hierarchy: [{ id: "A" }],
          scenarios: { factors: { x: { base: 3 }, y: { base: 2 } }, valuations: { A: formula } },
        },
        { scenarios: { x: [3, -1], y: [2, 2] } },
      )
    ).group.ownFunds;

  it.each([
    ["-x^2", -9],
    ["(-x)^2", 9],
    ["2^x^y", 512],
    ["y^-x", 0.125],
    ["x - y - 1", 0],
    ["12 / x / y", 2],
    ["2*x**2*y - -1", 37],
    ["(x + 1)*(y - 4)*2", -16],
    ["x^4 - x^5/x", 0],
    ["min(x, y, 1.5e0) + max(-x, -y*max(x, y))", -1.5],
    ["abs(y - x) + sqrt(8*y) + log(exp(x))", 8],
    ["normcdf(norminv(0.3)) + normpdf(0)", 0.3 + 1 / Math.sqrt(2 * Math.PI)],
    ["bsCall(42, 40, 0.1, 0.2, 0.5) - bsPut(42, 40, 0.1, 0.2, 0.5)", 42 - 40 * Math.exp(-0.05)],
    ["bsPut(y, 5, 0, 0, 1)", 3],
    [Array(5000).fill("x").join(" + "), 15_000],
  ])("is worked as by hand: %#", async (formula, expected) => near(await worked(formula), expected, 1e-13));

  it("prices Hull's textbook options at 4.76 and 0.81", async () => {
    expect(
      [await worked("bsCall(42, 40, 0.1, 0.2, 0.5)"), await worked("bsPut(42, 40, 0.1, 0.2, 0.5)")].map((x) =>
        x.toFixed(2),
      ),
    ).toEqual(["4.76", "0.81"]);
  });

  it.each([
    ["1 + (2*xx)", /unknown name "xx" at position 8. Did you mean x\?/],
    ["constructor(1)", /unknown function "constructor" at position 1/],
    ["x.constructor", /"\." at position 2/],
    ["x[0]", /"\[" at position 2/],
    ["x > 1", /">" at position 3/],
    ["2 x", /lacks an operator/],
    ["max(x -y)", /1 arguments/],
    ["1,5*x", /decimal mark/],
    ["(1 + x", /cannot be read at position 7/],
    ["bsPut(x, 1)", /spot, strike, rate/],
    [`${"(".repeat(20_000)}x${")".repeat(20_000)}`, /more than 100 levels/],
    ["x+".repeat(60_000), /longer than the limit/],
    ["max(log(x), 0)", /A is NaN in scenario "2", where x = -1/],
  ])("is refused: %#", async (formula, expected) => expect(await refusal(worked(formula))).toMatch(expected));
});

describe("the biting scenario", () => {
  it("equals the smoothed one when valuations are linear, also beside columns", async () => {
    const draw = normals(2);
    const model = flat(
      { A: undefined, B: undefined, C: 30 },
      {
        rules: { nodes: { A: { profitShare: 0.5, lossShare: 0.5 } } },
        scenarios: {
          simulate: { copula: { correlation: [[1], [0.3, 1]] } },
          factors: { x: NORMAL, y: { distribution: "lognormal", meanlog: 0, sdlog: 0.4 } },
          valuations: { A: "50 + 10*x - 4*y", B: "20 - 9*y" },
        },
      },
    );
    const { nodes, bitingScenario } = await run(model, {
      scenarios: { C: Array.from({ length: 5000 }, () => 30 + 5 * draw()) },
    });
    for (const node of nodes) near(node.biting.attributed, node.smoothed.attributed);
    const { x } = byId(bitingScenario.factors);
    near(normalQuantile(x.percentile), x.value, 1e-7);
    expect([bitingScenario.basis, byId(nodes).A.nav]).toEqual(["both", 46]);
  });

  it("is said to be far when losses come from both tails, and can be written out", async () => {
    const bitingOut = folderWith()("b.csv");
    expect(codes(await run(modelOf({ x: NORMAL }, {}, "10 - x^2"), { bitingOut }))).toContain("biting-far");
    expect(readFileSync(bitingOut, "utf8")).toMatch(/^factor,value,base,percentile\nx,/);
  });
});

it.each([
  ["nav", "100 + 10*x^2"],
  ["loss", "10 - 10*x^2"],
])("moves the base case and every scenario by a stress (values: %s)", async (values, A) => {
  const model = flat(
    { A: 110 },
    {
      confidence: 0.5,
      rules: { nodes: { A: { taxRate: 0.5 } } },
      scenarios: { values, factors: { x: { base: 1 } }, valuations: { A } },
      stresses: { up: { set: { x: 3 } }, fine: { shift: { x: 2 }, nav: { Group: -40 } } },
    },
  );
  const { stresses } = await run(model, { method: "quantile", scenarios: { x: [0, 2] } });
  // x goes from 1 to 3, and in the worst scenario from 0 to 2: 190 against 140, and tax takes half of the loss.
  expect(stresses).toEqual([
    { id: "up", ownFunds: 190, scr: 25, surplus: 165, ratio: 7.6, ownFundsAsScenario: 150 },
    { id: "fine", ownFunds: 150, scr: 25, surplus: 125, ratio: 6, ownFundsAsScenario: 110 },
  ]);
});

describe("fit", () => {
  const draw = normals(12);
  const column = (make) => Array.from({ length: 4000 }, make);
  const [x, y, idle] = [column(() => 1 + 0.3 * draw()), column(() => 0.02 * draw()), column(draw)];

  it("recovers a known polynomial from noisy points, in a form that a model reads", async () => {
    const out = folderWith()("p.csv");
    const {
      proxies: [{ terms, outOfSample }],
    } = await fitProxies(
      { x, y, idle, A: column((_, i) => 100 + 30 * x[i] - 12 * x[i] ** 2 + 400 * x[i] * y[i] + 0.5 * draw()) },
      { out },
    );
    expect(terms.map(({ term }) => term)).toEqual(["1", "x", "x^2", "x*y"]);
    for (const [i, expected] of [100, 30, -12, 400].entries()) near(terms[i].coefficient, expected, 0.02);
    near(outOfSample.rootMeanSquare, 0.5, 0.05);
    const { group } = await run(
      { hierarchy: [{ id: "A" }], scenarios: { factors: { x: { base: 1 }, y: { base: 0.01 } }, proxies: out } },
      { scenarios: { x, y } },
    );
    near(group.ownFunds, 122, 0.001);
  });

  it("keeps its digits for a factor far from zero, and finds a term without a linear part", async () => {
    const {
      proxies: [{ terms, outOfSample }],
    } = await fitProxies({ index: idle.map((z) => 1e6 + z), y, A: column((_, i) => idle[i] ** 2) }, { nodes: ["A"] });
    expect(terms.at(-1).term).toBe("(index-1000000)^2");
    expect(outOfSample.largest).toBeLessThan(1e-7);
  });
});
