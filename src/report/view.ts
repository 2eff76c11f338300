/** A result laid out for reading. The terminal, the page and the workbook all draw the same view. */
export interface View {
  title: string;
  /** The settings, in one line. */
  subtitle?: string;
  /** The size of the largest amounts, which sets the decimals of all. */
  magnitude: number;
  parts: Part[];
  /** Further tables that only a workbook holds, each on a sheet of its `name`. */
  annexes?: Grid[];
}

export type Format = "text" | "amount" | "change" | "percent" | "level" | "factor" | "points" | "count" | "number";
/** null is a figure that does not exist; "" is a cell that does not apply. */
export type Value = string | number | null | { value: number | null; format: Format };

export interface Row {
  cells: Value[];
  strong?: boolean;
  /** In a table of labels and amounts: how a workbook works the amount out. It holds no text of a user's. */
  formula?: string;
  /** In a tree: for each level down to the row, whether more rows of that level follow. */
  branches?: boolean[];
}

export interface Grid {
  kind: "grid";
  title?: string;
  /** Of its sheet in a workbook, where the title or the first heading will not do. */
  name?: string;
  note?: string;
  /** `over` is a heading that neighbouring columns share. */
  columns: { heading: string; format: Format; over?: string }[];
  rows: Row[];
}

export interface Figures {
  kind: "figures";
  /** `range` is a 95% interval. */
  items: { label: string; value: number | null; format: Format; range?: [number | null, number | null] }[];
}

export type Part = Grid | Figures | { kind: "text"; text: string };

/** A result as flat rows for CSV, headed by the names of its JSON fields. */
export type Records = Record<string, string | number | boolean | null>[];

/** A table from its short form, as in `grid("Limits", [["Node", "text"], ["Value", "amount"]], [["Life", 50]])`. */
export function grid(
  title: string | undefined,
  columns: readonly (readonly [heading: string, format: Format, over?: string])[],
  rows: readonly (Row | Value[])[],
  note?: string,
): Grid {
  return {
    kind: "grid",
    title,
    note,
    columns: columns.map(([heading, format, over]) => ({ heading, format, over })),
    rows: rows.map((row) => (Array.isArray(row) ? { cells: row } : row)),
  };
}

/** A paragraph of plain text as a part of a view. */
export function prose(text: string): Part {
  return { kind: "text", text };
}

/** The greatest absolute value, for a view's `magnitude`. Missing values are skipped, and no values give 0. */
export function largest(values: readonly (number | null | undefined)[]): number {
  return values.reduce<number>((most, value) => Math.max(most, Math.abs(value ?? 0)), 0);
}

/** How one kind of result is shown. */
export interface Presenter<Outcome> {
  /** `depth` is the number of levels of a tree to show; Infinity also shows every row of a long list. */
  view(result: Outcome, depth?: number): View;
  records(result: Outcome): Records;
}

/** For a result that one sentence and one record tell. */
export function inOneSentence<Outcome>(
  sentence: (result: Outcome) => string,
  record: (result: Outcome) => Records[number],
): Presenter<Outcome> {
  return {
    view: (result) => ({ title: sentence(result), magnitude: 0, parts: [] }),
    records: (result) => [record(result)],
  };
}

/** The view with a last line that names the sheets behind its result, if it has any. */
export function withSheetsNamed(view: View, { sheets }: { sheets?: readonly string[] }): View {
  return sheets ? { ...view, parts: [...view.parts, prose(`Read from ${sheets.join(", ")}.`)] } : view;
}
