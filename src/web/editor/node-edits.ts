// The edits that reshape a hierarchy. Each throws an `InputError` if it cannot be made.
import { YamlEdit, type YamlPath } from "../../io/model/yaml-edit.js";
import { percentText } from "../../model/check-hierarchy.js";
import { listed, refuse, shown } from "../../model/faults.js";
import { readRatio, text as textField } from "../../model/fields.js";
import type { Swap } from "../change-words.js";
import { removeMentions, renameMentions } from "./mentions.js";
import { branchOf, feedOf, type Outline, type OutlineNode, outlineOf, type WrittenHolding } from "./outline.js";

/** What an edit did beyond what was asked, in sentences; the node to show next; and the id that it changed. */
export interface Outcome {
  notes?: string[];
  select?: string;
  swap?: Swap;
}

/** `outline` is that of the text before the edit. */
export type Edit = (edit: YamlEdit, outline: Outline) => Outcome | undefined;

export function pathOf({ position }: OutlineNode, ...keys: string[]): YamlPath {
  return ["hierarchy", position, ...keys];
}

/** The text after an edit. */
export function edited(text: string, outline: Outline, change: Edit): Outcome & { text: string } {
  const edit = new YamlEdit(text);
  return { ...change(edit, outline), text: edit.text };
}

/** Sets one value, or removes it. */
export function setValue(path: YamlPath, value: unknown): Edit {
  return (edit) => void edit.set(path, value);
}

function freeId(typed: string, { byId }: Outline): string {
  if (typed.trim() === "") refuse("", "Give the node an id.");
  const { data: id, error } = textField.safeParse(typed);
  if (id === undefined) refuse("", `The id ${error?.issues[0].message}`);
  // As a key, YAML takes it for a merge.
  if (id === "<<") refuse("", "The id << is reserved. Choose another.");
  if (byId.has(id)) refuse("", `Another node has the id ${shown(id)}. Choose another.`);
  return id;
}

function writeOwners(edit: YamlEdit, node: OutlineNode, owners: readonly WrittenHolding[]): void {
  const sole = owners.length === 1 ? owners[0] : undefined;
  edit.set(pathOf(node, "parent"), sole?.id);
  edit.set(pathOf(node, "ownership"), sole?.share);
  edit.set(
    pathOf(node, "owners"),
    owners.length > 1 ? Object.fromEntries(owners.map(({ id, share }) => [id, share ?? "100%"])) : undefined,
  );
}

/**
 * An edit of links, after which amounts mean what they meant: a node that would inherit another currency states its
 * own. It also tells of a leaf that stops reading its column.
 */
function relinking(change: Edit): Edit {
  return (edit, before) => {
    const outcome = change(edit, before);
    const notes = [...(outcome?.notes ?? [])];
    const after = outlineOf(edit.text) as Outline;
    for (const node of after.rows) {
      const old = before.byId.get(node.id);
      const inherited = node.owners.map(({ id }) => after.byId.get(id)?.currency);
      if (old?.currency && node.written.currency === undefined) {
        if ((inherited.length > 0 ? inherited : [after.currency]).some((currency) => currency !== old.currency)) {
          edit.set(pathOf(node, "currency"), old.currency);
          notes.push(`${node.id} stays in ${old.currency}.`);
        }
        node.currency = old.currency;
      }
      if (old && feedOf(before, old) === "column" && feedOf(after, node) === "none")
        notes.push(
          `${node.id} now only adds up the nodes below it, and reads no column. If it has a balance sheet of its own, give it a base NAV.`,
        );
    }
    return { ...outcome, notes };
  };
}

/** A new leaf, or the root of an empty hierarchy. */
export function addNode(typed: string, parent: OutlineNode | undefined): Edit {
  return relinking((edit, outline) => {
    const id = freeId(typed, outline);
    const last = parent ? Math.max(...[...branchOf(parent)].map(({ position }) => position)) : -1;
    edit.insert(["hierarchy"], last + 1, { id, parent: parent?.id });
    return { select: id };
  });
}

/** A node that reads the column of its id goes on reading it, unless `hasColumn` says that there is none. */
export function renameNode(node: OutlineNode, typed: string, hasColumn = true): Edit {
  return (edit, outline) => {
    const [from, to] = [node.id, freeId(typed, outline)];
    edit.set(pathOf(node, "id"), to);
    // What names an id that is used twice belongs to the first.
    if (from === "" || outline.byId.get(from) !== node) return { select: to };
    for (const child of node.children) {
      if (child.written.owners) edit.rename(pathOf(child, "owners", from), to);
      else edit.set(pathOf(child, "parent"), to);
    }
    renameMentions(edit, outline, from, to);
    const keepsColumn = hasColumn && feedOf(outline, node) === "column" && node.written.column === undefined;
    if (keepsColumn) edit.set(pathOf(node, "column"), from);
    else if (node.written.column === to) edit.remove(pathOf(node, "column"));
    return { select: to, swap: [from, to], notes: keepsColumn ? [`${to} still reads the column ${from}.`] : [] };
  };
}

/** An inner node that gains a NAV gains a balance sheet, which its total must not be taken for. */
export function setNav(node: OutlineNode, nav: unknown): Edit {
  const { id, written, children } = node;
  if (children.length === 0 || (nav !== undefined && written.nav !== undefined))
    return setValue(pathOf(node, "nav"), nav);
  const note = `The NAV of ${id} is added to the nodes below it. If it is their consolidated total, clear the box.`;
  return relinking((edit) => {
    edit.set(pathOf(node, "nav"), nav);
    return { notes: nav === undefined ? [] : [note] };
  });
}

/** Moves a node, or gives it several owners. */
export function setOwners(node: OutlineNode, owners: readonly WrittenHolding[]): Edit {
  return relinking((edit) => void writeOwners(edit, node, owners));
}

function lineOf(node: OutlineNode, { byId }: Outline): OutlineNode[] {
  const above = new Set([node]);
  for (const { owners } of above) {
    const owner = byId.get(owners[0]?.id);
    if (owner) above.add(owner);
  }
  return [...above].slice(1);
}

/** Those of some nodes that lie below none of the others, and so take the others with them. */
function topsOf(chosen: readonly OutlineNode[], outline: Outline): OutlineNode[] {
  const tops = chosen.filter((node) => !lineOf(node, outline).some((above) => chosen.includes(above)));
  if (tops.length === 0) refuse("", "These nodes own one another. Give one of them another parent first.");
  const shared = tops.find(({ owners }) => owners.length > 1);
  if (shared) refuse("", `${shared.id} has several owners. Untick it, and change its owners in its own fields.`);
  return tops;
}

/** Gives some nodes another parent. Each keeps its share. */
export function moveNodes(chosen: readonly OutlineNode[], parent: OutlineNode): Edit {
  return relinking((edit, outline) => {
    for (const node of topsOf(chosen, outline)) {
      if (branchOf(node).has(parent)) refuse("", `${node.id} cannot move under itself, or under a node that it holds.`);
      writeOwners(edit, node, [{ id: parent.id, share: node.owners[0]?.share }]);
    }
    return { select: parent.id };
  });
}

/** Puts a new node above some, and below the nearest node that holds them all. Each keeps its share. */
export function groupNodes(chosen: readonly OutlineNode[], typed: string): Edit {
  return relinking((edit, outline) => {
    const id = freeId(typed, outline);
    const tops = topsOf(chosen, outline);
    const lines = tops.map((node) => lineOf(node, outline));
    const parent = lines[0].find((above) => lines.every((line) => line.includes(above)));
    for (const node of tops) writeOwners(edit, node, [{ id, share: node.owners[0]?.share }]);
    edit.insert(["hierarchy"], Math.min(...tops.map(({ position }) => position)), { id, parent: parent?.id });
    return { select: id };
  });
}

/** The holdings in a child once those in its owner `gone` take the place of that one. */
function holdingsThrough(child: OutlineNode, gone: OutlineNode): WrittenHolding[] {
  const shares = new Map<string, number>();
  for (const { id, share = 1 } of child.owners)
    for (const owner of id === gone.id ? gone.owners : [{ id, share: 1 }])
      shares.set(owner.id, (shares.get(owner.id) ?? 0) + readRatio(share) * readRatio(owner.share ?? 1));
  if ([...shares.values()].some(Number.isNaN)) refuse("", `Mend the shares held in ${gone.id} and ${child.id} first.`);
  return [...shares].map(([id, share]) => ({
    id,
    share: share === 1 ? undefined : `${Number((100 * share).toPrecision(15))}%`,
  }));
}

/** Removes a node with all that names it. What it held passes to its owners, at the share that they held through it. */
export function removeNode(node: OutlineNode): Edit {
  return relinking((edit, outline) => {
    const { id, owners, children } = node;
    if (owners.length === 0 && children.length > 1)
      refuse("", `${id} is the root of ${children.length} nodes, and a group has one root. Rename it instead.`);
    const notes = [`${id} is removed.`];
    const passed = children.map((child) => {
      const holdings = holdingsThrough(child, node);
      writeOwners(edit, child, holdings);
      const held = holdings.map((one) => `${one.id} (${percentText(readRatio(one.share ?? 1))})`);
      return held.length > 0 ? `${child.id} passes to ${held.join(" and ")}` : `${child.id} becomes the root`;
    });
    if (passed.length > 0) notes.push(`${listed(passed)}.`);
    const gone = outline.byId.get(id) === node ? removeMentions(edit, outline, id) : [];
    if (gone.length > 0) notes.push(`With it went ${gone.join(", ")}.`);
    edit.remove(pathOf(node));
    return { notes, select: owners[0]?.id };
  });
}
