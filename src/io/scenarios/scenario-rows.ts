import type { Diagnostics } from "../../model/faults.js";
import { isBlank } from "../table/header.js";
import type { Batch, Selection, Table } from "../table/table.js";
import { CellFaults, textOf } from "../table/table.js";
import { idOf } from "./file-columns.js";
import { LeftOut } from "./left-out.js";
import { PartSizes } from "./part-sizes.js";
import type { RowRules } from "./row-judge.js";
import { RowJudge } from "./row-judge.js";
import { RowLabels } from "./row-labels.js";
import { conditionsOf } from "./where.js";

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
  const sizes = new PartSizes();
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
            !cells.includes(rules.labels),
          );
    const judge = new RowJudge(part, numbers, rules, labels, sample.slice(0, 4), leftOut, faults);
    for await (const batch of part.batches({ numbers, cells: read, keepsBadRows: true })) {
      const labelCells = batch.cells[read.indexOf(rules.labels ?? -1)];
      const tested = conditions.map(({ column }) => batch.cells[read.indexOf(column)]);
      const rows: number[] = [];
      for (let row = 0; row < batch.length; row++) {
        const label = labelCells?.[row] ?? null;
        let open = -1;
        let isWanted = true;
        for (let k = 0; k < conditions.length && isWanted; k++) {
          if (!isBlank(tested[k][row])) isWanted = conditions[k].holds(tested[k][row]);
          else if (open < 0) open = k;
        }
        if (!judge.takes(batch, row, label, isWanted)) continue;
        if (table.parts && rules.baseRow !== undefined && idOf(label) === rules.baseRow) {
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
      const taken = narrowed(batch, rows.length < batch.length ? rows : undefined, cells.length);
      if (table.parts) sizes.add(part.label, taken);
      if (rows.length > 0) yield taken;
    }
  }
  faults.stopIfAny();
  for (const condition of conditions) condition.refuseIfUnmet();
  sizes.warnIfApart(diagnostics);
  leftOut.report(count, diagnostics);
}
