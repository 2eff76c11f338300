import { effectiveShares, type Group } from "../engine/group.js";
import type { Entity, Model, ModelNode } from "../model/model.js";
import { taxOnly } from "../model/rule.js";
import { FUNGIBLE } from "../model/rule-fields.js";

export type Treatment = NonNullable<Entity["treatment"]>;

/** A legal entity or, without `entity`, all the balance sheets outside every entity. */
export interface Member {
  node: number;
  entity?: Entity;
  treatment: Treatment;
  /** The group's share through every chain of ownership. */
  share: number;
  /** The share at which method 1 takes its own funds: all if fully consolidated. */
  included: number;
}

/** Whether a member is part of the diversified SCR, fully or in proportion. Others add their requirement on top. */
export function isConsolidated({ treatment }: Member): boolean {
  return treatment === "full" || treatment === "proportional";
}

/**
 * A member for each entity, in order. Unless the root is one of them, a last member stands for what lies outside them.
 */
export function membersOf(group: Group, entities: readonly Entity[]): Member[] {
  const { nodes, root } = group;
  const shares = effectiveShares(group);
  const members = entities.map((entity): Member => {
    const node = nodes.findIndex(({ id }) => id === entity.id);
    const { treatment = "full" } = entity;
    return { node, entity, treatment, share: shares[node], included: treatment === "full" ? 1 : shares[node] };
  });
  return members.some(({ node }) => node === root)
    ? members
    : [...members, { node: root, treatment: "full", share: 1, included: 1 }];
}

/** For each node, the members whose balance sheet it is part of. */
function homesOf({ nodes, upward }: Group, members: readonly Member[]): Member[][] {
  const homes: Member[][] = [];
  for (const member of members) homes[member.node] = [member];
  for (const i of upward.toReversed()) homes[i] ??= [...new Set(nodes[i].links.flatMap(({ owner }) => homes[owner]))];
  return homes;
}

/**
 * The group with its members side by side under a new root, each without the entities that it owns and with only its
 * tax step. Above member k stands the node at position `group.nodes.length + k`: its NAV is the member's after tax,
 * and it passes on `weightOf` that. With `net`, instruments between fully consolidated members are taken out.
 */
export function sideBySide(
  group: Group,
  members: readonly Member[],
  weightOf: (member: Member) => number,
  net: boolean,
): Model {
  const { model } = group;
  const homes = homesOf(group, members);
  // No user's id has a space before it.
  const above = (node: number): string => ` ${model.nodes[node].id}`;
  const root: ModelNode = { id: " ", owners: [], currency: model.currency, rule: FUNGIBLE };
  const nodes = model.nodes.map((node, i) => {
    if (homes[i][0].node === i) return { ...node, owners: [{ id: above(i), share: 1 }], rule: taxOnly(node.rule) };
    return homes[i].some(({ entity }) => entity) ? node : { ...node, rule: taxOnly(node.rule) };
  });
  const carriers = members.map(
    (member): ModelNode => ({
      id: above(member.node),
      owners: [{ id: root.id, share: 1 }],
      currency: model.nodes[member.node].currency,
      rule: { ...FUNGIBLE, profitShare: weightOf(member), lossShare: weightOf(member) },
    }),
  );
  const isInternal = (k: number): boolean =>
    [group.instruments[k].from, group.instruments[k].to].every((node) =>
      homes[node].every(({ treatment }) => treatment === "full"),
    );
  // An instrument within one entity is part of that entity, and no intra-group transaction.
  const crosses = (k: number): boolean =>
    homes[group.instruments[k].from].some((home) => !homes[group.instruments[k].to].includes(home));
  return {
    ...model,
    nodes: [...nodes, ...carriers, root],
    instruments: model.instruments.filter((_, k) => !(net && isInternal(k) && crosses(k))),
  };
}
