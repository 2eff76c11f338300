import type { Cell, Row as Cells } from "write-excel-file/universal";
import { columnName } from "../formulas.js";
import { BOLD, heading, numberFormat, text, type Worksheet } from "../sheets.js";

export const PARAMETERS = "Parameters";
export const SHARE_FORMAT = "0.00%";
export const RATE_FORMAT = "0.000000";

/** What may be typed in a cell of each kind, as a formula of its address and in words. */
const KINDS = {
  amount: { holds: (at) => `ISNUMBER(${at})`, rule: "Type a number." },
  size: { holds: (at) => `AND(ISNUMBER(${at}),${at}>=0)`, rule: "Type a number of 0 or more." },
  limit: {
    holds: (at) => `OR(${at}="none",AND(ISNUMBER(${at}),${at}>=0))`,
    rule: "Type a number of 0 or more, or none.",
  },
  share: { holds: (at) => `AND(ISNUMBER(${at}),${at}>=0,${at}<=1)`, rule: "Type a share from 0% to 100%." },
  rate: { holds: (at) => `AND(ISNUMBER(${at}),${at}>0)`, rule: "Type a number above 0." },
  switch: { holds: (at) => `OR(${at}="yes",${at}="no")`, rule: "Type yes or no." },
} satisfies Record<string, { holds(address: string): string; rule: string }>;

export type EntryKind = keyof typeof KINDS;

/** A parameter that the reader may change. */
export interface Entry {
  kind: EntryKind;
  entered: number | boolean;
}

const ENTRY_STYLE = { textColor: "#0000C0", backgroundColor: "#FFF9E5", align: "right" } as const;

/** The sheet of parameters while its tables are added, one below another. */
export class ParameterSheet {
  readonly data: Cells[] = [];
  readonly entries: NonNullable<Worksheet["entries"]> = [];

  constructor(private readonly magnitude: number) {}

  /** The number of the row that `add` fills next. */
  get nextRow(): number {
    return this.data.length + 1;
  }

  /** Starts a table, with the headings of its columns of text and then those of its figures. */
  table(title: string, texts: readonly string[], figures: readonly string[]): void {
    const headings = [...texts.map((words) => heading(words, "left")), ...figures.map((words) => heading(words))];
    this.data.push([], [text(title, BOLD)], headings);
  }

  /** Adds a row, and gives the addresses by which other sheets know its figures. */
  add(texts: readonly string[], figures: readonly (Entry | Cell)[]): string[] {
    const row = this.nextRow;
    const column = (i: number): string => columnName(texts.length + i);
    const cells = figures.map((one, i) =>
      one && typeof one === "object" && "kind" in one ? this.entry(one, `${column(i)}${row}`) : one,
    );
    this.data.push([...texts.map((words) => (words ? text(words, { wrap: true }) : null)), ...cells]);
    return figures.map((_, i) => `${PARAMETERS}!$${column(i)}$${row}`);
  }

  private entry({ kind, entered }: Entry, address: string): Cell {
    this.entries.push({ address, condition: KINDS[kind].holds(address), rule: KINDS[kind].rule });
    if (typeof entered === "boolean") return text(entered ? "yes" : "no", ENTRY_STYLE);
    const amount = numberFormat("amount", this.magnitude);
    const format = kind === "share" ? SHARE_FORMAT : kind === "rate" ? RATE_FORMAT : amount;
    return entered === Infinity ? text("none", ENTRY_STYLE) : { type: Number, value: entered, format, ...ENTRY_STYLE };
  }
}
