import type { Group } from "./group.js";

function sameList<T>(a: readonly T[], b: readonly T[]): boolean {
  return a.length === b.length && a.every((item, i) => item === b[i]);
}

/**
 * The nodes of `after` that may pass up something else than in `before`, with the nodes of `also` and all their owners,
 * in upward order. Undefined if the two are not comparable. A change to a model copies only what it changes, so what
 * is the same object is the same.
 */
export function changedNodes(before: Group, after: Group, also: readonly number[] = []): number[] | undefined {
  const [old, model] = [before.model, after.model];
  if (
    old.inputs !== model.inputs ||
    old.rates !== model.rates ||
    old.nodes.some(({ id }, i) => id !== model.nodes[i]?.id)
  )
    return undefined;
  const changed = new Set([after.root, ...also]);
  const parties = [...before.instruments, ...after.instruments].flatMap(({ from, to }) => [from, to]);
  // One instrument feeds the next, so a change to any of them may reach every party.
  if (
    !sameList(old.instruments, model.instruments) ||
    parties.some((i) => old.nodes[i]?.sheet !== model.nodes[i].sheet)
  )
    for (const party of parties) changed.add(party);
  for (const i of after.upward) {
    const { children } = after.nodes[i];
    if (
      old.nodes[i] !== model.nodes[i] ||
      !sameList(before.nodes[i].children, children) ||
      children.some((child) => changed.has(child))
    )
      changed.add(i);
  }
  return after.upward.filter((i) => changed.has(i));
}

/** Of the `changedNodes`, those whose NAV may differ, and the root. A node's rule or owners act only above it. */
export function withOtherNavs(before: Group, after: Group, changed: readonly number[]): number[] {
  const isChanged = new Set(changed);
  const parties = new Set([...before.instruments, ...after.instruments].flatMap(({ from, to }) => [from, to]));
  return changed.filter((i) => {
    const [old, node] = [before.model.nodes[i], after.model.nodes[i]];
    const { children } = after.nodes[i];
    return (
      i === after.root ||
      !old ||
      old.sheet !== node.sheet ||
      old.currency !== node.currency ||
      parties.has(i) ||
      !sameList(before.nodes[i].children, children) ||
      children.some((child) => isChanged.has(child))
    );
  });
}
