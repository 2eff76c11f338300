import { fallsShort, type Position } from "../../entities/position.js";
import type { PlannedEntity } from "../../planning/results.js";
import { answered, type RunReport } from "../report.js";
import { type Grid, grid, type Row, type Value } from "../view.js";

/** A legal entity's cover in law. */
export type SoloFigures = Pick<
  Position,
  "id" | "kind" | "eligibleOwnFunds" | "scr" | "ratio" | "mcr" | "eligibleForMcr" | "mcrRatio" | "breach"
>;

/** From the gravest down. */
const STATUSES = ["MCR breach", "SCR breach", "Below target", "Below in stress", "On target", "Covered", ""] as const;
type Status = (typeof STATUSES)[number];

/** A legal entity, or another node that has a target. */
export interface EntityStanding {
  id: string;
  solo?: SoloFigures;
  /** Only where it has a target without a stress. */
  planned?: PlannedEntity;
  status: Status;
}

function isShort({ target, before }: PlannedEntity): boolean {
  return target !== null && fallsShort(before.nav, target * before.scr);
}

function statusOf({ solo, planned }: Omit<EntityStanding, "status">, isShortInStress: boolean): Status {
  if (solo?.breach) return solo.breach === "mcr" ? "MCR breach" : "SCR breach";
  if (planned && isShort(planned)) return "Below target";
  if (isShortInStress) return "Below in stress";
  if (planned) return "On target";
  return solo && solo.kind !== "holding" ? "Covered" : "";
}

/** Whether it is in breach, or short of a target. */
export function needsAttention({ status }: EntityStanding): boolean {
  return STATUSES.indexOf(status) < STATUSES.indexOf("On target");
}

/** Every entity before any planned move: the gravest first, and then the least covered. */
export function standingsIn(report: RunReport): EntityStanding[] {
  const solos = new Map<string, SoloFigures>(
    (answered(report.solvency)?.entities ?? report.positions ?? []).map((one) => [one.id, one]),
  );
  const { entities = [], stresses = [] } = answered(report.plan) ?? {};
  const targets = new Map(entities.filter(({ target }) => target !== null).map((one) => [one.id, one]));
  const stressed = new Set(stresses.flatMap((stress) => stress.entities.filter(isShort).map(({ id }) => id)));
  const cover = ({ solo, planned }: EntityStanding): number => solo?.ratio ?? planned?.before.ratio ?? Number.MAX_VALUE;
  return [...new Set([...solos.keys(), ...targets.keys(), ...stressed])]
    .map((id) => ({ id, solo: solos.get(id), planned: targets.get(id) }))
    .map((one) => ({ ...one, status: statusOf(one, stressed.has(one.id)) }))
    .sort((a, b) => STATUSES.indexOf(a.status) - STATUSES.indexOf(b.status) || cover(a) - cover(b));
}

/** Each entity's cover in law and, beside its target, the cover that the target is set on. */
export function standingsGrid(standings: readonly EntityStanding[], hasAmounts = true): Grid {
  const hasMinimum = standings.some(({ solo }) => typeof solo?.mcrRatio === "number");
  const hasTarget = standings.some(({ planned }) => planned);
  const rows = standings.map((one): Row => {
    const { id, solo, planned, status } = one;
    const cells: Value[] = [
      id,
      ...(hasAmounts ? [solo?.eligibleOwnFunds ?? "", solo?.scr ?? ""] : []),
      solo ? (solo.kind === "holding" ? "holding" : solo.ratio) : "",
      ...(hasMinimum ? [solo?.mcrRatio ?? ""] : []),
      ...(hasTarget ? (planned ? [planned.before.ratio, planned.target] : ["", ""]) : []),
      status,
    ];
    return { cells, strong: needsAttention(one) };
  });
  return grid(
    undefined,
    [
      ["Entity", "text"],
      ...(hasAmounts ? ["Own funds", "SCR"].map((heading) => [heading, "amount", "Regulatory"] as const) : []),
      ["SCR cover", "percent", "Regulatory"],
      ...(hasMinimum ? [["MCR cover", "percent", "Regulatory"] as const] : []),
      ...(hasTarget ? (["Cover", "Target"] as const).map((heading) => [heading, "percent", "Economic"] as const) : []),
      ["Status", "text"],
    ],
    rows,
    `Regulatory cover is an entity's eligible own funds over its requirement, without its subsidiaries.${hasTarget ? " Targets are set on economic cover: its net assets over its SCR, with what its subsidiaries pass up." : ""}`,
  );
}
