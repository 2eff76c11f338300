import type { Group } from "../engine/group.js";
import { headlineWeights, type Study } from "../engine/study.js";
import type { VariantScanner } from "../engine/variants.js";
import { positionsIn, soloOf } from "../entities/solo.js";
import { applyTax, reportedScr } from "../entities/standalone.js";
import { weightedDrop } from "../numerics/rank-weights.js";
import type { Setting } from "./setting.js";

/** All that a year's moves need from the scenarios. */
export interface Scrs {
  /** By node, for the root and the entities: the SCR in the economic view, in the node's currency. */
  economic: number[];
  /** By member of the statement: its simulated solo SCR. It is empty if the model lists no legal entities. */
  solo: number[];
}

/** The SCRs of some changed copies of the group, from one pass. Where `solo` is given, that is kept. */
export async function scrsOf(
  study: Study,
  scanner: VariantScanner,
  { entities }: Setting,
  copies: readonly { group: Group; solo?: number[] }[],
): Promise<Scrs[]> {
  const nodes = [...entities, study.group.root];
  const apart = copies.map(({ group, solo }) => (study.group.model.solvency && !solo ? soloOf(group) : undefined));
  const variants = [...copies.map(({ group }) => ({ group, nodes })), ...apart.flatMap((one) => one?.variant ?? [])];
  const { sorted } = await scanner(study, variants);
  return copies.map(({ group, solo }, k) => {
    const economic = group.nodes.map(() => 0);
    for (const [slot, node] of nodes.entries())
      economic[node] =
        reportedScr(group, node) ??
        weightedDrop(
          headlineWeights(study),
          group.nodes[node].base.nav,
          applyTax(group, node, sorted[k][slot].slice()),
        );
    const own = apart[k];
    const positions = own ? positionsIn(study, own, sorted[variants.indexOf(own.variant)]) : [];
    return { economic, solo: solo ?? positions.map(({ simulatedScr }) => simulatedScr) };
  });
}

/** Two steps whose ratios agree within this lie on one straight line. */
const SAME_RATIO = 1e-3;

/** The limit of a sequence whose last steps shrink by a steady ratio, by the sum of a geometric series, or else its last term. */
function limitOf(terms: readonly number[]): number {
  const [a, b, c, d] = terms;
  const [earlier, later] = [(c - b) / (b - a), (d - c) / (c - b)];
  return Math.abs(later) < 1 && Math.abs(later - earlier) < SAME_RATIO ? d + ((d - c) * later) / (1 - later) : d;
}

/** Where the SCRs of the last four rounds are heading. Under a guarantee they may near it only slowly. */
export function extrapolated(rounds: readonly Scrs[]): Scrs {
  const last = rounds.slice(-4);
  const limits = (part: keyof Scrs): number[] => last[0][part].map((_, i) => limitOf(last.map((one) => one[part][i])));
  return last.length < 4 ? last[last.length - 1] : { economic: limits("economic"), solo: limits("solo") };
}
