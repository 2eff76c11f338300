import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { amount } from "../../model/fields.js";
import { isMap } from "../../model/validate.js";
import { EditingContext, type Labelled, NumberField, unitIn } from "./fields.js";
import { pathOf, setNav } from "./node-edits.js";
import { feedOf, type Outline, type OutlineNode, writtenAt } from "./outline.js";

const NAV = { schema: amount, unit: "amount" } as const;

/** What stands in for a NAV that is left out, if the model has anything. */
function standIn(outline: Outline, node: OutlineNode): string | undefined {
  const tables = [outline.written.scenarios, writtenAt(outline, ["scenarios", "file"])].flat();
  const hasBaseRow = tables.some((table) => isMap(table) && table.baseRow !== undefined);
  const feed = feedOf(outline, node);
  return feed === "none" ? "none" : feed === "column" && hasBaseRow ? "base row" : undefined;
}

/** A node's base NAV, in its row or among its fields. */
export function NavField({ node, ...labelled }: Labelled & { node: OutlineNode }): JSX.Element {
  const { outline } = useContext(EditingContext);
  return (
    <NumberField
      {...labelled}
      path={pathOf(node, "nav")}
      kind={NAV}
      of={unitIn(outline, node.currency)}
      changeKey={`${node.id}.nav`}
      placeholder={standIn(outline, node)}
      write={(nav) => setNav(node, nav)}
    />
  );
}
