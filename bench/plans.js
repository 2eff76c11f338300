// The plan's search against brute force, on small random groups.
import { plan } from "../dist/index.js";
import { fixed } from "./measure.js";
import { bruteForce, faultIn, judgeOf } from "./plan-brute-force.js";
import { planGroup } from "./plan-groups.js";

/** The share of a group's balance sheets within which two plans are as good. */
const SAME = 1e-4;

export default async function bench(_, { groups = 300 }) {
  const rows = [];
  for (let seed = 0; seed < groups; seed++) {
    const { model, options } = planGroup(seed);
    const [result, best] = [await plan(model, options), bruteForce(model, options)];
    const { size } = judgeOf(model, options);
    const found = result.feasible ? result.raise - result.dividend : Infinity;
    const fault = result.feasible ? faultIn(model, options, result) / size : 0;
    rows.push({ seed, found, best, fault, gap: found === best ? 0 : (found - best) / size, ...result });
  }
  const count = (name, test) => console.log(`${name.padEnd(56)} ${String(rows.filter(test).length).padStart(5)}`);
  count("groups", () => true);
  count("proved optimal", ({ optimal }) => optimal);
  count("no plan by either", ({ found, best }) => found === Infinity && best === Infinity);
  count("better than brute force", ({ gap }) => gap < -SAME);
  count("worse than brute force", ({ gap }) => gap > SAME && gap < Infinity);
  count("no plan, where brute force has one", ({ gap }) => gap === Infinity);
  count(
    "called optimal or impossible, and beaten",
    ({ gap, optimal, impossible }) => gap > SAME && (optimal || impossible),
  );
  count("breaks a target, a floor or a rule", ({ fault }) => fault > 1e-7);
  const [worst] = rows.filter(({ gap }) => gap < Infinity).sort((a, b) => b.gap - a.gap);
  console.log(
    `worst gap: ${fixed(100 * worst.gap)}% of the balance sheets, in group ${worst.seed} (${fixed(worst.found)} against ${fixed(worst.best)})`,
  );
}
