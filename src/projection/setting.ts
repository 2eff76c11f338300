import type { Group } from "../engine/group.js";
import { cashNodes } from "../entities/cash.js";
import { perimeterOf } from "../entities/perimeter.js";
import type { Plan, Projection } from "../model/model.js";

/**
 * How a node takes part in moves. A `company` is an insurer or a bank with a target, and pays out of all its own funds.
 * A `holding` company pays out of its cash. A `keeper` is an insurer or a bank without a target, which declares nothing.
 * A `conduit` is no legal entity, and hands on what reaches it.
 */
export type Role = "root" | "company" | "holding" | "keeper" | "conduit";

/** What stays the same in every year and on every path. Lists are by node, unless they list nodes. */
export interface Setting {
  /** The group as it stands today. */
  group: Group;
  plan: Plan;
  projection: Projection;
  roles: Role[];
  /** The target ratios that hold without a stress, by node. */
  targets: ReadonlyMap<number, number>;
  /** The nodes below the root that a result lists: the legal entities, and those with a target. */
  entities: number[];
  /** The nodes below the root that may pay or be paid, from the foot up. None owns another of its level. */
  levels: number[][];
  /** The nodes whose cash is the holding's. */
  cashNodes: ReadonlySet<number>;
  /** The node of the legal entity that each lies in, or else the root. */
  homes: number[];
  /** The nodes that give or get a guarantee, whose SCR may follow a sure amount on their own balance sheet. */
  guaranteed: ReadonlySet<number>;
}

function levelsOf({ nodes, upward, root }: Group, starts: (node: number) => boolean): number[][] {
  const heights = new Map<number, number>();
  const levels: number[][] = [];
  for (const node of upward) {
    const height = heights.get(node) ?? (starts(node) ? 0 : undefined);
    if (height === undefined || node === root) continue;
    levels[height] ??= [];
    levels[height].push(node);
    for (const { owner } of nodes[node].links) heights.set(owner, Math.max(heights.get(owner) ?? 0, height + 1));
  }
  return levels;
}

/** Who is who in a group that has a plan and a projection. It reads no scenario. */
export function settingOf(group: Group, plan: Plan, projection: Projection): Setting {
  const { nodes, root } = group;
  const perimeter = perimeterOf(group);
  const ratios = new Map(plan.targets.filter(({ stress }) => stress === undefined).map(({ id, ratio }) => [id, ratio]));
  const targets = new Map(nodes.flatMap(({ id }, node) => (ratios.has(id) ? [[node, ratios.get(id) as number]] : [])));
  const roles = perimeter.homes.map(([home], node): Role => {
    if (node === root) return "root";
    if (home.node !== node) return "conduit";
    if (home.kind === "holding") return "holding";
    return targets.has(node) ? "company" : "keeper";
  });
  return {
    group,
    plan,
    projection,
    roles,
    targets,
    entities: [...nodes.keys()].filter((node) => node !== root && (roles[node] !== "conduit" || targets.has(node))),
    levels: levelsOf(group, (node) => roles[node] === "company" || roles[node] === "holding"),
    cashNodes: new Set([root, ...cashNodes(group, perimeter)]),
    homes: perimeter.homes.map(([home]) => home.node),
    guaranteed: new Set(
      group.instruments.flatMap(({ terms, from, to }) => (terms.type === "guarantee" ? [from, to] : [])),
    ),
  };
}
