import type { Group } from "../../engine/group.js";
import { normalCdf, normalDensity, normalQuantile } from "../../numerics/normal.js";
import { tolerance } from "../../numerics/ranking.js";
import { Bracket } from "../../numerics/roots.js";
import { total } from "../../numerics/statistics.js";
import type { Cut } from "../parts.js";
import { type Answer, NoAnswer } from "../portfolio.js";
import type { Line } from "./line.js";
import { REACH, type Stretch, stretchesOf } from "./stretches.js";

/** Where the loss equals a capital, with the weight of each root: its density over |∂S/∂z|. */
interface Roots {
  rows: number[];
  positions: number[];
  weights: number[];
  /** P(S > capital), summed over the scenarios. */
  beyond: number;
}

const DELTA = 1e-5;
const cdf = (position: number): number => (Math.abs(position) === REACH ? Number(position > 0) : normalCdf(position));

function rootsAt(line: Line, stretches: readonly Stretch[], capital: number): Roots {
  let beyond = 0;
  const crossing: Stretch[] = [];
  for (const stretch of stretches) {
    if (stretch.atFrom > capital !== stretch.atTo > capital) crossing.push(stretch);
    else if (stretch.atFrom > capital) beyond += cdf(stretch.to) - cdf(stretch.from);
  }
  const searches = crossing.map(({ row, from, to, atFrom, atTo }) => ({
    row,
    bracket: new Bracket(from, to, atFrom - capital, atTo - capital),
  }));
  for (let open = searches; open.length > 0; open = open.filter(({ bracket }) => !bracket.done)) {
    const losses = line(
      open.map(({ row }) => row),
      open.map(({ bracket }) => bracket.x),
    );
    for (let i = 0; i < open.length; i++) open[i].bracket.tell(losses[i] - capital);
  }
  const rows = crossing.map(({ row }) => row);
  const positions = searches.map(({ bracket }) => bracket.x);
  const [under, over] = [-DELTA, DELTA].map((shift) =>
    line(
      rows,
      positions.map((position) => position + shift),
    ),
  );
  const weights = positions.map((position, i) => {
    const { from, to, atTo } = crossing[i];
    beyond += atTo > capital ? cdf(to) - cdf(position) : cdf(position) - cdf(from);
    return (normalDensity(position) * 2 * DELTA) / Math.abs(over[i] - under[i]);
  });
  return { rows, positions, weights, beyond };
}

const ATOM = new NoAnswer(
  "the total has the same value, near the capital, in many scenarios, as when a limit holds it still; there it has no density",
);

/** The capital that is exceeded with the given probability once the factor is integrated out, by safeguarded Newton steps. */
function solveCapital(
  at: (capital: number) => Roots,
  count: number,
  probability: number,
  start: number,
  noise: number,
): { capital: number; roots: Roots } | NoAnswer {
  let [low, high, capital] = [-Infinity, Infinity, start];
  for (let round = 0; round < 80 && high - low > noise; round++) {
    const roots = at(capital);
    const chance = roots.beyond / count;
    if (Math.abs(chance / probability - 1) < 1e-7) return { capital, roots };
    if (chance > probability) low = capital;
    else high = capital;
    const score = normalQuantile(chance);
    const next =
      capital + ((score - normalQuantile(probability)) * normalDensity(score) * count) / total(roots.weights);
    const stride = (Math.abs(start) + 1e6 * noise) * 2 ** (round - 6);
    capital =
      next > low && next < high && Math.abs(next - capital) < 64 * stride
        ? next
        : Number.isFinite(high - low)
          ? (low + high) / 2
          : capital + (chance > probability ? stride : -stride);
  }
  return ATOM;
}

/** Kalberer's estimator. With a `probability`, `start` is only the first guess of the capital. */
export function estimateAlong(
  line: Line,
  group: Group,
  cut: Cut,
  count: number,
  start: number,
  probability?: number,
): Answer | NoAnswer {
  const noise = 10 * tolerance(start, group.nodes[cut.top].scale);
  const stretches = stretchesOf(line, count, noise);
  if (stretches.every(({ atFrom, atTo }) => Math.abs(atTo - atFrom) <= noise))
    return new NoAnswer("the total does not depend on the main factor");
  const at = (capital: number): Roots => rootsAt(line, stretches, capital);
  const solved =
    probability === undefined
      ? { capital: start, roots: at(start) }
      : solveCapital(at, count, probability, start, noise);
  if (solved instanceof NoAnswer) return solved;
  const { rows, positions, weights } = solved.roots;
  const mass = total(weights);
  if (!Number.isFinite(mass)) return ATOM;
  if (mass === 0) return new NoAnswer("in no scenario can the main factor bring the total to the capital");
  const values = cut.ids.map(() => 0);
  line(rows, positions, (pass, first) =>
    cut.read(pass, (part, loss) => {
      for (let i = 0; i < pass.length; i++) values[part] += (weights[first + i] / mass) * loss[i];
    }),
  );
  return { values, capital: solved.capital };
}
