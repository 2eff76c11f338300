import { refuse } from "./faults.js";
import { Hierarchy } from "./hierarchy.js";
import { isRisky, type ModelNode } from "./model.js";

export const EXPOSURE_FIELDS = ["exposure", "branchExposure"];

/** What a field scales. `exposure` means a node's own balance sheet if that has risk, and otherwise its branch. */
function reachOf({ sheet }: ModelNode, field: string): "own" | "branch" {
  return field === "exposure" && isRisky(sheet) ? "own" : "branch";
}

/** The present value of one of `EXPOSURE_FIELDS`. */
export function exposureOf(node: ModelNode, field: string): number {
  return node.exposures?.[reachOf(node, field)] ?? 1;
}

/** The nodes with one exposure replaced. A balance sheet gets the product of its own and those of the branches it is in. */
export function withExposure(
  nodes: readonly ModelNode[],
  top: number,
  field: string,
  value: number,
  place: string,
): ModelNode[] {
  const reach = reachOf(nodes[top], field);
  const changed = nodes.with(top, { ...nodes[top], exposures: { ...nodes[top].exposures, [reach]: value } });
  const { children } = new Hierarchy(nodes);
  const branchOf = (node: number): Set<number> => {
    const branch = new Set([node]);
    for (const one of branch) for (const child of children[one]) branch.add(child);
    return branch;
  };
  const scaled = (reach === "own" ? [top] : [...branchOf(top)]).filter((node) => isRisky(nodes[node].sheet));
  if (scaled.length === 0)
    refuse(
      place,
      `${nodes[top].id} has no risk on a balance sheet of its own or below it, so it has no exposure to scale. Name a node with scenario values.`,
    );
  const branches = changed.flatMap(({ exposures }, node) =>
    exposures?.branch === undefined ? [] : { factor: exposures.branch, members: branchOf(node) },
  );
  for (const i of scaled) {
    const { sheet, exposures } = changed[i];
    const exposure = branches.reduce(
      (product, { factor, members }) => (members.has(i) ? product * factor : product),
      exposures?.own ?? 1,
    );
    changed[i] = { ...changed[i], sheet: sheet && { ...sheet, exposure } };
  }
  return changed;
}
