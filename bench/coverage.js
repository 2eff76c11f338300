// How often intervals and standard errors cover the truth, and how often each warning about the tail is wrong.
// The truth is that of 2^22 Sobol points. docs/sampling-error.md records the figures.
import { readdirSync } from "node:fs";
import { allocate, run } from "../dist/index.js";
import { fixed } from "./measure.js";

const SETS = { 1000: 400, 10000: 400, 100000: 100 };
const ALLOCATION_SETS = 200;
const EXAMPLE_SETS = 20;
const CODES = ["smoothed-far", "heavy-tail", "few-tail-events"];

const normal = { distribution: "normal", mean: 0, sd: 1 };
const lognormal = { distribution: "lognormal", meanlog: 0, sdlog: 0.6 };
const student = { distribution: "t", df: 5 };
const uniform = { distribution: "uniform", min: 0, max: 1 };
const pareto = (shape) => ({ distribution: "pareto", shape, scale: 1 });
const event = (chance, from, to) => ({
  distribution: "empirical",
  percentiles: [
    [0, 0],
    [1 - chance, 0],
    [1 - chance + 1e-9, from],
    [1, to],
  ],
});

/** A group of two: A loses `loss`, a formula in x and in a normal z, and B an independent y. */
const pair =
  (x, { y = normal, loss = "x", rules } = {}) =>
  (simulate) => ({
    hierarchy: [{ id: "Group" }, { id: "A", parent: "Group", nav: 4 }, { id: "B", parent: "Group", nav: 4 }],
    rules,
    scenarios: { values: "loss", simulate, factors: { x, y, z: normal }, valuations: { A: loss, B: "y" } },
  });
const rules = { nodes: { A: { maxTransfer: 3, taxRate: 0.25, maxTaxRelief: 0.6 }, B: { maxSupport: 0 } } };
/** Normal losses of Life and Motor, with Motor under a holding and a risk-free reinsurer beside them. */
const structured = (rest) => (simulate) => ({
  hierarchy: [
    { id: "Group" },
    { id: "Life", parent: "Group", nav: 500 },
    { id: "H", parent: "Group" },
    { id: "Motor", parent: "H", nav: 300 },
    { id: "Re", parent: "Group", nav: 200, riskFree: true },
  ],
  scenarios: {
    values: "loss",
    simulate,
    factors: { x: normal, y: normal },
    valuations: { Life: "60*x", Motor: "20*y" },
  },
  ...rest,
});
/** A small Pareto loss of shape 0.9 beside a large normal one. It is made from a uniform factor, as if from a file. */
const hiddenPareto = pair(uniform, { loss: "0.00055 * x^(-1/0.9)" });
const ORDINARY = {
  normal: pair(normal),
  lognormal: pair(lognormal, { y: lognormal }),
  "t(5)": pair(student, { y: student }),
  "normal, caps and tax": pair(normal, { rules }),
  "lognormal, caps and tax": pair(lognormal, { y: lognormal, rules }),
  "t(5), caps and tax": pair(student, { y: student, rules }),
  "a cap under a holding": structured({ rules: { nodes: { Motor: { maxTransfer: 260 } } } }),
  "an internal stop loss": structured({
    instruments: [{ type: "stopLoss", from: "Re", to: "Motor", attachment: 40, limit: 60 }],
  }),
};
const rareEvent = pair(event(0.001, 2, 6));

const share = (list, test) =>
  list.length === 0 ? "n/a" : `${fixed((100 * list.filter(test).length) / list.length, 1)}%`;
const warns = (code) => (result) => result.warnings.some((warning) => warning.code === code);
const silent = (code) => (result) => !warns(code)(result);
const truthOf = (model, options) => run(model({ count: 2 ** 22, sampler: "sobol" }), options);
const row = (...cells) => console.log(cells.join(" | "));

async function setsOf(model, sets, options) {
  const results = [];
  for (let seed = 1; seed <= sets; seed++) results.push(await run(model, { ...options, seed }));
  return results;
}
const sampled = (model, count, options) => setsOf(model({ count }), SETS[count], options);

/** Whether A's share lies within 1.96 standard errors of the truth. */
const shareCovers =
  (truth) =>
  ({ nodes: [, { smoothed }] }) =>
    Math.abs(smoothed.attributed - truth.nodes[1].smoothed.attributed) <= 1.96 * smoothed.standardError;

async function cover() {
  row("Loss", "VaR interval", "VaR share (error given)", "TVaR interval", "TVaR share (error given)");
  const models = {
    normal: pair(normal),
    lognormal: pair(lognormal),
    "Pareto(2)": pair(pareto(2)),
    "rare event": rareEvent,
  };
  for (const [name, model] of Object.entries(models)) {
    const cells = [];
    for (const measure of ["var", "tvar"]) {
      const truth = await truthOf(model, { measure });
      const results = await setsOf(model({ count: 10_000 }), 1000, { measure });
      const given = ({ nodes }) => nodes[1].smoothed.standardError !== null;
      cells.push(
        share(results, ({ group: { interval } }) => interval[0] <= truth.group.scr && truth.group.scr <= interval[1]),
        `${share(results.filter(given), shareCovers(truth))} (${share(results, given)})`,
      );
    }
    row(name, ...cells);
  }
}

async function falseAlarms() {
  row("Raised on an ordinary group, at 1,000 / 10,000 / 100,000 scenarios", ...CODES);
  for (const [name, model] of Object.entries(ORDINARY)) {
    const bySize = [];
    for (const count of Object.keys(SETS).map(Number))
      bySize.push([...(await sampled(model, count)), ...(await sampled(model, count, { measure: "tvar" }))]);
    // Nothing is smoothed under TVaR, so those runs would flatter the first warning.
    const judged = (results, code) => results.filter(({ measure }) => code !== "smoothed-far" || measure === "var");
    row(name, ...CODES.map((code) => bySize.map((results) => share(judged(results, code), warns(code))).join(" / ")));
  }
  for (const [name, model] of Object.entries(ORDINARY)) {
    const results = [];
    for (let seed = 1; seed <= ALLOCATION_SETS; seed++) results.push(await allocate(model({ count: 10_000, seed })));
    row(`${name}, allocated`, ...CODES.map((code) => share(results, warns(code))));
  }
  const examples = [];
  for (const file of readdirSync("examples", { recursive: true }).sort()) {
    if (!file.endsWith(".yaml") || file.endsWith("-cases.yaml")) continue;
    const own = await run(`examples/${file}`);
    const results = [own, ...(own.simulation ? await setsOf(`examples/${file}`, EXAMPLE_SETS) : [])];
    if (CODES.some((code) => results.some(warns(code)))) row(file, ...CODES.map((code) => share(results, warns(code))));
    examples.push(...results);
  }
  row(`all examples, ${examples.length} runs`, ...CODES.map((code) => share(examples, warns(code))));
}

async function misses() {
  row("Warning", "Loss", "Sets that need it", "Missed");
  const report = (code, name, needy) => row(code, name, needy.length, share(needy, silent(code)));
  for (const chance of [0.0035, 0.005]) {
    const results = await sampled(pair(event(chance, 50, 150)), 10_000);
    const isOff = ({ nodes: [{ smoothed, quantile }] }) => Math.abs(smoothed.scr / quantile.scr - 1) > 0.25;
    report("smoothed-far", `an event of 50 to 150, chance ${chance}`, results.filter(isOff));
  }
  // A declared Pareto factor is always found, so these hide their law, and the scenarios must show it.
  for (const shape of [0.8, 1.5, 2])
    report("heavy-tail", `Pareto(${shape})`, await sampled(pair(uniform, { loss: `x^(-1/${shape})` }), 10_000));
  report("heavy-tail", "a small Pareto(0.9) part", await sampled(hiddenPareto, 10_000));
  const rare = {
    "rare event": rareEvent,
    "rare event and small claims": pair(event(0.001, 2, 6), { loss: "x + 0.1*z" }),
  };
  for (const [name, model] of Object.entries(rare)) {
    const [truth, results] = [await truthOf(model), await sampled(model, 10_000)];
    const isNeedy = (result) => result.nodes[1].smoothed.standardError === null || !shareCovers(truth)(result);
    report("few-tail-events", name, results.filter(isNeedy));
  }
}

export default async function bench() {
  await cover();
  await falseAlarms();
  await misses();
}
