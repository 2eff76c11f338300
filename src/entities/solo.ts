import { compile } from "../engine/compile.js";
import type { Group } from "../engine/group.js";
import { headlineWeights, type Study } from "../engine/study.js";
import type { Variant, VariantScanner } from "../engine/variants.js";
import { debtFault } from "../model/check-solvency.js";
import { refuse } from "../model/faults.js";
import { riskFreeSheet } from "../model/model.js";
import { DEBT_TIERS } from "../model/solvency-schema.js";
import { weightedDrop } from "../numerics/rank-weights.js";
import { type Perimeter, perimeterOf } from "./perimeter.js";
import { type Balance, type Position, positionOf } from "./position.js";
import { carrierOf, sideBySide } from "./side-by-side.js";
import { NO_FUNDS } from "./tiers.js";

/** All that is known of a group's members before a scenario is read. */
export interface Solo {
  perimeter: Perimeter;
  /** By member. */
  balances: Balance[];
  /**
   * The members side by side, at the group's shares. Its node k has the NAV of member k after tax, in the member's own
   * currency. Any number of such variants can share one pass over the scenarios.
   */
  variant: Variant;
}

/**
 * What each member gains as the subordinated debts are struck out, tier by tier. So no more is added back than the
 * rules and holdings inside the member had taken off.
 */
function debtsOf(apart: Group, navsIn: (group: Group) => number[]): Balance["subordinated"][] {
  const debts = navsIn(apart).map(() => ({ ...NO_FUNDS }));
  let before = apart;
  for (const tier of DEBT_TIERS) {
    const ids = new Set(apart.model.solvency?.subordinated.flatMap((debt) => (debt.tier === tier ? debt.id : [])));
    if (ids.size === 0) continue;
    const nodes = before.model.nodes.map((node) => {
      if (!ids.has(node.id)) return node;
      // A change or a stress may have turned it into an asset since the model was checked.
      const fault = debtFault(node);
      return fault ? refuse("solvency.subordinated", fault) : { ...node, sheet: riskFreeSheet(0) };
    });
    const after = compile({ ...before.model, nodes }, before);
    const [withDebt, without] = [navsIn(before), navsIn(after)];
    for (const [k, debt] of debts.entries()) debt[tier] = without[k] - withDebt[k];
    before = after;
  }
  return debts;
}

/** Takes a group, or any changed copy of it, apart into its members. */
export function soloOf(group: Group): Solo {
  const perimeter = perimeterOf(group);
  const apart = compile(sideBySide(group, perimeter, ({ share }) => share));
  const carriers = perimeter.members.map((_, k) => carrierOf(group, k));
  const navsIn = ({ nodes }: Group): number[] => carriers.map((i) => nodes[i].exchange.base * nodes[i].base.nav);
  const [navs, debts] = [navsIn(apart), debtsOf(apart, navsIn)];
  return {
    perimeter,
    balances: perimeter.members.map((member, k) => ({
      ...member,
      rate: group.nodes[member.node].exchange.base,
      nav: navs[k],
      subordinated: debts[k],
    })),
    variant: { group: apart, nodes: carriers },
  };
}

/** The members' positions, from the lowest NAVs that a pass found for `variant`. */
export function positionsIn(study: Study, { balances, variant }: Solo, sorted: readonly Float64Array[]): Position[] {
  return balances.map((balance, k) => {
    const { base } = variant.group.nodes[variant.nodes[k]];
    return positionOf(balance, balance.rate * weightedDrop(headlineWeights(study), base.nav, sorted[k]));
  });
}

/**
 * The members' positions in each of some changed copies of the study's group, from one pass.
 * @example const [before, after] = await entityPositions(study, [study.group, planned], scanThreads.variants);
 */
export async function entityPositions(
  study: Study,
  groups: readonly Group[],
  scanner: VariantScanner,
): Promise<Position[][]> {
  const solos = groups.map(soloOf);
  const { sorted } = await scanner(
    study,
    solos.map(({ variant }) => variant),
  );
  return solos.map((solo, k) => positionsIn(study, solo, sorted[k]));
}
