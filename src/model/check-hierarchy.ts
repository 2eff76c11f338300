import { totalOf } from "../numerics/statistics.js";
import { counted, listed, shown, suggestion } from "./faults.js";
import { Hierarchy } from "./hierarchy.js";
import { LIMITS } from "./limits.js";
import type { Holding } from "./model.js";
import type { WrittenNode } from "./schema.js";
import type { Checker, Path } from "./validate.js";

/** A node as written, with the path to it and what the hierarchy says of it. */
export interface PlacedNode {
  id: string;
  written: WrittenNode;
  path: Path;
  owners: Holding[];
  isLeaf: boolean;
  currency?: string;
}

/** A copy of the holdings by falling share. Equal shares go by id, so the order in which they were written is lost. */
export function largestFirst(owners: readonly Holding[]): Holding[] {
  return owners.toSorted((a, b) => b.share - a.share || (a.id < b.id ? -1 : 1));
}

/** A ratio as a percentage for a message, without the noise of rounding: 0.1 + 0.2 gives "30%". */
export function percentText(ratio: number): string {
  return `${Number((100 * ratio).toPrecision(10))}%`;
}

function ownersOf({ id, parent, owners, ownership }: WrittenNode, path: Path, checker: Checker): Holding[] {
  if (!owners) {
    if (parent === undefined && ownership !== undefined && ownership !== 1 && !checker.isFaulted([...path, "parent"])) {
      checker.fault(
        [...path, "ownership"],
        `${id} has an ownership but no parent. Name its parent, or remove the ownership.`,
      );
    }
    return parent === undefined ? [] : [{ id: parent, share: ownership ?? 1 }];
  }
  const holdings = Object.entries(owners).map(([owner, share]) => ({ id: owner.normalize(), share }));
  const held = totalOf(holdings, ({ share }) => share);
  if (parent !== undefined || ownership !== undefined)
    checker.fault(
      [...path, "owners"],
      `${id} has both owners and a parent or ownership. List every holding under owners.`,
    );
  else if (held > 1 + 1e-12) {
    checker.fault(
      [...path, "owners"],
      `the owners of ${id} hold ${percentText(held)} (${holdings.map((h) => `${h.id} ${percentText(h.share)}`).join(", ")}); shares add up to 100% at most.`,
    );
  }
  return largestFirst(holdings);
}

function distinctNodes(written: readonly (WrittenNode | undefined)[], checker: Checker): PlacedNode[] {
  const nodes = new Map<string, PlacedNode>();
  written.forEach((node, i) => {
    if (!node) return;
    const path = ["hierarchy", i];
    const twin = nodes.get(node.id);
    if (twin)
      checker.fault(
        [...path, "id"],
        `the id ${shown(node.id)} is used twice (first at ${checker.locate(twin.path)}). Give each node its own id; a node with several owners lists them under owners.`,
      );
    else nodes.set(node.id, { id: node.id, written: node, path, owners: ownersOf(node, path, checker), isLeaf: true });
  });
  return [...nodes.values()];
}

function checkLinks(nodes: readonly PlacedNode[], hierarchy: Hierarchy, checker: Checker): void {
  for (const { id, owners, path, written } of nodes) {
    for (const owner of owners.filter((holding) => hierarchy.positionOf(holding.id) === undefined)) {
      const hint = suggestion(
        owner.id,
        nodes.map((node) => node.id).filter((other) => other !== id),
        " Add it, or name another.",
      );
      checker.fault(
        written.owners ? [...path, "owners", owner.id] : [...path, "parent"],
        `the ${written.owners ? "owner" : "parent"} of ${id} is ${shown(owner.id)}, which is not in the hierarchy.${hint}`,
      );
    }
  }
  const mayBeOwned = ({ path }: PlacedNode): boolean =>
    checker.isFaulted([...path, "parent"]) || checker.isFaulted([...path, "owners"]);
  const roots = nodes.filter((node) => node.owners.length === 0 && !mayBeOwned(node));
  if (roots.length > 1) {
    checker.fault(
      [...roots[1].path, "parent"],
      `${listed(roots.map(({ id }) => id))} have no parent, but a group has one root. Give all but one a parent.`,
    );
  }
}

/** Checks the holdings, and settles each node's currency. */
export function checkHierarchy(
  written: readonly (WrittenNode | undefined)[],
  currency: string | undefined,
  checker: Checker,
): PlacedNode[] {
  if (written.length === 0)
    checker.fault(["hierarchy"], "the hierarchy is missing or empty. List the nodes, as in - {id: Group}.");
  const nodes = distinctNodes(written, checker);
  const hierarchy = new Hierarchy(nodes);
  // While a link is broken, a childless node without a nav may be the parent that was meant.
  const broken =
    written.includes(undefined) ||
    nodes.some(
      ({ owners, path }) =>
        checker.isFaulted([...path, "parent"]) ||
        checker.isFaulted([...path, "owners"]) ||
        owners.some(({ id }) => hierarchy.positionOf(id) === undefined),
    );
  nodes.forEach((node, i) => {
    node.isLeaf = hierarchy.children[i].length === 0 && !broken;
  });
  checkLinks(nodes, hierarchy, checker);
  const cycles = hierarchy.cycles();
  for (const cycle of cycles) {
    const chain = [...cycle.slice(0, 20), cycle[0]].map((i) => nodes[i].id).join(" is owned by ");
    checker.fault(
      [...nodes[cycle[0]].path, "parent"],
      `the holdings form a cycle: ${chain}. A node cannot own itself, even through others: change one of these links.`,
    );
  }
  if (cycles.length > 0) return nodes;
  const depths = nodes.map(() => 0);
  for (const i of hierarchy.downward()) {
    const node = nodes[i];
    const owners = hierarchy.ownersOf(i);
    depths[i] = owners.reduce((deepest, owner) => Math.max(deepest, depths[owner] + 1), 0);
    if (depths[i] === LIMITS.depth + 1)
      checker.fault(
        node.path,
        `${node.id} lies ${counted(depths[i], "level")} below the root; the limit is ${LIMITS.depth}. Merge some levels.`,
      );
    const inherited = new Set(owners.map((owner) => nodes[owner].currency));
    node.currency = node.written.currency ?? (owners.length > 0 ? nodes[owners[0]].currency : currency);
    if (inherited.size > 1 && !node.written.currency)
      checker.fault(
        [...node.path, "currency"],
        `the owners of ${node.id} differ in currency (${[...inherited].join(", ")}). State its currency.`,
      );
  }
  return nodes;
}
