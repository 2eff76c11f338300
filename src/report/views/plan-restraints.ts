import { listed } from "../../model/faults.js";
import { isRuleField, RULE_FIELDS } from "../../model/rule-fields.js";
import { exposedIn } from "../../planning/exposed.js";
import type { Requirement } from "../../planning/goals.js";
import type { Blocker, PlanResult, Restraint } from "../../planning/results.js";
import { grid, type Part, prose, type Value } from "../view.js";
import { percentage } from "./common.js";

/** Beyond this many, the rest are only counted. */
const MOST_NAMED = 12;

/** What each floor is a share of. */
const FLOORS: Readonly<Record<string, string | undefined>> = {
  economic: "SCR in the economic view",
  statement: "SCR in the solvency statement",
  groupMcr: "minimum group SCR",
  scr: "solo SCR",
  mcr: "MCR",
} satisfies Record<Exclude<Requirement, "target">, string>;

/** Beside the fields of rules, there are a link's limit and cost, what is spent, and ratios. */
function isAmount(field: string): boolean {
  return isRuleField(field) ? RULE_FIELDS[field].unit === "amount" : field === "limit" || field === "spent";
}

function inWords({ id, to, field, value, stress }: Restraint): string {
  if (value === null) return `${id} can pay no more under its ${field}`;
  const shown = isAmount(field) ? String(Number(value.toPrecision(6))) : percentage(value);
  const floor = FLOORS[field];
  if (floor && value === 1) return `${id} may not fall below 100% of its ${floor}`;
  if (floor) return `${id} is below 100% of its ${floor} already, and may fall no further`;
  if (field === "target") return `${id} is at its target of ${shown}${stress ? ` under ${stress}` : ""}`;
  if (field === "spent") return `${id} has spent all of the ${shown} that it held`;
  if (field === "limit") return `the link from ${id} to ${to} is at its limit of ${shown}`;
  return `${id} can pay no more under its ${field} of ${shown}`;
}

/** A sentence on what keeps the plan from paying out more, raising less or meeting its targets. */
export function heldBack({ heldBy, feasible, objective }: PlanResult): Part[] {
  if (heldBy.length === 0) return [];
  const aim = objective === "raise" ? "from raising less" : "from paying out more";
  const rest = heldBy.length - MOST_NAMED;
  const reasons = [...heldBy.slice(0, MOST_NAMED).map(inWords), ...(rest > 0 ? [`and ${rest} more`] : [])];
  return [prose(`What holds the plan back ${feasible ? aim : "from its targets"}: ${reasons.join("; ")}.`)];
}

/** Sentences on the requirements that the plan leaves uncovered, as things stand and under its stresses. */
export function leftShort({ uncovered, stresses }: PlanResult): Part[] {
  const lacks = uncovered.map(
    ({ id, field, shortfall }) => `${id} lacks ${Number(shortfall.toPrecision(5))} for its ${FLOORS[field]}`,
  );
  const exposed = exposedIn(stresses).map(
    ({ id, stress, after }) => `${id} stands at ${(100 * (after.ratio ?? 0)).toFixed(1)}% of its SCR under ${stress}`,
  );
  return [
    lacks.length > 0 && `After the plan, ${listed(lacks, MOST_NAMED)}. The figure above does not include that capital.`,
    exposed.length > 0 && `After the plan, ${listed(exposed, MOST_NAMED)}, where no target protects it.`,
  ].flatMap((text) => (text ? prose(text) : []));
}

function blockerRow({ id, to, field, value, stress, relief }: Blocker): Value[] {
  return [
    `${id}${to ? ` → ${to}` : ""}${stress ? ` under ${stress}` : ""}`,
    FLOORS[field] ?? field,
    value === null ? "" : { value, format: isAmount(field) ? "amount" : "percent" },
    relief ?? "with the others",
  ];
}

/** For a plan that misses a target: what it would help to lift. */
export function blockers({ blockedBy, impossible, objective }: PlanResult): Part {
  if (blockedBy.length > 0)
    return grid(
      "What blocks it",
      [
        ["Where", "text"],
        ["Limit", "text"],
        ["Value", "amount"],
        ["Shortfall removed if lifted", "amount"],
      ],
      blockedBy.map(blockerRow),
    );
  return prose(
    impossible
      ? `No limit or other target is to blame: ${objective === "dividend" ? "the group has too little capital. Try objective: raise" : "more capital does not reach the entity"}.`
      : "No limit or other target was found whose lifting would help.",
  );
}
