import type { Cell, Row as Cells } from "write-excel-file/universal";
import { amountStyle, formatOf } from "../format.js";
import { inert, widthOf } from "../terminal-text.js";
import { type Format, type Grid, largest, type Value, type View } from "../view.js";
import { check, formula } from "./formulas.js";

export interface Worksheet {
  sheet: string;
  data: Cells[];
  columns: { width: number }[];
  stickyRowsCount: number;
  stickyColumnsCount?: number;
  /** How much of it prints, where that is not all. The sheet must say so. */
  printed?: { rows?: number; columns?: number };
  /** Cells that refuse what is typed unless `condition` holds, and then show `rule`. */
  entries?: { address: string; condition: string; rule: string }[];
}

/** A cell holds no more. */
const MOST_CHARACTERS = 32_000;

/** A cell that is always text, so that a name beginning with = is no formula. It is cut to what a cell can hold. */
export function text(value: string, style: object = {}): Cell {
  return { type: String, value: inert(value).slice(0, MOST_CHARACTERS), ...style };
}

export const BOLD = { fontWeight: "bold" } as const;
const HEADER = { ...BOLD, backgroundColor: "#E8EEF4", bottomBorderStyle: "thin" } as const;

/** Amounts are whole in a workbook, never in thousands, and keep every digit behind their format. */
export function numberFormat(format: Format, magnitude: number): string | undefined {
  const { decimals, divisor } = amountStyle(magnitude);
  const amount = `#,##0${decimals > 0 && divisor === 1 ? `.${"0".repeat(decimals)}` : ""}`;
  const formats: Partial<Record<Format, string>> = {
    amount,
    change: `+${amount};-${amount};${amount}`,
    percent: "0.0%",
    level: "0.00%",
    points: "+0.0%;-0.0%;0.0%",
    factor: "0.000",
    count: "#,##0",
  };
  return formats[format];
}

/** A view's value as a cell. A number stays a number under its format, null becomes "n/a", and "" is left empty. */
export function cellOf(cell: Value | undefined, columnFormat: Format, magnitude: number, style: object = {}): Cell {
  const { value, format } = formatOf(cell === undefined ? "" : cell, columnFormat);
  if (typeof value === "number" && Number.isFinite(value))
    return { type: Number, value, format: numberFormat(format, magnitude), ...style };
  return value === ""
    ? null
    : text(String(value ?? "n/a"), { ...style, ...(columnFormat === "text" ? {} : { align: "right" }) });
}

/** In characters. A longer text is wrapped. */
const WIDEST_COLUMN = 60;

/** The width of a column that shows amounts of this size, and several times more, without turning to ####. */
export function amountWidth(magnitude: number): number {
  const { decimals, divisor } = amountStyle(magnitude);
  const digits = Math.max(magnitude, 1).toFixed(0).length + 1;
  return Math.max(Math.ceil((4 * digits) / 3) + (divisor === 1 ? decimals : 0) + 3, 13);
}

/** A heading that wraps within its column. */
export function heading(words: string, align: "left" | "right" = "right"): Cell {
  return text(words, { ...HEADER, align, wrap: true });
}

/** A table's rows, from row 3 on. An amount that has a formula gets the engine's figure and a check beside it. */
function withFormulas(body: readonly Cells[], { rows }: Grid, magnitude: number): Cells[] {
  const amounts = rows.map(({ cells }) => Number(cells[1]));
  const size = largest([magnitude, ...amounts]);
  return rows.map(({ formula: expression, strong }, i) => {
    if (!expression) return body[i];
    return [
      body[i][0],
      formula(expression, amounts[i], { ...(strong && BOLD), format: numberFormat("amount", magnitude) }),
      cellOf(amounts[i], "amount", magnitude),
      check(`B${i + 3}`, `C${i + 3}`, size),
    ];
  });
}

/** One table under its title, with the headings frozen. */
export function gridSheet(name: string, table: Grid, view: Pick<View, "title" | "magnitude">): Worksheet {
  const { title, note, rows } = table;
  const hasFormulas = rows.some((row) => row.formula);
  const checks: Grid["columns"] = [
    { heading: "As reported", format: "amount" },
    { heading: "Check", format: "amount" },
  ];
  const columns = hasFormulas ? [...table.columns, ...checks] : table.columns;
  const headings = columns.map(({ heading, over }) => (over ? `${over}: ${heading}` : heading));
  const textWidth = (cell: Value): number => (typeof cell === "string" ? widthOf(cell) : 0);
  const body = rows.map(({ cells, strong, branches }) =>
    columns.map(({ format }, i) =>
      cellOf(cells[i], format, view.magnitude, {
        ...(strong ? BOLD : {}),
        ...(i === 0 && branches?.length ? { align: "left", indent: Math.min(branches.length, 15) } : {}),
        ...(textWidth(cells[i]) > WIDEST_COLUMN ? { wrap: true } : {}),
      }),
    ),
  );
  const widthAt = (i: number): number =>
    rows.reduce(
      (most, { cells, branches }) => Math.max(most, textWidth(cells[i]) + (i === 0 ? 2 * (branches?.length ?? 0) : 0)),
      Math.max(...headings[i].split(" ").map(widthOf), amountWidth(view.magnitude) - 3),
    );
  return {
    sheet: name,
    data: [
      [text(title ? `${view.title}: ${title}` : view.title, BOLD)],
      headings.map((words, i) => heading(words, columns[i].format === "text" ? "left" : "right")),
      ...(hasFormulas ? withFormulas(body, table, view.magnitude) : body),
      ...(note ? [[], [text(note)]] : []),
    ],
    columns: columns.map((_, i) => ({ width: Math.min(widthAt(i), WIDEST_COLUMN) + 3 })),
    stickyRowsCount: 2,
  };
}

/** A view's figures and sentences, for the summary. */
export function summaryRows({ title, subtitle, magnitude, parts }: View): Cells[] {
  const lines = parts.flatMap((part): Cells[] => {
    if (part.kind !== "figures") return part.kind === "text" ? [[text(part.text)]] : [];
    return part.items.flatMap(({ label, value, format, range = [] }) => [
      [text(label), cellOf(value, format, magnitude)],
      ...range.map((end, i) => [
        text(`${label}: 95% interval, ${i === 0 ? "low" : "high"}`),
        cellOf(end, format, magnitude),
      ]),
    ]);
  });
  return [[text(title, BOLD)], ...(subtitle ? [[text(subtitle)]] : []), ...lines, []];
}

/** A sheet for each of a view's tables. The first takes the topic's name. */
export function viewSheets(topic: string, view: View): Worksheet[] {
  const grids = [...view.parts.filter((part) => part.kind === "grid"), ...(view.annexes ?? [])];
  return grids.map((one, i) =>
    gridSheet(i === 0 ? topic : (one.name ?? one.title ?? (one.columns[0].heading || `${topic} ${i + 1}`)), one, view),
  );
}

/** Names as Excel allows them: distinct, of at most 31 characters, and without some marks. */
export function withValidNames(sheets: readonly Worksheet[]): Worksheet[] {
  const taken = new Set<string>();
  return sheets.map((sheet) => {
    const wanted = inert(sheet.sheet)
      .replace(/[\\/?*[\]:'"<>&]/g, "")
      .replace(/\s+/g, " ");
    const cut = (most: number): string =>
      (wanted.length <= most ? wanted : wanted.slice(0, most + 1).replace(/ \S*$|[\ud800-\udbff]?.$/, "")).trim();
    let name = cut(31);
    for (let n = 2; taken.has(name.toLowerCase()); n++) name = `${cut(26)} ${n}`;
    taken.add(name.toLowerCase());
    return { ...sheet, sheet: name };
  });
}
