import { counted, type Diagnostics, listed, refuse, shown } from "../../model/faults.js";
import type { IdList } from "../../scenarios/ids.js";
import type { ColumnStore } from "../column-store.js";
import type { FileColumns } from "./file-columns.js";
import { inOrder } from "./file-columns.js";

function lacking(ids: IdList, from: IdList, label: string): string[] {
  const examples: string[] = [];
  let count = 0;
  for (let row = 0; row < from.length; row++)
    if (ids.rowOf(from.at(row)) === undefined && count++ < 3) examples.push(shown(from.at(row)));
  return count > 0 ? [`${label} lacks ${counted(count, "id")} (${listed(examples)}${count > 3 ? ", ..." : ""})`] : [];
}

/** The file with its rows in the order of the lead file's ids. */
function aligned(file: FileColumns, own: IdList, lead: FileColumns, ids: IdList, store: ColumnStore): FileColumns {
  const rows = Int32Array.from({ length: ids.length }, (_, row) => own.rowOf(ids.at(row)) ?? -1);
  if (own.length !== ids.length || rows.includes(-1)) {
    const gaps = [...lacking(own, ids, file.label), ...lacking(ids, own, lead.label)].join(", and ");
    refuse(
      file.label,
      `its scenario ids differ from those of ${lead.label}: ${gaps}. Every file must hold the same scenarios, or the dependence between them is lost. For files that were drawn apart, use scenarios.join.`,
    );
  }
  return rows.every((from, row) => from === row) ? file : inOrder(file, rows, store, `in the order of ${lead.label}`);
}

/** The files with their rows in one order, and the ids of that order. Files without ids go by position. */
export function joinOnIds(
  files: readonly FileColumns[],
  store: ColumnStore,
  diagnostics: Diagnostics,
): { files: FileColumns[]; ids?: IdList } {
  const lead = files.find(({ ids }) => ids) ?? files[0];
  const joined = files.map((file) => {
    const ordered = file !== lead && file.ids && lead.ids ? aligned(file, file.ids, lead, lead.ids, store) : file;
    if (file.count !== lead.count)
      refuse(
        file.label,
        `it has ${counted(file.count, "scenario")}, but ${lead.label} has ${lead.count}. Every file must hold the same scenarios.`,
      );
    return ordered;
  });
  const loose = files.filter(({ ids, idsAreIndex }) => !ids || idsAreIndex).map(({ label }) => label);
  if (files.length > 1 && loose.length > 0) {
    diagnostics.warn(
      "joined-by-position",
      `${listed(loose)}: no named scenario id, so rows are joined by position or row number. If the files are in different orders, the dependence is lost: add an id column.`,
    );
  }
  return { files: joined, ids: lead.ids };
}
