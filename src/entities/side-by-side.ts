import type { Group } from "../engine/group.js";
import type { Model, ModelNode } from "../model/model.js";
import { taxOnly } from "../model/rule.js";
import { FUNGIBLE } from "../model/rule-fields.js";
import type { Member, Perimeter } from "./perimeter.js";

/** No user's id starts with a space. */
export const TOP = " ";

/** In a model made by `sideBySide`, the node whose NAV is that of member k after its tax, in the member's currency. */
export function carrierOf(group: Group, k: number): number {
  return group.nodes.length + k;
}

/**
 * The group with its members side by side under a new root, each without the entities that it owns and with only its
 * tax step. The root gets `weightOf` each. Instruments between members that all pass `cancels` are taken out.
 */
export function sideBySide(
  group: Group,
  { members, homes }: Perimeter,
  weightOf: (member: Member) => number,
  cancels: (member: Member) => boolean = () => false,
): Model {
  const { model } = group;
  const nodes = model.nodes.map((node, i) => {
    if (homes[i][0].node === i) return { ...node, owners: [{ id: TOP + node.id, share: 1 }], rule: taxOnly(node.rule) };
    return homes[i].some(({ entity }) => entity) ? node : { ...node, rule: taxOnly(node.rule) };
  });
  const carriers = members.map(
    (member): ModelNode => ({
      id: TOP + member.id,
      owners: [{ id: TOP, share: 1 }],
      currency: model.nodes[member.node].currency,
      rule: { ...FUNGIBLE, profitShare: weightOf(member), lossShare: weightOf(member) },
    }),
  );
  const stays = ({ from, to }: Group["instruments"][number]): boolean =>
    // An instrument within one entity is part of that entity, and no intra-group transaction.
    homes[from].every((home) => homes[to].includes(home)) || ![...homes[from], ...homes[to]].every(cancels);
  return {
    ...model,
    nodes: [...nodes, ...carriers, { id: TOP, owners: [], currency: model.currency, rule: FUNGIBLE }],
    instruments: model.instruments.filter((_, k) => stays(group.instruments[k])),
  };
}
