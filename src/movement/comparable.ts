import { type Diagnostics, listed, refuse, shown } from "../model/faults.js";
import type { Model } from "../model/model.js";
import { totalOf } from "../numerics/statistics.js";
import type { Pair } from "./pair.js";

/** A group does not grow or shrink so many times between two closes, though its unit may. */
const OTHER_UNIT = 200;

/** "Millions" and "million" are one unit. */
function plain(label: string): string {
  return label.trim().toLowerCase().replace(/s$/, "");
}

function checkLabel(key: "currency" | "unit", { old, next }: Pair): void {
  const [before, after] = [old[key], next[key]];
  if (before !== undefined && after !== undefined && plain(before) !== plain(after))
    refuse(
      key,
      `the old model's ${key} is ${shown(before)} and the new one's is ${shown(after)}, so their amounts cannot be compared. Restate one of them in the other's ${key}.`,
    );
  if ((before === undefined) !== (after === undefined))
    refuse(
      key,
      `only the ${before === undefined ? "new" : "old"} model names its ${key}, ${shown(before ?? after)}, so the amounts may not be comparable. Name it in both.`,
    );
}

function warnOfSizes(pair: Pair, diagnostics: Diagnostics): void {
  const sizeOf = ({ nodes }: Model): number =>
    totalOf(nodes, ({ id, sheet }) => (pair.keepsSheet(id) ? Math.abs(sheet?.nav ?? 0) : 0));
  const [before, after] = [sizeOf(pair.old), sizeOf(pair.next)];
  if (Math.min(before, after) > 0 && Math.max(before / after, after / before) >= OTHER_UNIT)
    diagnostics.warn(
      "units-differ",
      `The new model's NAVs are ${Number((after / before).toPrecision(3))} times the old one's. Check that both are in one unit.`,
    );
}

function warnOfUnmatched(pair: Pair, diagnostics: Diagnostics): void {
  const restated = [...pair.oldNodes.keys()].filter((id) => pair.newNodes.has(id) && !pair.successor(id));
  if (restated.length > 0)
    diagnostics.warn(
      "currency-changed",
      `The currency of ${listed(restated)} differs between the models, so each such balance sheet counts as sold and bought again.`,
    );
  const bought = pair.onlyIn(pair.next).filter(({ id }) => !pair.oldNodes.has(id));
  const spelling = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  for (const { id, name } of pair.onlyIn(pair.old).filter((one) => !pair.newNodes.has(one.id))) {
    const twin = bought.find((one) => spelling(one.id) === spelling(id) || (name !== null && one.name === name));
    if (twin)
      diagnostics.warn(
        "perhaps-renamed",
        `${id} counts as sold and ${twin.id} as bought. If they are one node, add --rename "${id}=${twin.id}".`,
      );
  }
}

/** Refuses models whose amounts are in different currencies or units, and warns of what else may mislead. */
export function checkComparable(pair: Pair, diagnostics: Diagnostics): void {
  const { old, next } = pair;
  checkLabel("currency", pair);
  checkLabel("unit", pair);
  warnOfSizes(pair, diagnostics);
  warnOfUnmatched(pair, diagnostics);
  if (old.date && next.date && old.date > next.date)
    diagnostics.warn(
      "dates-reversed",
      `The old model's date, ${old.date}, is after the new one's, ${next.date}. Check that the old model is named first.`,
    );
  if ((old.solvency === undefined) !== (next.solvency === undefined))
    diagnostics.warn(
      "no-legal-walk",
      `Only the ${old.solvency ? "old" : "new"} model has a solvency section, so the regulatory view is not compared.`,
    );
}
