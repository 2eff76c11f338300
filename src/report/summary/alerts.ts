import { counted, listed, type Warning } from "../../model/faults.js";
import { totalOf } from "../../numerics/statistics.js";
import { type AmountStyle, formatted } from "../format.js";
import { answered, type RunReport, SECTION_NAMES } from "../report.js";
import { type EntityStanding, needsAttention } from "./entities.js";

/** The warnings that put a figure of the first page in doubt, the gravest first. */
const SERIOUS = [
  "smoothed-far",
  "biting-far",
  "heavy-tail",
  "thin-tail",
  "not-regulatory",
  "reported-above-simulated",
  "reported-below-simulated",
  "far-from-base",
  "consolidated-nav",
  "units-differ",
  "weights-ignored",
  "above-own-funds",
  "dates-reversed",
];
const OF_THE_GROUP = {
  "floor-not-covered": "The group does not cover the floor of its SCR, which is the sum of its insurers' MCRs.",
  "scr-not-covered": "The group does not cover its SCR.",
};
/** The warnings that `breachesIn` words itself. */
const BREACHES = [...Object.keys(OF_THE_GROUP), "mcr-not-covered", "solo-deficit"];
const MOST_NAMED = 2;
/** These start with a list of entities, which beyond so many characters would crowd out the entities' own table. */
const OF_ENTITIES = ["reported-above-simulated", "reported-below-simulated", "above-own-funds"];
const LONGEST_LIST = 120;

function brief({ code, message }: Warning): string {
  const end = message.indexOf(": ");
  return OF_ENTITIES.includes(code) && end > LONGEST_LIST ? `Several entities${message.slice(end)}` : message;
}

/** Every warning of the run and its sections, once. */
export function allWarnings(report: RunReport): Warning[] {
  const found = [report.run, ...SECTION_NAMES.map((name) => report[name])].flatMap((result) =>
    result && "warnings" in result ? result.warnings : [],
  );
  return [...new Map(found.map((one) => [one.message, one])).values()];
}

/** The warnings that belong at the top, and the number of others that are no breach. */
export function seriousWarnings(report: RunReport): { serious: string[]; others: number } {
  const warnings = allWarnings(report).filter(({ code }) => !BREACHES.includes(code));
  const codes = SERIOUS.filter((code) => code !== "biting-far" || report.run.method === "biting");
  const serious = codes.flatMap((code) => warnings.filter((one) => one.code === code).map(brief));
  return { serious, others: warnings.length - serious.length };
}

/** A sentence for each kind of breach: the group's, and then its entities'. */
export function breachesIn(report: RunReport, standings: readonly EntityStanding[], style: AmountStyle): string[] {
  const codes = answered(report.solvency)?.warnings.map(({ code }) => code) ?? [];
  const ofEntities = (status: EntityStanding["status"], what: string): string[] => {
    const found = standings.filter((one) => one.status === status);
    const ids = found.map(({ id }) => id);
    if (ids.length === 0) return [];
    const who = ids.length > MOST_NAMED ? ` by ${counted(ids.length, "entity", "entities")}` : "";
    const lack = totalOf(found, ({ solo }) =>
      !solo ? 0 : what === "MCR" ? solo.mcr - solo.eligibleForMcr : solo.scr - solo.eligibleOwnFunds,
    );
    const named = `Breach of the ${what}${who}: ${listed(ids, MOST_NAMED)}`.replace(/\.?$/, ".");
    return [`${named} The shortfall is ${formatted(lack, "amount", style)}.`];
  };
  return [
    ...Object.entries(OF_THE_GROUP).flatMap(([code, sentence]) => (codes.includes(code) ? sentence : [])),
    ...(report.run.group.surplus < 0 ? ["The group's economic own funds do not cover its economic SCR."] : []),
    ...ofEntities("MCR breach", "MCR"),
    ...ofEntities("SCR breach", "SCR"),
  ];
}

/** How many entities are in no breach but short of a target, or nothing if none is. */
export function shortfallsIn(standings: readonly EntityStanding[]): string[] {
  const short = standings.filter((one) => needsAttention(one) && !one.solo?.breach).length;
  const further = standings.some(({ solo }) => solo?.breach) ? "further " : "";
  return short > 0 ? [`${counted(short, `${further}entity is`, `${further}entities are`)} below target.`] : [];
}
