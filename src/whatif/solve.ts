import { heldShare } from "../engine/compile.js";
import type { GroupFigures } from "../engine/results.js";
import { headingOf, nodeNamed } from "../engine/study.js";
import { warnOfTail } from "../engine/tail-warnings.js";
import { type NumericField, numericField } from "../model/changes.js";
import { Diagnostics, refuse } from "../model/faults.js";
import type { Share } from "../model/fields.js";
import type { SearchRange } from "../numerics/root-search.js";
import { nearestRoot } from "../numerics/root-search.js";
import { applyChanges } from "../scenarios/apply-changes.js";
import type { LiveGroup } from "./live.js";
import type { SolveResult } from "./results.js";
import { valueFor } from "./sweep.js";

/** The least holding that is tried: one of zero is no holding. */
const LEAST_HOLDING = 1e-6;
/** A unit so large that the steps between 0 and 1 are even. */
const EVEN = 1e3;
/** An exchange rate is tried from so many times less than it is to so many times more. */
const RATE_REACH = 100;

/** The values of a field that can matter. */
function naturalRange(
  live: LiveGroup,
  { field, node: { id }, value, unit: measuredIn }: NumericField,
  target: number,
): SearchRange {
  const { group } = live.study;
  const node = nodeNamed(group, id, "--solve");
  if (field === "ownership")
    return { from: LEAST_HOLDING, to: Math.min(1 - heldShare(group.model, node) + value, 1), unit: EVEN };
  if (measuredIn === "share") return { from: 0, to: 1, unit: EVEN };
  if (field === "base") return { from: value / RATE_REACH, to: value * RATE_REACH, unit: value / RATE_REACH };
  if (measuredIn === "factor") return { from: 0, to: Math.max(100, value), unit: 1 };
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
    const figures = tried.get(x) ?? live.figures(applyChanges(model, { [key]: x }, "--solve"));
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
  const { base } = group.nodes[nodeNamed(group, field.node.id, "--solve")];
  const { value, others, isRoot } = nearestRoot({
    gap,
    distance,
    range: { ...natural, from, to },
    start: present,
    marks: [base.nav, base.tnav],
    largestGap: 1e4 * noise,
    sameDistance: target.figure === "ratio" ? 1e-11 : noise,
  });
  const diagnostics = new Diagnostics();
  const solved = live.studyOf(applyChanges(model, { [key]: value }, "--solve"));
  live.eachNav(solved.group, [group.root], (_, navs) => warnOfTail(solved, navs, diagnostics));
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
    met: isRoot,
    value,
    otherValues: others,
    present: field.value < Infinity ? field.value : null,
    before,
    group: at(value),
  };
}
