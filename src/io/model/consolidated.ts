import { type Diagnostics, listed, shown } from "../../model/faults.js";
import { readRatio } from "../../model/fields.js";
import { Hierarchy } from "../../model/hierarchy.js";
import type { Holding } from "../../model/model.js";
import { isMap } from "../../model/validate.js";
import type { Entry, NodeTable } from "./entries.js";
import { isTotalName } from "./other-rows.js";

/** How far a total may lie from the sum of its rounded parts, as a share of it. */
const ROUNDING = 1e-3;

function holdingsOf({ fields: { parent, ownership = 1, owners } }: Entry): Holding[] {
  const pairs = isMap(owners) ? Object.entries(owners) : parent === undefined ? [] : [[parent, ownership]];
  return pairs.map(([id, share]) => ({ id: String(id), share: readRatio(share) }));
}

/**
 * A parent's `nav` is its own balance sheet, but a group's table often shows its consolidated total there, which would
 * count the children twice. Under the model's own headings the figure stands. Under others, a plain total is dropped.
 */
export function settleTotals(entries: readonly Entry[], table: NodeTable, diagnostics: Diagnostics): void {
  const heading = table.headings[table.fields.indexOf("nav")];
  const nodes = entries.map((entry) => ({ id: String(entry.fields.id), owners: holdingsOf(entry) }));
  const hierarchy = new Hierarchy(nodes);
  if (!heading || hierarchy.cycles().length > 0) return;
  const isNav = heading.key === "nav";
  const isOwnForm = isNav && table.headings[table.fields.indexOf("id")]?.key === "id";
  const ids = new Set(nodes.map(({ id }) => id));
  // What lies below each node: in full, and at the shares that are held.
  const below = nodes.map(() => ({ full: 0, held: 0 }));
  const dropped: Entry[] = [];
  for (const i of [...hierarchy.downward()].reverse()) {
    const { fields, place } = entries[i];
    const { id, nav } = fields;
    const isParent = hierarchy.children[i].length > 0;
    if (!isParent && !isOwnForm && isTotalName(String(id), ids))
      diagnostics.fault(
        place,
        `${shown(id)} has a parent, but is named like a total. Remove the row, or rename the node.`,
      );
    if (isParent && typeof nav === "number" && nav !== 0) {
      const isSum = Object.values(below[i]).some((sum) => Math.abs(sum - nav) <= ROUNDING * Math.abs(nav));
      const isOwnSheet = isOwnForm || fields.riskFree === true || fields.column !== undefined;
      if (isSum && !isOwnSheet) {
        delete fields.nav;
        dropped.push(entries[i]);
      } else if (!isOwnSheet && !isNav)
        diagnostics.fault(
          place,
          `${id} has ${nav} under ${shown(heading.text)} and nodes below it, so the figure may be a consolidated total. If it is, clear the cell. If it is the balance sheet of ${id} without them, name the column nav.`,
        );
      else if (isSum || !isOwnForm)
        diagnostics.warn(
          "consolidated-nav",
          `${place}: the ${nav} of ${id} is added to the nodes below it${isSum ? ", although it equals their sum" : ""}. If it is a consolidated total, clear the cell.`,
        );
    }
    const own = typeof fields.nav === "number" ? fields.nav : 0;
    for (const { id: owner, share } of nodes[i].owners) {
      const sums = below[hierarchy.positionOf(owner) ?? -1];
      if (!sums) continue;
      sums.full += own + below[i].full;
      sums.held += share * (own + below[i].held);
    }
  }
  if (dropped.length > 0)
    diagnostics.warn(
      "consolidated-nav",
      `${dropped[0].place}: for ${listed(dropped.map(({ fields }) => String(fields.id)))}, ${shown(heading.text)} is the sum of the nodes below. It is taken as a total, and is not added.`,
    );
}
