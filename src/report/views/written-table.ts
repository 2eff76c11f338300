import type { WrittenTable } from "../../api/write-table.js";
import { counted } from "../../model/faults.js";
import type { Presenter } from "../view.js";
import { inOneSentence } from "../view.js";

/** For the commands whose result is a table on disk. */
export const WRITTEN_TABLE: Presenter<WrittenTable> = inOneSentence(
  ({ file, rows, columns }) => `Wrote ${file}: ${counted(rows, "row")}, ${counted(columns.length, "column")}.`,
  ({ file, rows, columns }) => ({ file, rows, columns: columns.length }),
);
