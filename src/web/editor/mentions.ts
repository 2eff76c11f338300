// Every place outside the hierarchy where a model names a node.
import type { YamlEdit, YamlPath } from "../../io/model/yaml-edit.js";
import { isMap } from "../../model/validate.js";
import { nameIn, type Outline, writtenAt } from "./outline.js";

/** The maps whose keys are ids, with what an entry is in words. */
const KEYED: [YamlPath, string][] = [
  [["rules", "nodes"], "its rule"],
  [["scenarios", "valuations"], "its valuation"],
  [["scenarios", "proxies"], "its proxy"],
  [["solvency", "entities"], "its entry as a legal entity"],
  [["solvency", "subordinated"], "its entry as subordinated debt"],
  [["plan", "targets"], "its target"],
  [["plan", "stressTargets"], "its target under stress"],
  [["projection", "earnings"], "its earnings"],
  [["projection", "growth"], "its growth"],
];
const INSTRUMENTS = ["instruments"];
const LINKS = ["plan", "links"];
const PARTIES = ["from", "to"];

/** Sections that may not be empty, and mean nothing without this one key. */
const SOLE_KEYS = { solvency: "entities", plan: "targets" };

function keyedIn(edit: YamlEdit): [YamlPath, string][] {
  return [
    ...KEYED,
    ...edit.keysAt(["stresses"]).map((name): [YamlPath, string] => [["stresses", name, "nav"], `its shock in ${name}`]),
  ];
}

function entriesAt(outline: Outline, path: YamlPath): Record<string, unknown>[] {
  const list = writtenAt(outline, path);
  return Array.isArray(list) ? list.map((entry) => (isMap(entry) ? entry : {})) : [];
}

/** The key of a change under `set` with an id replaced. Ids may hold dots, and a currency's rate names no node. */
function changeAfter(key: string, from: string, to: string): string {
  const [, node, field, owner] =
    /^(.+?)(\.owners\.)(.+)$/s.exec(key) ?? /^(.+)(\.(?!base$|rate$)\w+)$/s.exec(key) ?? [];
  return node === undefined ? key : [node === from ? to : node, field, owner === from ? to : owner].join("");
}

/** Puts a new id wherever the old one stands. */
export function renameMentions(edit: YamlEdit, outline: Outline, from: string, to: string): void {
  for (const [path] of keyedIn(edit)) edit.rename([...path, from], to);
  for (const path of [INSTRUMENTS, LINKS])
    for (const [i, entry] of entriesAt(outline, path).entries())
      for (const party of PARTIES) if (nameIn(entry[party]) === from) edit.set([...path, i, party], to);
  for (const key of edit.keysAt(["set"]))
    if (changeAfter(key, from, to) !== key) edit.rename(["set", key], changeAfter(key, from, to));
}

/** Removes an entry, and then its section if that held nothing else. */
export function removeEntry(edit: YamlEdit, path: YamlPath): void {
  edit.remove(path);
  for (const [section, key] of Object.entries(SOLE_KEYS))
    if (path[0] === section && edit.keysAt([section]).join() === key && edit.keysAt([section, key]).length === 0)
      edit.remove([section]);
}

/** Gives the ids of the instruments that went. One without an id is known by its number, which must not shift. */
function removeInstruments(
  edit: YamlEdit,
  outline: Outline,
  isParty: (entry: Record<string, unknown>) => boolean,
): string[] {
  const all = entriesAt(outline, INSTRUMENTS);
  const gone: string[] = [];
  for (const [i, entry] of all.entries()) {
    const id =
      nameIn(entry.id) ?? `${entry.type}${all.slice(0, i + 1).filter(({ type }) => type === entry.type).length}`;
    const path = [...INSTRUMENTS, i - gone.length];
    if (isParty(entry)) {
      edit.remove(path);
      gone.push(id);
    } else if (gone.length > 0 && entry.id === undefined) edit.set([...path, "id"], id);
  }
  return gone;
}

/** Removes all that names a node, and says in words what went. */
export function removeMentions(edit: YamlEdit, outline: Outline, id: string): string[] {
  const isParty = (entry: Record<string, unknown>): boolean => PARTIES.some((party) => nameIn(entry[party]) === id);
  const keyed = keyedIn(edit).filter(([path]) => edit.keysAt(path).includes(id));
  for (const [path] of keyed) removeEntry(edit, [...path, id]);
  const links = [...entriesAt(outline, LINKS).entries()].filter(([, link]) => isParty(link));
  for (const [i] of links.toReversed()) edit.remove([...LINKS, i]);
  const instruments = removeInstruments(edit, outline, isParty);
  const changes = edit
    .keysAt(["set"])
    .filter((key) => [id, ...instruments].some((gone) => changeAfter(key, gone, "") !== key));
  for (const key of changes) edit.remove(["set", key]);
  return [
    ...keyed.map(([, words]) => words),
    ...links.map(([, { from, to }]) => `the plan's link from ${from} to ${to}`),
    ...instruments.map((instrument) => `the instrument ${instrument}`),
    ...changes.map((key) => `the change ${key}`),
  ];
}
