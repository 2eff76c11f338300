import { heldShare } from "../engine/compile.js";
import type { GroupFigures } from "../engine/results.js";
import { headingOf, nodeNamed } from "../engine/study.js";
import { type NumericField, numericField, withChanges } from "../model/changes.js";
import { Diagnostics, refuse } from "../model/faults.js";
import type { Share } from "../model/fields.js";
import { rootBetween } from "../numerics/roots.js";
import type { LiveGroup } from "./live.js";
import type { SolveResult } from "./results.js";
import { valueFor } from "./sweep.js";

const STEPS = 64;

/** The values that can matter. Steps are even up to about `unit`, and grow beyond it. */
interface Range {
  from: number;
  to: number;
  unit: number;
}

function naturalRange(live: LiveGroup, { field, node: { id }, value, isShare }: NumericField, target: number): Range {
  const { group } = live.study;
  const node = nodeNamed(group, id, "--solve");
  if (field === "ownership")
    return { from: 1e-6, to: Math.min(1 - heldShare(group.model, node) + value, 1), unit: 1e3 };
  if (isShare) return { from: 0, to: 1, unit: 1e3 };
  if (field === "exposure") return { from: 0, to: Math.max(100, value), unit: 1 };
  const { scale, exchange } = group.nodes[node];
  let [largest, typical] = [0, 0];
  live.eachNav(group, [node], (_, navs) => {
    for (const nav of navs) {
      largest = Math.max(largest, Math.abs(nav));
      typical += Math.abs(nav) / navs.length;
    }
  });
  const unit = Math.max(typical, scale) || 1;
  const reach = 4 * (largest + unit);
  if (field !== "nav")
    return { from: field === "trigger" ? -reach : 0, to: Math.max(reach, value < Infinity ? value : 0), unit };
  const far = reach + (100 * (group.nodes[group.root].scale + Math.abs(target))) / exchange.base;
  return { from: -far, to: far, unit };
}

function gridOf({ from, to, unit }: Range, marks: readonly number[]): number[] {
  const [low, high] = [Math.asinh(from / unit), Math.asinh(to / unit)];
  const inner = Array.from({ length: STEPS - 1 }, (_, i) => unit * Math.sinh(low + ((high - low) * (i + 1)) / STEPS));
  return [...new Set([from, to, ...inner, ...marks])].filter((x) => x >= from && x <= to).sort((a, b) => a - b);
}

/** Where `gap` is zero between neighbours. Of a stretch on which it stays zero, that is both ends. */
function rootsOn(grid: readonly number[], gap: (x: number) => number): number[] {
  return grid.flatMap((x, i) => {
    if (i === 0) return gap(x) === 0 ? [x] : [];
    const last = grid[i - 1];
    if (gap(last) * gap(x) < 0) return [rootBetween(gap, last, x)];
    if ((gap(last) === 0) === (gap(x) === 0)) return [];
    let [inside, outside] = gap(x) === 0 ? [x, last] : [last, x];
    const [start, width] = [inside, x - last];
    while (Math.abs(outside - inside) > 1e-9 * width) {
      const middle = (inside + outside) / 2;
      if (gap(middle) === 0) inside = middle;
      else outside = middle;
    }
    return [Math.abs(inside - start) <= 1e-6 * width ? start : inside];
  });
}

/** The value of a field at which a group figure meets its target. No figure is assumed to be monotone. */
export function solveFor(
  live: LiveGroup,
  key: string,
  target: SolveResult["target"],
  within?: readonly Share[],
): SolveResult {
  const { group } = live.study;
  const { model } = group;
  const field = numericField(model, key, "--solve");
  const natural = naturalRange(live, field, target.value);
  const [from, to] = within?.map((end) => valueFor(model, key, end, "--solve")) ?? [natural.from, natural.to];
  if (!(from < to)) refuse("--solve", `the range runs from ${from} to ${to}. Put the lower end first.`);
  const tried = new Map<number, GroupFigures>();
  const at = (x: number): GroupFigures => {
    const figures = tried.get(x) ?? live.figures(withChanges(model, { [key]: x }, "--solve"));
    tried.set(x, figures);
    return figures;
  };
  const before = live.figures(model);
  const noise = 1e-12 * (group.nodes[group.root].scale + Math.abs(before.scr));
  // A ratio has a pole where the SCR is zero; own funds − ratio · SCR has none.
  const gap = (x: number): number => {
    const figures = at(x);
    const missed =
      target.figure === "ratio" ? figures.ownFunds - target.value * figures.scr : figures[target.figure] - target.value;
    return Math.abs(missed) <= noise ? 0 : missed;
  };
  const distance = (x: number): number => Math.abs((at(x)[target.figure] ?? Infinity) - target.value);
  const present = Math.min(Math.max(field.value, from), to);
  const nearest = (a: number, b: number): number => Math.abs(a - present) - Math.abs(b - present);
  const closest = (): number => {
    const least = Math.min(...[...tried.keys()].map(distance));
    const slack = target.figure === "ratio" ? 1e-11 : noise;
    return [...tried.keys()].filter((x) => distance(x) <= least + slack).sort(nearest)[0];
  };
  const solutions = (grid: readonly number[]): number[] =>
    rootsOn(grid, gap).filter((x) => Math.abs(gap(x)) <= 1e4 * noise && distance(x) < Infinity);
  const base = group.nodes[nodeNamed(group, field.node.id, "--solve")].base;
  let found = solutions(gridOf({ ...natural, from, to }, [present, base.nav, base.tnav]));
  // A peak between two steps may still reach the target, so the search closes in on the best value.
  for (let round = 0; round < 14 && found.length === 0; round++) {
    const sorted = [...tried.keys()].sort((a, b) => a - b);
    const best = sorted.indexOf(closest());
    const [left, middle, right] = [sorted[best - 1] ?? from, sorted[best], sorted[best + 1] ?? to];
    found = solutions(
      [
        left,
        (2 * left + middle) / 3,
        (left + 2 * middle) / 3,
        middle,
        (2 * middle + right) / 3,
        (middle + 2 * right) / 3,
        right,
      ].map((x) => Math.min(Math.max(x, from), to)),
    );
  }
  const [value = closest(), ...others] = [
    ...new Set(gap(present) === 0 && distance(present) < Infinity ? [present, ...found] : found),
  ].sort(nearest);
  const diagnostics = new Diagnostics();
  if (at(value).ratio === null)
    diagnostics.warn("no-ratio", "At this value the group's SCR is not above zero, so there is no solvency ratio.");
  if (others.length > 0)
    diagnostics.warn(
      "several-solutions",
      `Other values of ${key} meet the target too: ${others
        .slice(0, 6)
        .map((x) => Number(x.toPrecision(6)))
        .join(", ")}, and perhaps all between two of them. This one is nearest to the present value.`,
    );
  return {
    ...headingOf(live.study, diagnostics),
    field: key,
    target,
    range: [from, to],
    met: found.length > 0,
    value,
    otherValues: others,
    present: field.value < Infinity ? field.value : null,
    before,
    group: at(value),
  };
}
