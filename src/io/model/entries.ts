import { type Diagnostics, listed, shown } from "../../model/faults.js";
import { BrokenRule } from "../../model/fields.js";
import { CsvTable } from "../table/csv.js";
import { isBlank } from "../table/header.js";
import { allRows, type TableRow } from "../table/records.js";
import { columnName, type Table, textOf } from "../table/table.js";
import { checkOtherColumns, type FieldColumns, fieldColumns } from "./field-columns.js";
import { fieldValue, numberIn } from "./field-values.js";
import { headingOf } from "./headings.js";
import { NAME_KEYS } from "./name-keys.js";
import { isUnitsRow, nodeRows, warnOfSkippedRows } from "./other-rows.js";

/** A row of a table of nodes. */
export interface Entry {
  fields: Record<string, unknown>;
  place: string;
}

/** A table of nodes once it is read. `entries` and `rows` run side by side. */
export interface NodeTable extends FieldColumns {
  entries: Entry[];
  rows: TableRow[];
}

/** A note may end early, but a node's row that does so may have been cut off. In text, only such a row has a null. */
function checkWhole(table: Table, rows: readonly TableRow[], diagnostics: Diagnostics): void {
  if (!(table instanceof CsvTable)) return;
  const short = rows.filter(({ cells }) => cells.includes(null));
  for (const { cells, place } of short)
    diagnostics.fault(
      place,
      `the row ends before ${columnName(table.columns, cells.indexOf(null))}, so the file may be truncated. Fill in the row, or remove it if it is a note.`,
    );
  if (short.length > 0) diagnostics.stopIfFaulty();
}

function warnOfScale(table: Table, { headings, fields }: FieldColumns, diagnostics: Diagnostics): void {
  const scaled = headings.filter(({ isScaled }, i) => isScaled && fields[i]).map(({ text }) => shown(text));
  if (scaled.length > 0)
    diagnostics.warn(
      "stated-unit",
      `${table.label}: the amounts under ${listed(scaled)} are taken as they stand. Check that the scenarios are in the same unit.`,
    );
}

/** The rows of a table as maps of the `known` fields. A blank cell, or R's NA, leaves its field out. */
export async function readNodeTable(
  table: Table,
  known: readonly string[],
  diagnostics: Diagnostics,
): Promise<NodeTable> {
  const all = await allRows(table);
  const columnsUnder = (units?: TableRow): FieldColumns =>
    fieldColumns(
      table,
      table.columns.map((name, i) => headingOf(name, textOf(units?.cells[i]))),
      known,
    );
  const units = all.slice(0, 1).filter((row) => isUnitsRow(row, columnsUnder()));
  warnOfSkippedRows(units, "units", diagnostics);
  const columns = columnsUnder(units[0]);
  const { fields, headings } = columns;
  const rows = nodeRows(all.slice(units.length), columns, diagnostics);
  checkOtherColumns(table, rows, columns, known, diagnostics);
  checkWhole(table, rows, diagnostics);
  warnOfScale(table, columns, diagnostics);
  for (const { cells, place } of rows)
    fields.forEach((field, i) => {
      if (field && !NAME_KEYS.has(field)) table.style.observe(cells[i], () => place);
    });
  const namesNA = rows.some(({ cells }) => cells[fields.indexOf("id")] === "NA");
  const entries = rows.map(({ cells, place }) => {
    const entry: Entry = { fields: {}, place };
    fields.forEach((field, i) => {
      const cell = cells[i];
      if (!field || isBlank(cell) || (cell === "NA" && field !== "id" && !(namesNA && NAME_KEYS.has(field)))) return;
      entry.fields[field] = fieldValue(field, cell, (part) => {
        const value = numberIn(part, table.style, i, headings[i].isPercent);
        if (value instanceof BrokenRule) diagnostics.fault(place, `${field} ${value.rule}`);
        return value instanceof BrokenRule ? 1 : value;
      });
    });
    return entry;
  });
  return { ...columns, entries, rows };
}
