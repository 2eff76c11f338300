import type { ChangeValue } from "../model/changes.js";
import type { Named, Names } from "./names.js";
import { prose, type View } from "./view.js";

/** What a reader must know of the model behind a result, beyond its figures. */
export interface Subject {
  nodes: readonly Named[];
  /** The valuation date, as 2026-12-31. */
  date?: string;
  /** The changes from `set`, the model's own first, each as it is typed. Any makes the result a what-if. */
  changes: readonly string[];
}

export const WHAT_IF = "What-if";

/** A change as it is typed after `--set`, such as `Life.maxTransfer=50`. */
export function changeText([key, value]: [string, ChangeValue]): string {
  return `${key}=${Array.isArray(value) ? JSON.stringify(value) : value}`;
}

/** Each change with the name of its node after it, if that has one. */
export function changesNamed(changes: readonly string[], names: Names): string[] {
  return changes.map((change) => {
    const name = names.get(change.replace(/\.\w+=.*$/s, ""));
    return name ? `${change} (${name})` : change;
  });
}

/** A title that starts with "What-if", once. */
export function whatIfTitle(title: string): string {
  return title.startsWith(`${WHAT_IF}: `) ? title : `${WHAT_IF}: ${title}`;
}

/** The sentence that lists a what-if's changes. */
export function changesSentence(changes: readonly string[]): string {
  return `These are not the official figures. Changed: ${changes.join(", ")}.`;
}

/** The view of a result with changes: its title says so, and its first line lists them. */
export function withChangesListed(view: View, changes: readonly string[] = []): View {
  return changes.length === 0
    ? view
    : { ...view, title: whatIfTitle(view.title), parts: [prose(changesSentence(changes)), ...view.parts] };
}
