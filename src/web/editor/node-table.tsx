import { Fragment, type JSX } from "preact";
import { useContext } from "preact/hooks";
import { isMap } from "../../model/validate.js";
import { EditingContext, FaultLines, shownAs, unitIn } from "./fields.js";
import { NavField } from "./nav-field.js";
import { feedOf, nameIn, type Outline, type OutlineNode, writtenAt } from "./outline.js";
import { HOLDING } from "./owner-fields.js";
import { faultText } from "./placed-faults.js";

/** Deeper nodes are indented no further. */
const MOST_INDENTS = 10;
const CONTROLS = "input, button";

interface Props {
  rows: readonly OutlineNode[];
  selected: OutlineNode | undefined;
  ticked: ReadonlySet<string>;
  onSelect(node: OutlineNode): void;
  /** With Shift, the rows back to the one that was last ticked are meant too. */
  onTick(node: OutlineNode, isOn: boolean, isRange: boolean): void;
}

function feedText(outline: Outline, node: OutlineNode): string {
  const { column = node.id, file } = node.written;
  const texts = {
    valuation: "valuation",
    riskFree: "risk-free",
    none: "",
    column: `${column}${file ? ` in ${file}` : ""}`,
  };
  return texts[feedOf(outline, node)];
}

function heldText(outline: Outline, { owners }: OutlineNode): string {
  const unit = unitIn(outline, undefined);
  return owners
    .map(({ id, share }) => `${owners.length > 1 ? id : ""} ${shownAs(HOLDING, share, unit)}`.trim())
    .join(", ");
}

function marksText(outline: Outline, { id }: OutlineNode): string {
  const rule = writtenAt(outline, ["rules", "nodes", id]);
  return [
    isMap(rule) && Object.keys(rule).length > 0 && "rule",
    writtenAt(outline, ["solvency", "entities", id]) !== undefined && "entity",
    writtenAt(outline, ["plan", "targets", id]) !== undefined && "target",
  ]
    .filter(Boolean)
    .join(", ");
}

/** The arrow keys go up and down a column, so that Tab need pass through one row only. */
function moveFocus(event: KeyboardEvent): void {
  const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const row = (event.target as Element).closest("tr");
  if (!by || !row) return;
  event.preventDefault();
  const rows = [...(event.currentTarget as Element).querySelectorAll("tr[data-row]")];
  const column = [...row.querySelectorAll(CONTROLS)].indexOf(event.target as Element);
  const next = rows[rows.indexOf(row) + by]?.querySelectorAll<HTMLElement>(CONTROLS)[column];
  next?.focus();
  if (next instanceof HTMLInputElement) next.select();
}

/** The hierarchy with a row for each node, and its faults beneath it. */
export function NodeTable({ rows, selected, ticked, onSelect, onTick }: Props): JSX.Element {
  const { outline, faults } = useContext(EditingContext);
  const entered = selected && rows.includes(selected) ? selected : rows[0];
  return (
    <table class="nodes" onKeyDown={moveFocus}>
      <thead>
        <tr>
          <th class="text">Node</th>
          <th class="text">Base NAV</th>
          <th class="text">Share held</th>
          <th class="text">Scenarios</th>
          <th class="text">Has</th>
        </tr>
      </thead>
      <tbody>
        {rows.map((node) => {
          const { id, position, depth, written } = node;
          const own = faults.filter((fault) => fault.node === position).map(faultText);
          const tabIndex = node === entered ? 0 : -1;
          return (
            <Fragment key={`${position} ${id}`}>
              <tr data-row={id} class={node === selected ? "selected" : undefined} onFocusIn={() => onSelect(node)}>
                <th scope="row" class="text">
                  <div style={{ paddingLeft: `${16 * Math.min(depth, MOST_INDENTS)}px` }}>
                    <input
                      type="checkbox"
                      aria-label={`Tick ${id}`}
                      tabIndex={tabIndex}
                      checked={ticked.has(id)}
                      onClick={({ currentTarget, shiftKey }) => onTick(node, currentTarget.checked, shiftKey)}
                    />
                    <button
                      type="button"
                      tabIndex={tabIndex}
                      aria-current={node === selected}
                      onClick={() => onSelect(node)}
                    >
                      {id || "(no id)"} <span class="note">{nameIn(written.name)}</span>
                    </button>
                  </div>
                </th>
                <td>
                  <NavField node={node} isBare label={`Base NAV of ${id}`} tabIndex={tabIndex} />
                </td>
                <td>{heldText(outline, node)}</td>
                <td>{feedText(outline, node)}</td>
                <td>{marksText(outline, node)}</td>
              </tr>
              {own.length > 0 && (
                <tr class="at-fault" data-faults={id}>
                  <td colSpan={5}>
                    <FaultLines faults={own} />
                  </td>
                </tr>
              )}
            </Fragment>
          );
        })}
      </tbody>
    </table>
  );
}
