import type { Solvency } from "../../engine/results.js";
import { counted } from "../../model/faults.js";
import { totalOf } from "../../numerics/statistics.js";
import type { LimitsResult, RestrictionFigures } from "../../whatif/results.js";
import { type AmountStyle, formatted } from "../format.js";
import { answered, type RunReport } from "../report.js";
import { type Grid, grid } from "../view.js";
import { largestCauses, walkViews } from "../views/causes.js";
import { percentage } from "../views/common.js";
import { partText } from "../views/limits.js";
import { movementSentence } from "../views/movement.js";
import { breachesIn, seriousWarnings, shortfallsIn } from "./alerts.js";
import { type EntityStanding, standingsIn } from "./entities.js";

const MOST_LIMITS = 3;
/** The fields of a rule, for a reader who has never seen a model. */
const LIMIT_WORDS: Record<RestrictionFigures["field"], string> = {
  profitShare: "share of capital passed up",
  lossShare: "share of deficits borne",
  maxTransfer: "cap on transfers",
  maxSupport: "cap on support",
  retain: "retained capital",
  taxRate: "tax rate",
  maxTaxRelief: "cap on tax relief",
  schedule: "transfer schedule",
};

const ABBREVIATIONS = { VaR: "value at risk", TVaR: "tail value at risk", NAV: "net asset value" };

function spelledOut(warning: string): string {
  return Object.entries(ABBREVIATIONS).reduce(
    (text, [short, long]) => text.replace(new RegExp(`\\b${short}\\b`), `${long} (${short})`),
    warning,
  );
}

/** A cause without the terms that only the next page spells out. */
function inPlainWords(cause: string): string {
  return Object.entries(LIMIT_WORDS)
    .reduce((text, [field, words]) => text.replaceAll(`the ${field} of `, `the ${words} of `), cause)
    .replaceAll("bind in the tail", "bind in the worst scenarios")
    .replaceAll("bind in the base case", "bind on the valuation date");
}

/** The group in one view. Without figures, `meaning` says why there are none. */
export interface GroupPosition {
  title: string;
  funds: string;
  figures?: Solvency;
  meaning: string;
}

/** All that the first page could say. `fitted` cuts it to the page. */
export interface Summary {
  changes: readonly string[];
  breaches: string[];
  /** Shortfalls, and sections that could not be worked out. */
  cautions: string[];
  warnings: string[];
  /** The warnings that stand only in their own section. */
  otherWarnings: number;
  positions: GroupPosition[];
  movement?: { title: string; sentence: string; causes: string[] };
  trapped: string;
  limits?: Grid;
  entities: EntityStanding[];
  /** Whether their table has room for amounts beside the ratios. */
  hasAmounts: boolean;
  /** The entities for which the page has no room. */
  otherEntities: EntityStanding[];
}

function regulatory({ solvency }: RunReport): GroupPosition {
  const statement = answered(solvency);
  const words = { title: "Regulatory position", funds: "Eligible own funds" };
  if (!statement)
    return { ...words, meaning: `Not calculated${solvency ? "; see above" : ": the model has no solvency section"}.` };
  const { eligibleOwnFunds: ownFunds, scr, surplus, ratio } = statement.combination ?? statement.method1;
  const how = statement.combination ? "methods 1 and 2 combined" : "consolidation (method 1)";
  return {
    ...words,
    figures: { ownFunds, scr, surplus, ratio },
    meaning: `What the supervisor sees: the capital that Solvency II lets the group count, by ${how} under the rules of ${statement.rules}.`,
  };
}

function economic({ run: { group, measure, confidence } }: RunReport): GroupPosition {
  const loss = measure === "var" ? "the loss that is exceeded in" : "the mean loss in";
  return {
    title: "Economic position",
    funds: "Own funds",
    figures: group,
    meaning: `What the group can use: only capital that can reach the parent, against ${loss} the worst ${percentage(1 - confidence)} of scenarios.`,
  };
}

function movementOf(report: RunReport): Summary["movement"] {
  const movement = answered(report.movement);
  if (!movement) return undefined;
  const views = walkViews(movement);
  return {
    title: `Movement since ${movement.previous.date ?? "the earlier model"}`,
    sentence: views.map(movementSentence).join(" "),
    causes: views.flatMap((view, k) => largestCauses(movement, view, k === 0 ? undefined : 1)).map(inPlainWords),
  };
}

function trappedText(report: RunReport, style: AmountStyle): string {
  const amount = (value: number): string => formatted(Math.abs(value), "amount", style);
  const [limits, statement] = [answered(report.limits), answered(report.solvency)];
  const sentences: string[] = [];
  if (limits?.restrictions.length === 0) sentences.push("No rule of the model holds capital back.");
  else if (limits) {
    const { ownFunds, surplus } = limits.cost;
    const today =
      ownFunds < 0 && amount(ownFunds) !== amount(0)
        ? `keep a net deficit of ${amount(ownFunds)} from the parent`
        : `trap ${amount(ownFunds)} of own funds`;
    sentences.push(
      `Limits on moving capital ${today} today. Without them, the economic surplus would be ${amount(surplus)} ${surplus < 0 ? "lower" : "higher"}.`,
    );
  }
  if (statement) {
    const deducted = totalOf((statement.combination ?? statement).entities, ({ nonAvailable }) => nonAvailable);
    sentences.push(`The regulatory position leaves out ${amount(deducted)} as not available to the group.`);
  }
  return sentences.join(" ");
}

function costliestGrid({ restrictions }: LimitsResult): Grid | undefined {
  const costly = restrictions.filter(({ lifted }) => lifted.surplus > 0);
  const shown = costly.slice(0, MOST_LIMITS);
  if (shown.length === 0) return undefined;
  return grid(
    undefined,
    [
      [costly.length > shown.length ? `The costliest of ${counted(restrictions.length, "limit")}` : "Limit on", "text"],
      ["Kind", "text"],
      ["Surplus if lifted", "change"],
    ],
    shown.map((one) => [
      one.id,
      `${LIMIT_WORDS[one.field]}${partText(one)}${one.isEstimate ? " (estimate)" : ""}`,
      one.lifted.surplus,
    ]),
  );
}

/** What a finance director needs of a report. */
export function summaryOf(report: RunReport, changes: readonly string[], style: AmountStyle): Summary {
  const entities = standingsIn(report);
  const { serious, others } = seriousWarnings(report);
  const limits = answered(report.limits);
  const needed = { solvency: "regulatory position", plan: "targets", limits: "cost of the limits" } as const;
  const missing = Object.entries(needed).flatMap(([name, what]) => {
    const section = report[name as keyof typeof needed];
    return section && "withheld" in section ? `The ${what} cannot be shown, for the reason given in that section.` : [];
  });
  return {
    changes,
    breaches: breachesIn(report, entities, style),
    cautions: [...shortfallsIn(entities), ...missing],
    warnings: serious.map(spelledOut),
    otherWarnings: others,
    positions: [regulatory(report), economic(report)],
    movement: movementOf(report),
    trapped: trappedText(report, style),
    limits: limits && costliestGrid(limits),
    entities,
    hasAmounts: true,
    otherEntities: [],
  };
}
