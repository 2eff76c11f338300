import type { JSX } from "preact";
import type { Warning } from "../../model/faults.js";
import { amountStyle, formatOf, rangeText } from "../format.js";
import type { Figures, Grid, Part, View } from "../view.js";
import { isAboutHeadline } from "../views/common.js";
import { PaperContext, usePaper } from "./paper.js";

/** A grid as an HTML table with its title and note. The rows of a tree are indented by their level. */
export function Table({ grid: { title, note, columns, rows } }: { grid: Grid }): JSX.Element {
  const { show } = usePaper();
  const spans = columns.flatMap(({ over }, i) => {
    const end = columns.findIndex((column, k) => k > i && column.over !== over);
    return i > 0 && columns[i - 1].over === over ? [] : [{ over, span: (end < 0 ? columns.length : end) - i }];
  });
  const side = (i: number): string => (columns[i].format === "text" ? "text" : "number");
  return (
    <div class={rows.length > 24 ? "table" : "table short"}>
      {title && <h3>{title}</h3>}
      <table>
        <thead>
          {spans.some(({ over }) => over) && (
            <tr>
              {spans.map(({ over, span }) => (
                <th colSpan={span} class={over ? "over" : "bare"}>
                  {over}
                </th>
              ))}
            </tr>
          )}
          <tr>
            {columns.map(({ heading }, i) => (
              <th scope="col" class={side(i)}>
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ cells, strong, branches }) => (
            <tr class={strong ? "strong" : undefined}>
              {columns.map(({ format }, i) => {
                const cell = cells[i] === undefined ? "" : cells[i];
                const indent =
                  i === 0 && branches ? { paddingLeft: `${0.4 + 0.9 * Math.min(branches.length, 12)}em` } : undefined;
                return (
                  <td
                    class={`${side(i)}${typeof formatOf(cell, format).value === "string" ? " words" : ""}`}
                    style={indent}
                  >
                    {show(cell, format)}
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
      {note && (
        <p class="note">{note.replace(/: --depth all (shows|lists) every one/, "; the workbook $1 every one")}</p>
      )}
    </div>
  );
}

/** With `against`, each figure also shows how far it has moved. */
export function Tiles({ figures: { items }, against }: { figures: Figures; against?: Figures }): JSX.Element {
  const { show, style } = usePaper();
  return (
    <dl class="tiles">
      {items.map(({ label, value, format, range }, i) => {
        const before = against?.items[i].value;
        const change = value === null || typeof before !== "number" ? null : value - before;
        return (
          <div data-figure={label} data-value={value ?? ""}>
            <dt>{label}</dt>
            <dd class="value">{show(value, format)}</dd>
            {before !== undefined && (
              <dd class="change">
                {show(change, format === "percent" ? "points" : "change")} from {show(before, format)}
              </dd>
            )}
            {range && <dd>{rangeText(range, style)}</dd>}
          </div>
        );
      })}
    </dl>
  );
}

/** A view's tables, sentences and figures in order, in the style of the surrounding paper. */
export function Parts({ parts }: { parts: readonly Part[] }): JSX.Element {
  return (
    <>
      {parts.map((part) =>
        part.kind === "grid" ? (
          <Table grid={part} />
        ) : part.kind === "text" ? (
          <p>{part.text}</p>
        ) : (
          <Tiles figures={part} />
        ),
      )}
    </>
  );
}

/** A view's parts, with its own number of decimals. */
export function ViewParts({ view }: { view: View }): JSX.Element {
  const paper = usePaper();
  const style = amountStyle(view.magnitude);
  return (
    <PaperContext.Provider value={{ ...paper, style }}>
      {style.divisor !== paper.style.divisor && <p class="note">{style.note ?? "Amounts are shown in full."}</p>}
      <Parts parts={view.parts} />
    </PaperContext.Provider>
  );
}

/** The warnings' messages as a list, those about the headline first, or nothing if there are none. */
export function Warnings({ warnings }: { warnings: readonly Warning[] }): JSX.Element | null {
  return warnings.length === 0 ? null : (
    <ul class="warnings" aria-label="Warnings">
      {warnings
        .toSorted((a, b) => Number(isAboutHeadline(b)) - Number(isAboutHeadline(a)))
        .map(({ message }) => (
          <li>{message}</li>
        ))}
    </ul>
  );
}
