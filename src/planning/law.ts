import type { Passes } from "../engine/all-passes.js";
import type { Group } from "../engine/group.js";
import type { Study } from "../engine/study.js";
import { type Position, positionOf } from "../entities/position.js";
import { soloOf } from "../entities/solo.js";
import { amountOf } from "../entities/tiers.js";
import type { SolvencySection } from "../model/model.js";
import { type Measurement, measure } from "../solvency/measure.js";
import { coverOf, methodsOf } from "../solvency/methods.js";
import { rulesOf } from "../solvency/rule-sets.js";
import { type Cover, floorOf, type Goal, type Requirement, underGuarantee } from "./goals.js";
import type { Channel } from "./network.js";

/** The solvency statement of a model that lists legal entities, as a plan needs it. */
export interface Law {
  before: Measurement;
  /** Whether moves can change a simulated figure of it. If not, arithmetic gives the statement after any plan. */
  bends: boolean;
  floors: Goal[];
}

/** A requirement of the statement, with what covers it. */
interface LegalCover extends Cover {
  kind: Requirement;
  node: number;
}

/** A holding company's SCR is notional, so it has no floor of its own. */
export function isSupervised({ kind }: Pick<Position, "kind">): boolean {
  return kind === "insurer" || kind === "sectoral";
}

/** The group by the method by which it files, and then each legal entity. Their order is that of `Law.floors`. */
export function legalCovers({ model, root }: Group, measurement: Measurement): LegalCover[] {
  const methods = methodsOf(measurement, model.solvency as SolvencySection, rulesOf(model).rules);
  const filed = methods.combination ?? methods.method1;
  const { eligibleOwnFunds, scr } = coverOf(filed);
  const { eligibleForFloor, floor } = filed.consolidated;
  const covers: LegalCover[] = [
    { kind: "statement", node: root, funds: eligibleOwnFunds, required: scr },
    { kind: "groupMcr", node: root, funds: amountOf(eligibleForFloor), required: floor },
    ...measurement.positions.filter(isSupervised).flatMap((position): LegalCover[] => [
      { kind: "scr", node: position.node, funds: position.eligibleOwnFunds, required: position.scr },
      { kind: "mcr", node: position.node, funds: position.eligibleForMcr, required: position.mcr },
    ]),
  ];
  return covers.filter(({ kind, required }) => kind === "statement" || kind === "scr" || required > 0);
}

/** The statement's figures for a planned group, from all scenarios. */
export async function measured(study: Study, passes: Passes, planned: Group): Promise<Measurement> {
  return (await measure(study, [planned], passes, "totals"))[0];
}

/** The same by arithmetic alone, with every simulated figure held as it is in `held`. */
export function withScrsHeld(held: Measurement, planned: Group): Measurement {
  const { balances } = soloOf(planned);
  return { ...held, positions: balances.map((balance, k) => positionOf(balance, held.positions[k].simulatedScr)) };
}

/** The statement before any move, and the floors that follow from it. */
export async function lawOf(
  study: Study,
  passes: Passes,
  channels: readonly Channel[],
  isMoved: readonly boolean[],
): Promise<Law> {
  const { group } = study;
  const { model } = group;
  const before = await measured(study, passes, group);
  const { homes } = soloOf(group).perimeter;
  // A dividend moves the rule of each node that it passes, and that rule may lie inside an entity.
  const passed = channels.flatMap(({ declared }) => declared.slice(1).map(([node]) => node));
  const bent = new Set(
    [...underGuarantee(group, isMoved), ...passed].flatMap((node) =>
      homes[node].flatMap((home) => (home.entity || !passed.includes(node) ? home.node : [])),
    ),
  );
  const movesInForeignCurrency = group.nodes.some(
    ({ exchange }, i) => isMoved[i] && model.rates[exchange.from]?.input !== undefined,
  );
  // Restricted tier 1 counts up to a share of the unrestricted, so it falls with that.
  const hasRestrictedTier1 = (node: number): boolean =>
    before.positions.some((position) => position.node === node && position.funds.restrictedTier1 > 0);
  return {
    before,
    bends: bent.size > 0 || movesInForeignCurrency,
    floors: legalCovers(group, before).map(({ kind, node, ...cover }) => {
      const bends = kind === "statement" || kind === "groupMcr" || bent.has(node) || hasRestrictedTier1(node);
      return floorOf(group, kind, node, cover, bends);
    }),
  };
}
