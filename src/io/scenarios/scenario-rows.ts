import type { Diagnostics, Fault } from "../../model/faults.js";
import type { ScenarioFile } from "../../model/schema.js";
import { isBlank } from "../table/header.js";
import { isMissingMark } from "../table/kinds.js";
import { looksNumeric } from "../table/number-style.js";
import type { BadCell, Batch, Cell, Selection, Table } from "../table/table.js";
import { CellFaults, nameKey, textOf } from "../table/table.js";
import { idOf } from "./file-columns.js";
import { LeftOut } from "./left-out.js";
import type { LabelKind } from "./row-labels.js";
import { RowLabels } from "./row-labels.js";
import { conditionsOf } from "./where.js";

/** What decides which rows of a table are scenarios. */
export interface RowRules extends Pick<ScenarioFile, "where" | "baseRow" | "keep" | "skip"> {
  /** The column that labels the rows: the ids or, without those, a first column that holds no values. */
  labels?: number;
  /** Leaves out only notes and units, and passes missing values on as NaN: for a copy of the table. */
  isCopy?: boolean;
}

/** A unit that reads as the number 0, such as £000. */
const THOUSANDS = /^\D*000\W*s?$/;

/** The batch with only some of its rows, and only the first `columns` of its cells. */
function narrowed(batch: Batch, rows: readonly number[] | undefined, columns: number): Batch {
  const cells = batch.cells.slice(0, columns);
  if (!rows) return { ...batch, cells };
  return {
    length: rows.length,
    numbers: batch.numbers.map((values) => Float64Array.from(rows, (row) => values[row])),
    cells: cells.map((column) => rows.map((row) => column[row])),
    place: (row) => batch.place(rows[row]),
  };
}

/** Judges the rows of one file in their order. Notes may stand above and below the scenarios, but not between them. */
class RowJudge {
  scenarios = 0;
  private rowsSeen = 0;
  /** The faults of notes below the last scenario. They count if another scenario follows. */
  private pending: Fault[] = [];

  constructor(
    private readonly table: Table,
    private readonly numbers: readonly number[],
    private readonly rules: RowRules,
    private readonly labels: RowLabels | undefined,
    private readonly firstRows: readonly Cell[][],
    private readonly leftOut: LeftOut,
    private readonly faults: CellFaults,
  ) {}

  /** Whether the row is to be read. `isWanted` is false if `where` leaves it out. */
  takes(batch: Batch, row: number, label: Cell, isWanted: boolean): boolean {
    const bad = batch.bad?.size ? batch.bad.get(row) : undefined;
    const kind = this.labels?.kindOf(label);
    const first = this.scenarios === 0 ? this.firstRows[this.rowsSeen++] : undefined;
    const { skip, isCopy } = this.rules;
    if (!isWanted || skip?.includes(idOf(label))) return false;
    const units = first && this.numbers.map((column) => textOf(first[column]));
    if (
      kind === "units" ||
      (units?.some((text) => THOUSANDS.test(text)) &&
        units.every((text) => THOUSANDS.test(text) || !looksNumeric(text)))
    )
      return this.skipped("units", [idOf(label), ...new Set(units)].join(" ").trim());
    if ((kind === "summary" || kind === "base") && (!isCopy || bad)) return this.skipped(kind, idOf(label));
    if (bad && this.isNote(bad, kind, label)) return this.skippedNote(bad, idOf(label), batch.place(row));
    if (kind === "unlike" && !bad && !isCopy) this.leftOut.doubt(idOf(label), batch.place(row));
    for (const { place, message } of this.pending.length > 0 ? this.pending.splice(0) : [])
      this.faults.add(place, message);
    this.scenarios++;
    return !bad || this.passesFaulty(bad, batch.place(row));
  }

  private skipped(...what: Parameters<LeftOut["skip"]>): false {
    this.leftOut.skip(...what);
    return false;
  }

  /** A missing value, or an id like the others, shows a scenario with a fault. */
  private isNote(bad: readonly BadCell[], kind: LabelKind | undefined, label: Cell): boolean {
    const cells = bad.filter(({ column }) => column !== undefined).map(({ cell }) => cell);
    // A row of units has a dash where there is none, and then the ids have none either.
    if (
      this.scenarios === 0 &&
      kind === "unlike" &&
      cells.length === this.numbers.length &&
      cells.every((cell) => !looksNumeric(cell) && (!isMissingMark(cell) || cell === "-"))
    )
      return true;
    if (cells.some((cell) => isMissingMark(cell) || looksNumeric(cell))) return false;
    const hasNumbers = cells.length < this.numbers.length;
    // "Run date, 2026" is a note, but "B17, 5," may be a scenario of a second series.
    if (kind === "unlike") return !hasNumbers || (cells.length > 0 && !/\d$/.test(idOf(label)));
    if (hasNumbers || (kind === "scenario" && this.labels?.usual)) return false;
    return cells.some((cell) => /\p{L}|[%\p{Sc}]|---|===/u.test(textOf(cell))) || /[\s:]/.test(idOf(label));
  }

  private skippedNote(bad: readonly BadCell[], label: string, place: string): false {
    const texts = bad.map(({ cell }) => textOf(cell)).filter(Boolean);
    const isHeader = bad.every(
      ({ column, cell }) => column !== undefined && nameKey(textOf(cell)) === nameKey(this.table.columns[column]),
    );
    if (this.scenarios > 0 && !isHeader)
      this.pending.push({
        place,
        message: `${bad[0].message} Text between the scenarios may start another table: remove the row, or split the file.`,
      });
    const isUnits = this.scenarios === 0 && !isHeader && texts.length >= this.numbers.length && texts.length > 0;
    return this.skipped(isUnits ? "units" : "note", [label, ...new Set(texts)].join(" ").trim());
  }

  private passesFaulty(bad: readonly BadCell[], place: string): boolean {
    const isGap = ({ cell }: BadCell): boolean => cell !== undefined && (isBlank(cell) || isMissingMark(cell));
    if (this.rules.isCopy && bad.every(isGap)) return true;
    for (const { message } of bad) this.faults.add(place, message);
    if (bad.some(({ isLast }) => isLast)) this.faults.stopIfAny();
    return false;
  }
}

/** The rows of a table that are scenarios. What is plainly none is skipped with a warning, and what is in doubt refused. */
export async function* scenarioRows(
  table: Table,
  { numbers, cells }: Selection,
  rules: RowRules,
  diagnostics: Diagnostics,
): AsyncGenerator<Batch> {
  const conditions = conditionsOf(table, rules.where);
  const further = [rules.labels, ...conditions.map(({ column }) => column)].flatMap((column) => column ?? []);
  const read = [...new Set([...cells, ...further])];
  const faults = new CellFaults(table.label);
  const leftOut = new LeftOut(table.label, "row");
  let count = 0;
  // Each batch of a stack may repeat the base row. One that differs stays, and is refused as a twin.
  const baseRows = new Map<string, Table>();
  for (const part of table.parts ?? [table]) {
    const sample = await part.sample(rules.labels === undefined ? [] : [rules.labels]);
    const kept = [...(rules.keep ?? []), ...(rules.baseRow === undefined ? [] : [rules.baseRow])];
    const labels =
      rules.labels === undefined
        ? undefined
        : new RowLabels(
            sample.map((row) => row[rules.labels as number] ?? null),
            kept,
          );
    const judge = new RowJudge(part, numbers, rules, labels, sample.slice(0, 4), leftOut, faults);
    for await (const batch of part.batches({ numbers, cells: read, keepsBadRows: true })) {
      const labelCells = batch.cells[read.indexOf(rules.labels ?? -1)];
      const tested = conditions.map(({ column }) => batch.cells[read.indexOf(column)]);
      const rows: number[] = [];
      for (let row = 0; row < batch.length; row++) {
        const label = labelCells?.[row] ?? null;
        const open = tested.findIndex((column) => isBlank(column[row]));
        const isWanted = conditions.every((condition, k) => isBlank(tested[k][row]) || condition.holds(tested[k][row]));
        if (!judge.takes(batch, row, label, isWanted)) continue;
        if (table.parts && idOf(label) === rules.baseRow) {
          const values = [...batch.numbers, ...batch.cells].map((column) => textOf(column[row])).join("\n");
          if ((baseRows.get(values) ?? part) !== part) continue;
          baseRows.set(values, part);
        }
        if (open < 0 || idOf(label) === rules.baseRow) rows.push(row);
        else
          faults.add(
            batch.place(row),
            `${table.columns[conditions[open].column]} is empty, so where cannot tell whether to read the row. Fill it in.`,
          );
      }
      count += rows.length;
      if (rows.length > 0) yield narrowed(batch, rows.length < batch.length ? rows : undefined, cells.length);
    }
  }
  faults.stopIfAny();
  for (const condition of conditions) condition.refuseIfUnmet();
  leftOut.report(count, diagnostics);
}
