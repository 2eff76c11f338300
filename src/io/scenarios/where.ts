import { refuse, shown } from "../../model/faults.js";
import type { ScenarioFile } from "../../model/schema.js";
import { Headings } from "../table/records.js";
import type { Cell, Table } from "../table/table.js";
import { nameKey, textOf } from "../table/table.js";

/** One column of `where`, and the values for which a row is read. */
export class RowCondition {
  readonly column: number;
  private readonly wanted: ReadonlySet<string>;
  private readonly seen = new Set<string>();
  private hasMatched = false;

  constructor(
    private readonly table: Table,
    private readonly name: string,
    private readonly values: readonly (string | number | boolean)[],
  ) {
    this.column = new Headings(table.label, table.columns).need(name);
    this.wanted = new Set(values.map(keyOf));
  }

  holds(cell: Cell): boolean {
    const isMatch = this.wanted.has(keyOf(cell));
    this.hasMatched ||= isMatch;
    if (!this.hasMatched && this.seen.size < 9) this.seen.add(textOf(cell));
    return isMatch;
  }

  /** Call it once every row has been offered. */
  refuseIfUnmet(): void {
    if (!this.hasMatched && this.seen.size > 0)
      refuse(
        this.table.label,
        `where asks for ${this.name} ${this.values.map(shown).join(" or ")}, but no row has that. Its values are ${[...this.seen].slice(0, 8).join(", ")}${this.seen.size > 8 ? " and more" : ""}.`,
      );
  }
}

/** 1, "1.0" and "1,0" are one value, and text matches in any case. */
function keyOf(cell: Cell): string {
  if (typeof cell === "number") return String(cell);
  const text = textOf(cell);
  return /^[-+]?\d+([.,]\d+)?(e[-+]?\d+)?$/i.test(text) ? String(Number(text.replace(",", "."))) : nameKey(text);
}

/** The conditions of a file's `where`, all of which a row must meet. */
export function conditionsOf(table: Table, where: ScenarioFile["where"]): RowCondition[] {
  return Object.entries(where ?? {}).map(([name, values]) => new RowCondition(table, name, values));
}
