import type { Fault } from "../../model/faults.js";
import type { ScenarioFile } from "../../model/schema.js";
import { isBlank } from "../table/header.js";
import { isMissingMark } from "../table/kinds.js";
import { looksNumeric } from "../table/number-style.js";
import type { BadCell, Batch, Cell, CellFaults, Table } from "../table/table.js";
import { nameKey, textOf } from "../table/table.js";
import { idOf } from "./file-columns.js";
import type { LeftOut } from "./left-out.js";
import type { LabelKind, RowLabels } from "./row-labels.js";

/** What decides which rows of a table are scenarios. */
export interface RowRules extends Pick<ScenarioFile, "where" | "baseRow" | "keep" | "skip"> {
  /** The column that labels the rows: the ids or, without those, the first column that holds no values. */
  labels?: number;
  /** Set if that column stands to the right, where it is no id, and tells only of a few rows that name a statistic. */
  isDescription?: boolean;
  /** Leaves out only notes and units, and passes missing values on as NaN: for a copy of the table. */
  isCopy?: boolean;
}

/** A unit that reads as the number 0, such as £000. */
const THOUSANDS = /^\D*000\W*s?$/;

/** Judges the rows of one file in their order. Notes may stand above and below the scenarios, but not between them. */
export class RowJudge {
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
    const found = this.labels?.kindOf(label);
    const kind = this.rules.isDescription && found !== "summary" ? undefined : found;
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
