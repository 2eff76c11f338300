// The accuracy of the estimators, over 200 independent sets of 10,000 scenarios.
import { allocate, run } from "../dist/index.js";
import { fixed } from "./measure.js";

const SETS = 200;
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const deviation = (values, centre = mean(values)) =>
  Math.sqrt(mean(values.map((x) => (x - centre) ** 2)) * (values.length / (values.length - 1)));
const normal = { distribution: "normal", mean: 0, sd: 1 };

function pair(valuations, factors, rules, simulate = { count: 10_000 }) {
  return {
    hierarchy: [{ id: "Group" }, { id: "A", parent: "Group", nav: 10 }, { id: "B", parent: "Group", nav: 10 }],
    rules,
    scenarios: { values: "loss", simulate, factors, valuations },
  };
}

async function standardErrors(name, rules) {
  const model = (simulate) => pair({ A: "3*x", B: "4*y + x" }, { x: normal, y: normal }, rules, simulate);
  const truth = (await run(model({ count: 2 ** 22, sampler: "sobol" }))).group.scr;
  const results = [];
  for (let seed = 1; seed <= SETS; seed++) results.push(await run(model(), { seed }));
  const ratios = [0, 1, 2].map(
    (i) =>
      mean(results.map(({ nodes }) => nodes[i].smoothed.standardError)) /
      deviation(results.map(({ nodes }) => nodes[i].smoothed.attributed)),
  );
  const covered = mean(results.map(({ group: { interval } }) => Number(interval[0] <= truth && truth <= interval[1])));
  console.log(
    `${name}: reported error over true deviation ${ratios.map((ratio) => fixed(ratio)).join(", ")}; the interval covers ${fixed(100 * covered, 1)}%`,
  );
}

async function localLinear(name, model, truths) {
  const { parts } = await allocate(model, { by: ["euler", "local-linear"], repeat: SETS });
  for (const [id, truth] of Object.entries(truths)) {
    const { allocations, deviations } = parts.find((part) => part.id === id);
    const error = (by) => Math.hypot(allocations[by] - truth, deviations[by]);
    const bias = (by) => `${fixed(100 * (allocations[by] / truth - 1), 1)}%`;
    console.log(
      `${name} ${id}: local-linear has ${fixed(error("local-linear") / error("euler"))} of Harrell-Davis's error; bias ${bias("local-linear")} against ${bias("euler")}`,
    );
  }
}

export default async function bench() {
  await standardErrors("No rules");
  await standardErrors("Binding rules", {
    nodes: { A: { maxTransfer: 8 }, B: { maxSupport: 0, taxRate: 0.2, maxTaxRelief: 1 } },
  });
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
  const heavy = (simulate) =>
    pair(
      { A: "x - 1", B: "2*y" },
      { x: { distribution: "pareto", shape: 2, scale: 1 }, y: normal },
      undefined,
      simulate,
    );
  const { parts } = await allocate(heavy({ count: 2 ** 22, sampler: "sobol" }), { by: ["euler"] });
  await localLinear(
    "Pareto(2) beside a normal,",
    heavy(),
    Object.fromEntries(parts.map(({ id, allocations }) => [id, allocations.euler])),
  );
}
