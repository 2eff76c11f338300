import { type AmountStyle, amountStyle, formatted, rangeText } from "./format.js";
import { inert, padded, shortened, WIDTH, widthOf, wrapped } from "./terminal-text.js";
import type { Figures, Grid, Part, View } from "./view.js";

const GAP = 2;
const LEAST_TEXT = 18;

interface Laid {
  heading: string;
  over: string;
  side: "left" | "right";
  width: number;
  cells: string[];
}

function treeLines(branches: readonly boolean[], room: number): string {
  const marks = branches.map((more, level) =>
    level === branches.length - 1 ? (more ? "├─" : "└─") : more ? "│ " : "  ",
  );
  const most = Math.max(Math.floor(room / 2), 2);
  return (marks.length > most ? ["… ", ...marks.slice(1 - most)] : marks).join("") + (marks.length > 0 ? " " : "");
}

const total = (columns: readonly Laid[]): number => columns.reduce((width, column) => width + column.width + GAP, -GAP);

/** Columns that do not fit beside the first go to a further panel. Then the widest text gives way. */
function panels(columns: readonly Laid[]): Laid[][] {
  const least = (column: Laid): Laid => ({
    ...column,
    width: column.side === "left" ? Math.min(column.width, LEAST_TEXT) : column.width,
  });
  const result = [[{ ...columns[0] }]];
  for (const column of columns.slice(1)) {
    const panel = result[result.length - 1];
    if (panel.length > 1 && total([...panel, column].map(least)) > WIDTH) result.push([{ ...columns[0] }, column]);
    else panel.push(column);
  }
  for (const panel of result) {
    for (let excess = total(panel) - WIDTH; excess > 0; excess--)
      panel.filter(({ side }) => side === "left").reduce((a, b) => (b.width > a.width ? b : a), panel[0]).width--;
  }
  return result;
}

function overLine(panel: readonly Laid[]): string[] {
  const spans: { text: string; width: number }[] = [];
  for (const { over, width } of panel) {
    const last = spans.at(-1);
    if (last?.text === over) last.width += GAP + width;
    else spans.push({ text: over, width });
  }
  const cell = ({ text, width }: (typeof spans)[number]): string => {
    const room = width - widthOf(text) - 2;
    return text === "" || room < 2
      ? padded(shortened(text, width), width, "right")
      : `${"─".repeat(Math.floor(room / 2))} ${text} ${"─".repeat(Math.ceil(room / 2))}`;
  };
  return panel.some(({ over }) => over) ? [spans.map(cell).join(" ".repeat(GAP))] : [];
}

/** Cells side by side. One that is wider than its column goes on in the lines below, each of which starts with `lead`. */
function cellLines(panel: readonly Laid[], cells: readonly string[], lead = ""): string[] {
  const broken = cells.map((cell, i) =>
    widthOf(cell) <= panel[i].width ? [cell] : wrapped(cell, panel[i].width, true),
  );
  return Array.from({ length: Math.max(...broken.map(({ length }) => length)) }, (_, line) =>
    panel
      .map(({ width, side }, i) => padded(broken[i][line] ?? (i === 0 ? lead : ""), width, side))
      .join(" ".repeat(GAP)),
  );
}

/** No name is cut: one that is too long for the first column stands whole above its figures. */
function rowLines(
  panel: readonly Laid[],
  row: number,
  branches: readonly boolean[],
  next: readonly boolean[] = [],
): string[] {
  const [label, ...others] = panel.map(({ cells }) => cells[row]);
  const room = panel[0].width - Math.min(widthOf(label), 12) - 1;
  const marks = treeLines(branches, room);
  if (widthOf(marks + label) <= panel[0].width) return cellLines(panel, [marks + label, ...others]);
  const below = marks.replace("├─", "│ ").replace("└─", "  ");
  const lead = next.length > branches.length ? `${below.slice(0, -1)}│` : below;
  return [
    ...wrapped(label, WIDTH - marks.length, true).map((line, k) => (k === 0 ? marks : below) + line),
    ...(others.some(Boolean) ? cellLines(panel, [lead, ...others], lead) : []),
  ];
}

function gridLines({ title, note, columns, rows }: Grid, style: AmountStyle): string[] {
  const laid = columns.map(({ heading, format, over = "" }, i): Laid => {
    const cells = rows.map((row) => inert(formatted(row.cells[i] === undefined ? "" : row.cells[i], format, style)));
    const sharing = columns.filter((column) => column.over === over).length || 1;
    const underOver = Math.ceil((widthOf(over) + GAP) / sharing) - GAP;
    const width = cells.reduce(
      (most, cell, row) =>
        Math.max(most, widthOf(cell) + (i === 0 ? treeLines(rows[row].branches ?? [], WIDTH).length : 0)),
      Math.min(Math.max(widthOf(inert(heading)), underOver), i === 0 ? 60 : 28),
    );
    return { heading: inert(heading), over: inert(over), side: format === "text" ? "left" : "right", width, cells };
  });
  const body = panels(laid).flatMap((panel, index) => {
    return [
      ...(index > 0 ? [""] : []),
      ...overLine(panel),
      ...cellLines(
        panel,
        panel.map(({ heading }) => heading),
      ),
      ...rows.flatMap(({ branches = [] }, row) => rowLines(panel, row, branches, rows[row + 1]?.branches)),
    ];
  });
  return [...(title ? wrapped(inert(title)) : []), ...body, ...(note ? ["", ...wrapped(inert(note))] : [])];
}

function figureLines({ items }: Figures, style: AmountStyle): string[] {
  const values = items.map(({ value, format }) => formatted(value, format, style));
  const labels = items.map(({ label }) => inert(label));
  const [left, right] = [labels, values].map((texts) => Math.max(...texts.map(widthOf)));
  return items.map(
    ({ range }, i) =>
      `${padded(labels[i], left, "left")}  ${padded(values[i], right, "right")}${range ? `   ${rangeText(range, style)}` : ""}`,
  );
}

function partLines(part: Part, style: AmountStyle): string[] {
  if (part.kind === "text") return wrapped(inert(part.text));
  return part.kind === "grid" ? gridLines(part, style) : figureLines(part, style);
}

/** A view as plain text of at most 100 columns. */
export function terminalText({ title, subtitle, magnitude, parts }: View): string {
  const style = amountStyle(magnitude);
  const heading = [title, subtitle, style.note].flatMap((line) => (line ? wrapped(inert(line)) : []));
  return `${[heading, ...parts.map((part) => partLines(part, style))].map((lines) => lines.map((line) => line.trimEnd()).join("\n")).join("\n\n")}\n`;
}
