import type { BitingNavs } from "../engine/attribute.js";
import { listed, shown, suggestion } from "../model/faults.js";
import { isAmount } from "../model/fields.js";
import { isRisky, type Model } from "../model/model.js";
import type { InputFiles } from "./input-files.js";
import { readNodeTable } from "./model/entries.js";
import { expectedHeadings } from "./model/headings.js";
import { openTable } from "./table/open.js";

/** Own NAVs from a table with the columns id and nav, or given by id. Every balance sheet with risk needs one. */
export async function readBitingNavs(
  source: string | Readonly<Record<string, number>>,
  model: Model,
  inputFiles: InputFiles,
): Promise<BitingNavs> {
  const { diagnostics } = inputFiles;
  const label = typeof source === "string" ? source : "bitingNav";
  const columns = ["id", "nav"];
  const entries =
    typeof source === "string"
      ? (
          await readNodeTable(
            await openTable(
              { file: source, place: () => "--biting-nav", expected: expectedHeadings(columns), ragged: true },
              inputFiles,
            ),
            columns,
            diagnostics,
          )
        ).entries
      : Object.entries(source).map(([id, nav]) => ({ fields: { id, nav }, place: label }));
  const positions = new Map(model.nodes.map(({ id }, i) => [id, i]));
  const navs = new Map<number, number>();
  for (const {
    fields: { id = "", nav = null },
    place,
  } of entries) {
    const node = positions.get(id as string);
    if (node === undefined)
      diagnostics.fault(
        place,
        `the id is ${shown(id)}, which is not in the hierarchy.${suggestion(id as string, positions.keys(), " Use the id of a node.")}`,
      );
    else if (!model.nodes[node].sheet)
      diagnostics.fault(
        place,
        `${id} has no balance sheet of its own; its NAV follows from its children. Remove the row.`,
      );
    else if (navs.has(node)) diagnostics.fault(place, `${id} appears twice. Keep one row.`);
    else if (!isAmount(nav)) diagnostics.fault(place, `the nav of ${id} is ${shown(nav)}; it must be a finite number.`);
    if (node !== undefined) navs.set(node, nav as number);
  }
  const missing = model.nodes.filter(({ sheet }, i) => isRisky(sheet) && !navs.has(i)).map(({ id }) => id);
  if (missing.length > 0)
    diagnostics.fault(
      label,
      `there is no nav for ${listed(missing)}. The biting scenario needs one for every balance sheet with risk.`,
    );
  diagnostics.stopIfFaulty();
  return navs;
}
