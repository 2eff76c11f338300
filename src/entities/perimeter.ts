import { effectiveShares, type Group } from "../engine/group.js";
import { type Entity, isRisky, type Model } from "../model/model.js";

export type Treatment = NonNullable<Entity["treatment"]>;

/** `sectoral` is a bank or the like. `outside` is no company: it is every balance sheet that lies in no entity. */
export type Kind = "insurer" | "holding" | "sectoral" | "outside";

/** A legal entity without the entities that it owns or, without `entity`, all that lies outside every entity. */
export interface Member {
  /** That of its node, which for `outside` is the root. */
  id: string;
  node: number;
  entity?: Entity;
  kind: Kind;
  /** As stated, and otherwise that of the entity above it. */
  treatment: Treatment;
  /** The method by which a combination of methods takes it in: as stated, and otherwise that of the entity above it. */
  method: 1 | 2;
  /** The group's share through every chain of ownership. */
  share: number;
  /** The share at which method 1 takes it in: all of it, if it is fully consolidated. */
  included: number;
  /** Whether it has a reported SCR and only risk-free balance sheets, so that no scenario holds its risk. */
  isStandardFormula: boolean;
}

/** Who the legal entities of a group are, and what lies in each. */
export interface Perimeter {
  /** The entities in the model's order and then, unless the root is one of them, the member `outside`. */
  members: Member[];
  /** For each node, the members that its balance sheet lies in: one, unless several hold it jointly. */
  homes: Member[][];
}

/** The entities under `solvency` or, without that section, the nodes below the root that the plan has targets for. */
export function legalEntitiesOf({ solvency, plan, nodes }: Model): Entity[] {
  if (solvency) return solvency.entities;
  const targets = new Set(plan?.targets.map(({ id }) => id));
  return nodes.filter(({ id, owners }) => owners.length > 0 && targets.has(id)).map(({ id }) => ({ id }));
}

/** Whether a member is part of the diversified SCR, fully or in proportion. Others add their requirement on top. */
export function isConsolidated({ treatment }: Member): boolean {
  return treatment === "full" || treatment === "proportional";
}

function kindOf(entity: Entity | undefined, treatment: Treatment): Kind {
  if (!entity) return "outside";
  if (treatment === "sectoral") return "sectoral";
  return entity.holding ? "holding" : "insurer";
}

/** The members of a group, or of any changed copy of it. It reads no scenario. */
export function perimeterOf(group: Group): Perimeter {
  const { model, nodes, root, upward } = group;
  const entities = new Map(legalEntitiesOf(model).map((entity) => [entity.id, entity]));
  const shares = effectiveShares(group);
  const byId = new Map<string, Member>();
  const homes: Member[][] = [];
  for (const node of upward.toReversed()) {
    const { id, links } = nodes[node];
    const entity = entities.get(id);
    // The largest owner comes first.
    const above = [...new Set(links.flatMap(({ owner }) => homes[owner]))];
    if (entity || node === root) {
      const treatment = entity?.treatment ?? above[0]?.treatment ?? "full";
      byId.set(id, {
        id,
        node,
        entity,
        kind: kindOf(entity, treatment),
        treatment,
        method: entity?.method ?? above[0]?.method ?? 1,
        share: shares[node],
        included: treatment === "full" ? 1 : shares[node],
        isStandardFormula: entity?.scr !== undefined,
      });
    }
    const own = byId.get(id);
    homes[node] = own ? [own] : above;
    if (isRisky(model.nodes[node].sheet)) for (const home of homes[node]) home.isStandardFormula = false;
  }
  const ids = new Set([...entities.keys(), nodes[root].id]);
  return { members: [...ids].map((id) => byId.get(id) as Member), homes };
}
