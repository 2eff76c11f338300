import type { Solvency } from "../../engine/results.js";
import { listed } from "../../model/faults.js";
import type {
  Change,
  Ends,
  LegalView,
  LimitChange,
  MovementResult,
  MovementStep,
  StepId,
} from "../../movement/results.js";
import { INTERACTION } from "../../movement/results.js";
import { difference } from "../../whatif/results.js";
import { amountStyle, formatted } from "../format.js";
import { largest } from "../view.js";

/** One of the views that a comparison has. */
export interface WalkView {
  /** "regulatory" or "economic". */
  name: string;
  /** What its own funds are called. */
  funds: string;
  legal?: LegalView;
  ends: Ends;
}

/** A part of a step, or a step that has none, in one view. */
export interface Piece {
  step: StepId;
  /** The id of an entity or a currency; undefined for the rest of the group, the interaction or a whole step. */
  part?: string;
  label: string;
  change: Solvency;
  withinNoise: boolean;
}

const OUTSIDE = "Rest of the group";
const TOGETHER = "Interaction";
/** Changes below this share of the figures are rounding. */
const ROUNDING = 1e-9;
/** Two amounts that differ by less than this share may be the two sides of one payment. */
const SAME_AMOUNT = 0.005;

/** Each step's label, and the subject of a sentence on one of its parts. */
export const STEP_WORDS: Record<StepId, { label: string; subject(part: string): string }> = {
  disposals: { label: "Disposals", subject: (part) => `Disposals in ${part}` },
  fx: { label: "Exchange rates", subject: (part) => `The exchange rate of ${part}` },
  nav: { label: "Net asset values", subject: (part) => `The change in the net asset value of ${part}` },
  exposure: { label: "Size of risks", subject: (part) => `The change in the size of the risks of ${part}` },
  scenarios: { label: "New scenarios", subject: () => "The dependence and shape of the new scenarios" },
  rules: { label: "Rules and instruments", subject: (part) => `New rules or instruments for ${part}` },
  structure: {
    label: "Holdings and acquisitions",
    subject: (part) => `The change in the ownership or make-up of ${part}`,
  },
  reported: { label: "Reported figures", subject: (part) => `The figures reported for ${part}` },
  settings: { label: "Settings and law", subject: () => "The new confidence, measure or rules of law" },
};

/** The view that the group files, if it has one, and then the economic view. */
export function walkViews(result: MovementResult): WalkView[] {
  const legal = result.combination ? "combination" : "method1";
  const ends = result[legal];
  const economic = { name: "economic", funds: "Own funds", ends: result };
  return ends ? [{ name: "regulatory", funds: "Eligible own funds", legal, ends }, economic] : [economic];
}

/** The size of a comparison's largest amounts. */
export function movementMagnitude(result: MovementResult): number {
  return largest(
    walkViews(result).flatMap(({ ends }) => [ends.before, ends.after].flatMap((one) => [one.ownFunds, one.scr])),
  );
}

/** A change as one view sees it. */
export function changeIn(one: Change, { legal }: WalkView): Solvency {
  return (legal && one[legal]?.change) || one.change;
}

/** Whether a change is more than rounding. */
export function matters({ ownFunds, scr }: Solvency, { ends: { before, after } }: WalkView): boolean {
  return largest([ownFunds, scr]) > ROUNDING * largest([before.ownFunds, before.scr, after.ownFunds, after.scr]);
}

/** The pieces of a step that change something in a view. A step without parts is one piece. */
export function piecesOf(step: MovementStep, view: WalkView): Piece[] {
  const pieces = step.parts.flatMap((one): Piece[] => {
    const { id, name, outside, withinNoise } = one;
    const piece = { step: step.id, change: changeIn(one, view), withinNoise };
    if (one !== step.parts.at(-1) || id !== INTERACTION) return [{ ...piece, part: id, label: name ?? id }];
    if (!outside) return [{ ...piece, label: STEP_WORDS[step.id].label, withinNoise: step.withinNoise }];
    return [
      { ...piece, label: OUTSIDE, change: changeIn(outside, view) },
      { ...piece, label: TOGETHER, change: difference(piece.change, changeIn(outside, view)) },
    ];
  });
  return pieces.filter(({ change }) => matters(change, view));
}

function subjectOf({ disposals, acquisitions }: MovementResult, { step, part, label }: Piece): string {
  if (step === "disposals" && disposals.some(({ id }) => id === part)) return `The disposal of ${label}`;
  if (step === "structure" && acquisitions.some(({ id }) => id === part)) return `The acquisition of ${label}`;
  if (part === undefined && label === TOGETHER)
    return `The changes in ${STEP_WORDS[step].label.toLowerCase()}, acting together,`;
  return STEP_WORDS[step].subject(part === undefined ? "the rest of the group" : label);
}

/** What a limit did, as in "the maxTransfer of Life ceased to bind in the tail". */
function turnText({ id, name, field, atBase, inTail }: LimitChange): string {
  const turns =
    atBase === inTail
      ? [`${atBase} to bind`]
      : [atBase && `${atBase} to bind in the base case`, inTail && `${inTail} to bind in the tail`];
  return `the ${field} of ${name ?? id} ${turns.filter(Boolean).join(" and ")}`;
}

/** Says where another piece moves own funds by as much the other way, as the other side of one transaction does. */
function offsetText(piece: Piece, all: readonly Piece[], view: WalkView): string {
  const { ownFunds } = piece.change;
  const isOtherSide = ({ change }: Piece): boolean =>
    Math.abs(change.ownFunds + ownFunds) < SAME_AMOUNT * Math.abs(ownFunds);
  const other = matters({ ...piece.change, scr: 0 }, view) ? all.find(isOtherSide) : undefined;
  if (!other) return piece.step === "disposals" ? "Any proceeds count under net asset values." : "";
  return `An opposite change in own funds stands under ${STEP_WORDS[other.step].label.toLowerCase()} (${other.label}): if both are one transaction, read them together.`;
}

/** The largest causes of the change in a view's ratio, or without a ratio in its surplus, each in a sentence or two. */
export function largestCauses(result: MovementResult, view: WalkView, count = 3): string[] {
  const pieces = result.steps.flatMap((step) => piecesOf(step, view));
  const hasRatios = pieces.every(({ change }) => change.ratio !== null);
  const size = ({ change }: Piece): number => (hasRatios ? (change.ratio as number) : change.surplus);
  const style = amountStyle(movementMagnitude(result));
  const amount = (value: number): string => formatted(Math.abs(value), "amount", style);
  const moved = (what: string, by: number): string =>
    amount(by) === amount(0) ? `${what} did not move` : `${what} ${by > 0 ? "rose" : "fell"} by ${amount(by)}`;
  const told = new Set<LimitChange>();
  const ranked = pieces.toSorted((a, b) => Math.abs(size(b)) - Math.abs(size(a)));
  return ranked.slice(0, count).map((piece) => {
    const { change, part, step, withinNoise } = piece;
    const points = formatted(Math.abs(size(piece)), "points", style).replace(/^\+| pp$/g, "");
    const effect = hasRatios ? `ratio by ${points} points` : `surplus by ${amount(size(piece))}`;
    const figures = `${moved(view.funds.toLowerCase(), change.ownFunds)} and ${moved("the SCR", change.scr)}`;
    const canTurn = !view.legal && ["nav", "exposure", "rules"].includes(step);
    const limits = result.limits.filter((one) => canTurn && one.partOfWalk === part && !told.has(one));
    for (const one of limits) told.add(one);
    return [
      `${subjectOf(result, piece)} ${size(piece) > 0 ? "raised" : "lowered"} the ${view.name} ${effect}: ${figures}.`,
      hasRatios && size(piece) > 0 && change.surplus < 0 && amount(change.surplus) !== amount(0)
        ? "The surplus fell, so there is less capital to spare."
        : "",
      offsetText(piece, ranked, view),
      limits.length > 0 ? `Over the period, ${listed(limits.map(turnText), 2)}.` : "",
      withinNoise ? "That is within sampling noise." : "",
    ]
      .filter(Boolean)
      .join(" ");
  });
}
