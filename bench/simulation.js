// Scenarios from a Gaussian copula of 50 factors, valued for 200 leaves by quadratic proxies, against NumPy doing the same.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fixed, groupcap, python, race } from "./measure.js";
import { normalsFrom, treeModel } from "./workload.js";

const FACTORS = Array.from({ length: 50 }, (_, i) => `f${i}`);

/** Each leaf has a term for every factor, and for every square and product of the first `curved` of its own. */
function proxies(curved) {
  const normals = normalsFrom(2);
  return Object.fromEntries(
    Array.from({ length: 200 }, (_, leaf) => {
      const own = Array.from({ length: curved }, (_, k) => (7 * leaf + 3 * k) % 50).sort((a, b) => a - b);
      const terms = [...FACTORS, ...own.flatMap((a, k) => own.slice(k).map((b) => `f${a}*f${b}`))];
      const draws = normals(terms.length);
      return [
        `L${leaf}`,
        {
          1: 100,
          ...Object.fromEntries(
            terms.map((term, i) => [term, Number((i < 50 ? 1 + 3 * draws[i] : (2 * draws[i]) / curved).toFixed(4))]),
          ),
        },
      ];
    }),
  );
}

export default function bench(folder, { scenarios = 1_000_000 }) {
  for (const [name, curved] of [
    ["66 terms a leaf", 5],
    ["all 1,326 terms", 50],
  ]) {
    const model = join(folder, "model.json");
    const correlation = FACTORS.map((_, i) => FACTORS.map((__, j) => (i === j ? 1 : 0.25)));
    const factors = Object.fromEntries(FACTORS.map((factor) => [factor, { distribution: "normal", mean: 0, sd: 1 }]));
    writeFileSync(
      model,
      JSON.stringify({
        ...treeModel(200),
        scenarios: {
          simulate: { count: scenarios, seed: 1, copula: { correlation } },
          factors,
          proxies: proxies(curved),
        },
      }),
    );
    const [ours, numpy] = race([groupcap("run", model, "--format", "json"), python("numpy_simulation.py", model)], 1);
    const { scr, interval } = JSON.parse(ours.stdout).group;
    if (Math.abs(Number(numpy.stdout) - scr) > 2 * (interval[1] - interval[0]))
      throw new Error(`The SCRs are ${scr} and ${numpy.stdout}.`);
    console.log(
      `${name}: ${fixed(numpy.seconds / ours.seconds)} times as fast as NumPy (${fixed(ours.seconds)} s against ${fixed(numpy.seconds)} s), ${fixed(ours.megabytes, 0)} MB`,
    );
  }
}
