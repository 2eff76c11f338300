import type { Solvency } from "../../engine/results.js";
import { counted, listed } from "../../model/faults.js";
import type { Change, LimitState, MovementResult, MovementStep, NamedNode } from "../../movement/results.js";
import { LEGAL_VIEWS } from "../../movement/results.js";
import { flattersRatio, flatteryText } from "../../whatif/flattery.js";
import { difference } from "../../whatif/results.js";
import { amountStyle, formatted } from "../format.js";
import { type Grid, grid, type Part, prose, type Records, type Row, type Value, type View } from "../view.js";
import {
  changeIn,
  largestCauses,
  matters,
  movementMagnitude,
  type Piece,
  piecesOf,
  STEP_WORDS,
  type WalkView,
  walkViews,
} from "./causes.js";
import { changeCells } from "./change.js";
import { prefixed, SOLVENCY_COLUMNS, settingsLine, solvencyCells, titleOf } from "./common.js";

/** The parts of a step that are shown by default. The smaller ones are added up. */
const MOST_PARTS = 6;
const NOTHING: Solvency = { ownFunds: 0, scr: 0, surplus: 0, ratio: 0 };

/** What the two ends are called: their dates if they have different ones. */
export function endLabels({ previous, date }: MovementResult): [before: string, after: string] {
  return previous.date && date && previous.date !== date ? [previous.date, date] : ["Before", "After"];
}

function changeRow(label: string, change: Solvency, withinNoise: boolean): Value[] {
  return changeCells(withinNoise ? `${label} ~` : label, change, NOTHING);
}

function pieceRows(pieces: readonly Piece[], change: Solvency, most: number): Row[] {
  const size = ({ change: { surplus, ownFunds } }: Piece): number => Math.abs(surplus) + Math.abs(ownFunds);
  const chosen = new Set(pieces.toSorted((a, b) => size(b) - size(a)).slice(0, pieces.length > most ? most - 1 : most));
  const shown = pieces.filter((piece) => chosen.has(piece));
  const rows = shown.map((piece) => changeRow(piece.label, piece.change, piece.withinNoise));
  const rest = shown.reduce((left, piece) => difference(left, piece.change), change);
  if (shown.length < pieces.length) rows.push(changeRow(counted(pieces.length - shown.length, "other"), rest, false));
  return rows.map((cells, k) => ({ cells, branches: [k < rows.length - 1] }));
}

/** The walk in one view. Under each step that changes something stand up to `most` of its parts. */
export function walkGrid(result: MovementResult, view: WalkView, most: number): Grid {
  const [before, after] = endLabels(result);
  const steps = result.steps.flatMap((step): Row[] => {
    const change = changeIn(step, view);
    const pieces = piecesOf(step, view);
    if (!matters(change, view) && pieces.length === 0) return [];
    const parts = most > 0 && step.parts.length > 1 ? pieceRows(pieces, change, most) : [];
    return [{ cells: changeRow(STEP_WORDS[step.id].label, change, step.withinNoise), branches: [] }, ...parts];
  });
  const title = view.legal
    ? `Regulatory view (${view.legal === "method1" ? "method 1" : "methods 1 and 2"})`
    : "Economic view";
  return {
    ...grid(
      title,
      [["Step", "text"], [view.funds, "amount"], ...SOLVENCY_COLUMNS.slice(1)],
      [
        { cells: [before, ...solvencyCells(view.ends.before)], strong: true, branches: [] },
        ...steps,
        { cells: [after, ...solvencyCells(view.ends.after)], strong: true, branches: [] },
        { cells: changeRow("Change", view.ends.change, false), branches: [] },
      ],
      flattersRatio(view.ends.after, view.ends.before) ? flatteryText() : undefined,
    ),
    name: `${view.legal ? "Regulatory" : "Economic"} walk`,
  };
}

function limitChangesPart({ limits }: MovementResult): Part {
  if (limits.length === 0) return prose("No limit began or ceased to bind.");
  const atBase = (state: LimitState | null): string => (state ? (state.bindsAtBase ? "binds" : "no") : "");
  return grid(
    "Limits that began or ceased to bind",
    [
      ["Limit", "text"],
      ["Before", "amount", "Value"],
      ["After", "amount", "Value"],
      ["Before", "text", "Base case"],
      ["After", "text", "Base case"],
      ["Before", "percent", "In the tail"],
      ["After", "percent", "In the tail"],
    ],
    limits.map(({ id, name, field, before, after }) => [
      `${name ?? id} ${field}`,
      ...[before, after].map(
        (one): Value => (one ? { value: one.value, format: field === "schedule" ? "percent" : "amount" } : ""),
      ),
      ...[before, after].map(atBase),
      ...[before, after].map((one) => one?.bindingInTail ?? ""),
    ]),
    "A cap that binds in the tail takes in an entity's losses there. Once it ceases to, they reach the group.",
  );
}

function noiseText(result: MovementResult): string {
  const { change, standardError, withinNoise } = result.steps.find(({ id }) => id === "scenarios") as MovementStep;
  const style = amountStyle(movementMagnitude(result));
  if (
    change.scr === 0 ||
    (standardError === 0 && formatted(change.scr, "amount", style) === formatted(0, "amount", style))
  )
    return "The scenarios add no change of their own, so none of this is sampling noise.";
  if (typeof standardError !== "number")
    return "There are too few scenarios in the tail to tell the new scenarios' step from sampling noise.";
  return `The new scenarios change the economic SCR by ${formatted(change.scr, "change", style)}, which is ${withinNoise ? "within" : "beyond"} sampling noise: the standard error is ${formatted(standardError, "amount", style)}. ~ marks a change that sampling alone could explain. Every other step uses the same scenarios before and after.`;
}

function perimeterText({ disposals, acquisitions }: MovementResult): string {
  const names = (nodes: readonly NamedNode[]): string => listed(nodes.map(({ id, name }) => name ?? id));
  return [
    disposals.length > 0 ? `Only the old model has ${names(disposals)}.` : "",
    acquisitions.length > 0 ? `Only the new model has ${names(acquisitions)}.` : "",
    disposals.length > 0 && acquisitions.length > 0
      ? "If a node was only renamed, match it with --rename OLD=NEW."
      : "",
  ]
    .filter(Boolean)
    .join(" ");
}

/** How far a view's ratio moved, in a sentence. */
export function movementSentence({ name, ends: { before, after, change } }: WalkView): string {
  const [from, to] = [before, after].map(({ ratio }) => formatted(ratio, "percent", amountStyle(1)));
  if (from === to) return `The ${name} ratio stayed at ${to}.`;
  return `The ${name} ratio ${change.ratio === null ? "went" : change.ratio > 0 ? "rose" : "fell"} from ${from} to ${to}.`;
}

/** The walk in one view, after its largest causes in words. */
export function walkParts(result: MovementResult, view: WalkView, most: number = MOST_PARTS): Part[] {
  const causes = largestCauses(result, view).map((cause, k) => prose(`${k + 1}. ${cause}`));
  return [prose(movementSentence(view)), ...causes, walkGrid(result, view, most)];
}

/** What holds for every view: the limits, the noise, and the nodes that came and went. */
export function movementNotes(result: MovementResult): Part[] {
  const texts = [
    noiseText(result),
    perimeterText(result),
    "Each step starts where the last one ended, so its size depends on their order. A part is changed alone, from the start of its step.",
  ];
  return [limitChangesPart(result), ...texts.filter(Boolean).map(prose)];
}

/** Why the figures moved. A `depth` of 0 hides the steps' parts, and Infinity shows them all. */
export function movementView(result: MovementResult, depth?: number): View {
  const most = depth === 0 || depth === Infinity ? depth : MOST_PARTS;
  return {
    title: titleOf(result, "why the figures moved"),
    subtitle: settingsLine(result),
    magnitude: movementMagnitude(result),
    parts: [...walkViews(result).flatMap((view) => walkParts(result, view, most)), ...movementNotes(result)],
  };
}

/** A row for each end, each step and each of its parts, with the figures of every view side by side. */
export function movementRecords(result: MovementResult): Records {
  const row = (
    step: string,
    part: string | null,
    of: (view?: (typeof LEGAL_VIEWS)[number]) => Solvency | undefined,
    withinNoise = false,
  ): Records[number] => ({
    step,
    part,
    ...of(),
    ...Object.assign({}, ...LEGAL_VIEWS.map((view) => prefixed(view, of(view) ?? {}))),
    withinNoise,
  });
  const end = (name: "before" | "after"): Records[number] =>
    row(name, null, (view) => (view ? result[view] : result)?.[name]);
  const changed = (step: string, part: string | null, one: Change & { withinNoise: boolean }): Records[number] =>
    row(step, part, (view) => (view ? one[view] : one)?.change, one.withinNoise);
  return [
    end("before"),
    ...result.steps.flatMap((step) => [
      changed(step.id, null, step),
      ...step.parts.map((one) => changed(step.id, one.id, one)),
    ]),
    end("after"),
  ];
}

/** A run's view, followed by why its figures moved if it has an earlier model. */
export function withMovement(view: View, movement: MovementResult | undefined): View {
  return movement ? { ...view, parts: [...view.parts, ...movementView(movement).parts] } : view;
}
