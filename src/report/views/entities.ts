import type { EntityFigures, SolvencyResult } from "../../solvency/results.js";
import { type Grid, grid, type Row, type Value } from "../view.js";

const GRAVITY = { mcr: 2, scr: 1 } as const;
const MARKS = { simulated: "", reported: " *", "standard-formula": " **" } as const;

function gravityOf({ breach }: EntityFigures): number {
  return breach ? GRAVITY[breach] : 0;
}

/** Each entity's cover of its SCR and its MCR, with breaches first. */
export function coverGrid({ entities, outside, integration }: SolvencyResult): Grid {
  const hasBreach = entities.some(({ breach }) => breach);
  const isAdded = ({ scrFrom, treatment }: EntityFigures): boolean =>
    scrFrom === "standard-formula" && (treatment === "full" || treatment === "proportional");
  const markOf = (entity: EntityFigures): string =>
    MARKS[entity.scrFrom === "simulated" || isAdded(entity) ? entity.scrFrom : "reported"];
  const rows = entities
    .toSorted((a, b) => gravityOf(b) - gravityOf(a))
    .map((entity): Row => {
      const { id, kind, breach, ownFunds, eligibleOwnFunds, scr, ratio, eligibleForMcr, mcr, mcrRatio } = entity;
      return {
        strong: breach !== null,
        cells: [
          id + markOf(entity),
          ...(hasBreach ? [breach?.toUpperCase() ?? ""] : []),
          ownFunds,
          eligibleOwnFunds,
          scr,
          kind === "holding" ? "holding" : ratio,
          ...(mcr > 0 ? [eligibleForMcr, mcr, mcrRatio] : ["", "", ""]),
        ],
      };
    });
  const outsideRow = ["(outside)", ...(hasBreach ? [""] : []), outside.ownFunds, "", outside.scr];
  if (outside.ownFunds !== 0 || outside.scr !== 0) rows.push({ cells: outsideRow });
  const has = (mark: string): boolean => entities.some((entity) => markOf(entity) === mark);
  const notes = [
    "Solo figures are at 100%, without the entities that each owns, after its tax and at base exchange rates.",
    has(MARKS.reported) && "* has a reported SCR.",
    has(MARKS["standard-formula"]) &&
      `** is on the standard formula: its SCR is added to the simulated one at a correlation of ${integration}.`,
  ];
  return {
    ...grid(
      "Cover of each legal entity",
      [
        ["Entity", "text"],
        ...(hasBreach ? [["Breach", "text"] as const] : []),
        ["Own funds", "amount"],
        ["Eligible", "amount", "Solo SCR"],
        ["Required", "amount", "Solo SCR"],
        ["Ratio", "percent", "Solo SCR"],
        ["Eligible", "amount", "MCR"],
        ["Required", "amount", "MCR"],
        ["Ratio", "percent", "MCR"],
      ],
      rows,
      notes.filter(Boolean).join(" "),
    ),
    name: "Solvency entities",
  };
}

/** How each entity enters the group: under the combination if there is one, and otherwise under method 1. */
export function deductionGrid({ entities, combination, outside, contribution: by }: SolvencyResult): Grid {
  const combined = new Map(combination?.entities.map((one) => [one.id, one]));
  const rows: Value[][] = entities.map((entity) => {
    const { contribution, nonAvailable, minorityDeduction } = combined.get(entity.id) ?? entity;
    const treatment = entity.method === 2 ? "method 2" : entity.treatment;
    return [entity.id, treatment, entity.share, contribution, nonAvailable, minorityDeduction];
  });
  if (!combination && outside.contribution !== 0) rows.push(["(outside)", "", "", outside.contribution, "", ""]);
  return {
    ...grid(
      `${combination ? "Combination" : "Method 1"}: how each entity enters the group`,
      [
        ["Entity", "text"],
        ["Treatment", "text"],
        ["Share", "percent"],
        ["Contribution", "amount"],
        ["Non-available", "amount", "Deducted"],
        ["Minority", "amount", "Deducted"],
      ],
      rows,
      `Contributions to the group SCR are ${by === "euler" ? "Euler's" : "pro rata"}. The deductions hold each between 0 and the solo SCR.`,
    ),
    name: "Solvency deductions",
  };
}
