import type { Group } from "../engine/group.js";
import { limitsOf, transferFunction } from "../model/rule.js";
import type { Rule, StepField } from "../model/rule-fields.js";
import { FUNGIBLE, RULE_FIELDS, TRANSFER_FIELDS } from "../model/rule-fields.js";
import type { Piecewise, Point } from "../numerics/piecewise.js";
import { evaluate, slopeAt } from "../numerics/piecewise.js";
import { tolerance } from "../numerics/ranking.js";

/** Something in a node's rule that holds capital back: a limit, a share below 100%, or a part of a schedule. */
export interface Restriction {
  node: number;
  field: StepField | "schedule";
  /** The field's value or, for a part of a schedule, its slope. */
  value: number;
  /** The NAVs between which a part of a schedule lies. An end that runs on for ever is null. */
  part: [from: number | null, to: number | null] | null;
  /** The node's rule without it, and that rule as NAV ↦ TNAV. */
  without: Rule;
  lifted: Piecewise;
}

/** Slopes that differ by less are those of one straight line. */
const SAME_SLOPE = 1e-9;

/** The stretches of a schedule on which less than all passes. Lifted, one has the slope 1, and TNAV at 0 stays. */
function scheduleParts(
  rule: Rule,
  points: readonly Point[],
): Pick<Restriction, "field" | "value" | "part" | "without">[] {
  const slopes = points.slice(1).map(([x, y], i) => (y - points[i][1]) / (x - points[i][0]));
  const isAsBefore = (i: number): boolean => Math.abs(slopes[i] - slopes[i - 1]) < SAME_SLOPE;
  return slopes.flatMap((slope, first) => {
    if (slope >= 1 - SAME_SLOPE || isAsBefore(first)) return [];
    let last = first + 1;
    while (isAsBefore(last)) last++;
    const from = first === 0 ? -Infinity : points[first][0];
    const to = last === slopes.length ? Infinity : points[last][0];
    const within = (x: number): number => Math.min(Math.max(x, from), to);
    const schedule = points.map(([x, y]): Point => [x, y + (1 - slope) * (within(x) - within(0))]);
    const part: Restriction["part"] = [from > -Infinity ? from : null, to < Infinity ? to : null];
    return [{ field: "schedule" as const, value: slope, part, without: { ...rule, schedule } }];
  });
}

/** Every restriction of every node: its limits first, as `limitsIn` lists them. */
export function restrictionsIn({ model, nodes }: Group): Restriction[] {
  return model.nodes.flatMap(({ rule }, node) => {
    const shares = TRANSFER_FIELDS.filter(
      (field) => RULE_FIELDS[field].unit === "share" && rule[field] !== FUNGIBLE[field] && !rule.schedule,
    );
    const fields = [...limitsOf(rule), ...shares].map((field) => ({
      field,
      value: rule[field],
      part: null,
      without: { ...rule, [field]: FUNGIBLE[field] },
    }));
    return [...fields, ...(rule.schedule ? scheduleParts(rule, rule.schedule) : [])].map((one) => ({
      ...one,
      node,
      lifted: transferFunction(one.without, nodes[node].base.nav),
    }));
  });
}

/** The open intervals of its node's NAV in which lifting a restriction changes TNAV by more than rounding. */
export function bindingIntervals({ nodes }: Group, { node, lifted }: Restriction): [low: number, high: number][] {
  const { transfer, scale } = nodes[node];
  const knots = [...new Set([...transfer.knots, ...lifted.knots])].sort((a, b) => a - b);
  const ends = [-Infinity, ...knots, Infinity];
  const intervals: [number, number][] = [];
  for (let i = 0; i + 1 < ends.length; i++) {
    const at = knots[Math.max(i - 1, 0)];
    const side = i === 0 ? "below" : "above";
    const change = evaluate(lifted, at) - evaluate(transfer, at);
    const slope = slopeAt(lifted, at, side) - slopeAt(transfer, at, side);
    const rounding = tolerance(at, scale);
    // On each piece the change is linear, so it is within rounding of zero everywhere, nowhere or around one point.
    const isLevel = Math.abs(slope) < SAME_SLOPE;
    const [zero, reach] = isLevel
      ? [at, Math.abs(change) > rounding ? -1 : Infinity]
      : [at - change / slope, rounding / Math.abs(slope)];
    const pieces =
      reach < 0
        ? [[ends[i], ends[i + 1]]]
        : [
            [ends[i], Math.min(zero - reach, ends[i + 1])],
            [Math.max(zero + reach, ends[i]), ends[i + 1]],
          ];
    for (const [low, high] of pieces.filter(([from, to]) => from < to)) {
      const last = intervals.at(-1);
      if (last?.[1] === low) last[1] = high;
      else intervals.push([low, high]);
    }
  }
  return intervals;
}
