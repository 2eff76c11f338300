import type { Diagnostics } from "../../model/faults.js";
import { counted, refuse } from "../../model/faults.js";
import type { ScenarioFile } from "../../model/schema.js";
import type { Cell, Table } from "../table/table.js";
import { nameKey, textOf } from "../table/table.js";
import { PERIOD_NAMES, STEP_NAMES } from "../table/usual-names.js";
import { idOf } from "./file-columns.js";

/** Ids are missing in earnest once this share of their range, and this many, are not there. */
const MISSING_SHARE = 0.02;
const LEAST_MISSING = 5;
/** Ids that are sparser than this are codes or seeds, not a count with gaps. */
const SPARSEST = 5000;
/** A projection has no more steps. */
const MOST_STEPS = 1500;

/** The range of the whole numbers in a column, and whether they go in even steps. */
export class WholeNumbers {
  private least = Infinity;
  private most = -Infinity;
  private first = Number.NaN;
  /** The greatest common divisor of the differences; NaN once a value is no whole number. */
  private stride = 0;

  add(value: number): void {
    if (!Number.isSafeInteger(value)) this.stride = Number.NaN;
    if (Number.isNaN(this.first)) this.first = value;
    this.least = Math.min(this.least, value);
    this.most = Math.max(this.most, value);
    for (let rest = Math.abs(value - this.first); this.stride !== 1 && this.stride >= 0 && rest > 0; )
      [this.stride, rest] = [rest, this.stride % rest];
  }

  /** Warns if `distinct` values leave many gaps in their range. Returns whether it did. */
  warnOfGaps(distinct: number, label: string, name: string, diagnostics: Diagnostics): boolean {
    const { least, most, stride } = this;
    const span = most - least + 1;
    // A count that starts late, such as ids from 1001 on, has no gap before it.
    const missing = span - distinct;
    const hasGaps =
      stride === 1 &&
      least >= 0 &&
      least < span &&
      span < SPARSEST * distinct &&
      missing >= Math.max(LEAST_MISSING, MISSING_SHARE * span);
    if (hasGaps)
      diagnostics.warn(
        "missing-ids",
        `${label}: ${name} runs from ${least} to ${most}, but ${counted(missing, "of those numbers is", "of those numbers are")} missing. If this is a year-loss table without its quiet years, every figure is wrong: set id: ${name}, and count to the number of years simulated.`,
      );
    return hasGaps;
  }
}

/** Watches a column that may be a time step or a simulated year, either of which makes rows other than scenarios. */
export class TimeColumn {
  private readonly rows = new Map<number, number>();
  private readonly range = new WholeNumbers();

  private constructor(
    readonly column: number,
    private readonly name: string,
  ) {}

  /** `isTaken` marks the ids and the values. A column that `where` names is dealt with. */
  static in(
    { columns }: Table,
    { where = {} }: ScenarioFile,
    isTaken: (column: number) => boolean,
  ): TimeColumn | undefined {
    const chosen = Object.keys(where).map(nameKey);
    const column = [STEP_NAMES, PERIOD_NAMES]
      .map((pattern) =>
        columns.findIndex((name, i) => pattern.test(name) && !isTaken(i) && !chosen.includes(nameKey(name))),
      )
      .find((found) => found >= 0);
    return column === undefined ? undefined : new TimeColumn(column, columns[column]);
  }

  add(cells: readonly Cell[]): void {
    for (const cell of cells) {
      const value = typeof cell === "number" ? cell : Number(textOf(cell).replace(",", ".") || Number.NaN);
      this.range.add(value);
      if (this.rows.size < 2 ** 23) this.rows.set(value, (this.rows.get(value) ?? 0) + 1);
    }
  }

  /** How to choose one step. */
  advice(): string {
    const steps = [...this.rows.keys()].filter((step) => step > 0);
    return `Choose one ${this.name} with where, as in where: {${this.name}: ${steps[0] ?? 1}}.`;
  }

  /** Every step has a row for each scenario. Years of a loss table come unevenly, or not at all. */
  judge(label: string, count: number, diagnostics: Diagnostics): void {
    const { name, rows } = this;
    if (rows.size < 2 || rows.has(Number.NaN)) return;
    const isStep = STEP_NAMES.test(name);
    const each = count / rows.size;
    // The opening step may have one row for all scenarios.
    const sizes = rows.size <= MOST_STEPS ? [...rows.values()].filter((size) => size > 1) : [];
    if (each >= 4 && sizes.length >= rows.size - 1 && Math.max(...sizes) - Math.min(...sizes) <= 1) {
      const found = `${name} takes ${rows.size} values, each for as many rows, so the rows seem to be steps of scenarios.`;
      if (isStep) refuse(label, `${found} ${this.advice()} If every row is a scenario, list all the values there.`);
      diagnostics.warn("time-steps", `${label}: ${found} Every row is counted as a scenario. ${this.advice()}`);
    } else if (
      !isStep &&
      !this.range.warnOfGaps(rows.size, label, name, diagnostics) &&
      rows.size < count &&
      rows.size >= 100
    )
      diagnostics.warn(
        "repeated-years",
        `${label}: ${counted(count, "row")} share ${counted(rows.size, "value")} of ${name}, and each is counted as a scenario. If they are events, set id: ${name}, and count to the number of years simulated, so that a year's losses add up.`,
      );
  }
}

/** The remedy for an id that comes twice. With a time step in the table, leaving the ids out would count each step. */
export async function adviceOnTwins(
  table: Table,
  id: number,
  time: TimeColumn | undefined,
  isValue: (column: number) => boolean,
): Promise<string> {
  if (time) return `The table seems to have a row for each step of a scenario. ${time.advice()}`;
  const sample = await table.sample();
  const twins = sample.filter((row) => idOf(row[id]) === idOf(sample[0][id]));
  const varying = table.columns.findIndex(
    (name, i) =>
      name !== "" &&
      !isValue(i) &&
      twins.length > 1 &&
      new Set(twins.map((row) => textOf(row[i]))).size === twins.length,
  );
  const addUp = "If the rows are losses of one year that add up, set count to the number of years.";
  if (varying >= 0 && twins.length < sample.length)
    return `Its rows differ in ${table.columns[varying]}: choose one with where, as in where: {${table.columns[varying]}: ${textOf(twins[twins.length - 1][varying])}}. ${addUp}`;
  return table.parts
    ? "If each file numbers its own scenarios from the start, and no file is there twice, set scenarios.id to none."
    : `Mend the row or, if this column holds no ids, set scenarios.id to another or to none. ${addUp}`;
}
