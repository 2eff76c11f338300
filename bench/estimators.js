// The accuracy of the estimators, over 200 independent sets of 10,000 scenarios.
import { allocate } from "../dist/index.js";
import { fixed } from "./measure.js";

const SETS = 200;
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const normal = { distribution: "normal", mean: 0, sd: 1 };

function pair(valuations, factors, rules, simulate = { count: 10_000 }) {
  return {
    hierarchy: [{ id: "Group" }, { id: "A", parent: "Group", nav: 10 }, { id: "B", parent: "Group", nav: 10 }],
    rules,
    scenarios: { values: "loss", simulate, factors, valuations },
  };
}

async function localLinear(name, model, truths, options = {}) {
  const { parts, eulerFallbacks } = await allocate(model, { by: ["euler", "local-linear"], repeat: SETS, ...options });
  for (const [id, truth] of Object.entries(truths)) {
    const { allocations, deviations } = parts.find((part) => part.id === id);
    const error = (by) => Math.hypot(allocations[by] - truth, deviations[by]);
    const bias = (by) => fixed(allocations[by] - truth);
    console.log(
      `${name} ${id} (${fixed(truth)}): local-linear has ${fixed(error("local-linear") / error("euler"))} of Euler's error; bias ${bias("local-linear")} against ${bias("euler")}; falls back in ${eulerFallbacks} of ${SETS}`,
    );
  }
}

/** Against Euler's allocation on two million Sobol points. */
async function againstEuler(name, valuations, factors, options = {}) {
  const model = (simulate) => pair(valuations, factors, undefined, simulate);
  const { parts } = await allocate(model({ count: 2_097_152, sampler: "sobol" }), { by: ["euler"], ...options });
  await localLinear(name, model(), Object.fromEntries(parts.map((part) => [part.id, part.allocations.euler])), options);
}

/** E[part | total = VaR] for x − 1 and 2y, by quadrature over y. */
function paretoTruths() {
  const ys = Array.from({ length: 1001 }, (_, i) => (i - 500) / 100);
  const over = (f) => mean(ys.map((y) => f(y) * Math.exp((-y * y) / 2))) / mean(ys.map((y) => Math.exp((-y * y) / 2)));
  let q = 13;
  for (let step = 0; step < 50; step++) q *= Math.sqrt(over((y) => (q + 1 - 2 * y) ** -2) / 0.005);
  const B = over((y) => 2 * y * (q + 1 - 2 * y) ** -3) / over((y) => (q + 1 - 2 * y) ** -3);
  return { A: q - B, B };
}

/** The bias and error of local-linear on awkward losses, and how often it falls back there and on ordinary ones. */
async function bands() {
  const two = { x: normal, y: normal };
  const pareto = { x: { distribution: "pareto", shape: 2, scale: 1 }, y: normal };
  const rare = { x: { distribution: "empirical", sample: [...Array(997).fill(0), 1, 1, 1] }, y: normal };
  await localLinear("Pareto(2) beside a normal,", pair({ A: "x - 1", B: "2*y" }, pareto), paretoTruths());
  await againstEuler("A rare loss beyond the quantile,", { A: "100*x", B: "10*y" }, rare);
  await againstEuler("A rare loss across the quantile,", { A: "30*x", B: "10*y" }, rare);
  await againstEuler("A rare loss under TVaR,", { A: "100*x", B: "10*y" }, rare, { measure: "tvar" });
  const layer = { A: "10*min(x, 2.576) + 0.5*y", B: "10*max(x - 2.576, 0)" };
  await againstEuler("A layer that attaches at the quantile,", layer, two);
  const kink = { A: "10*x - 50*abs(x - 2.576) + y", B: "50*abs(x - 2.576) - y" };
  await againstEuler("A sharp kink at the quantile,", kink, two);
  for (const [name, valuations] of Object.entries({
    Normal: { A: "3*x", B: "4*y + x" },
    Lognormal: { A: "10*exp(0.3*x)", B: "5*exp(0.6*y)" },
    "Skewed lognormal": { A: "exp(x)", B: "5*exp(0.2*x + 0.3*y)" },
  }))
    for (const measure of ["var", "tvar"]) {
      const { eulerFallbacks } = await allocate(pair(valuations, two), { by: ["local-linear"], repeat: SETS, measure });
      console.log(`${name} parts, ${measure}: local-linear falls back in ${eulerFallbacks} of ${SETS}`);
    }
}

export default async function bench() {
  for (const name of ["harmless", "complex", "wide"]) {
    const model = `test/cases/kalberer/${name}.yaml`;
    const { parts } = await allocate(model, { by: ["main-factor"], sampler: "sobol", repeat: 100 });
    console.log(
      `${name}: main-factor with Sobol points gives ${parts.map(({ allocations, deviations }) => `${fixed(allocations["main-factor"])} ± ${fixed(deviations["main-factor"])}`).join(", ")}`,
    );
    await localLinear(
      name,
      model,
      Object.fromEntries(parts.slice(1).map(({ id, allocations }) => [id, allocations["main-factor"]])),
    );
  }
  await bands();
}
