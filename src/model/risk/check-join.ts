import { counted, listed, shown } from "../faults.js";
import { entriesNamed, stemOf } from "../file-names.js";
import type { Join } from "../model.js";
import type { WrittenModel } from "../schema.js";
import type { Checker, Path } from "../validate.js";
import { checkDegrees, wholeMatrix } from "./check-copula.js";

/** Where the matrix of `join` is written. */
export const JOIN_CORRELATION: Path = ["scenarios", "join", "copula", "correlation"];

/** The copula of `scenarios.join`, with its matrix in the order of the files. Labels that name the files set that order. */
export function checkJoin(scenarios: WrittenModel["scenarios"], checker: Checker): Join | undefined {
  if (!scenarios?.join) return undefined;
  const { copula, seed = 1 } = scenarios.join;
  const { df, rank, repair, correlation } = copula;
  const files = (scenarios.file ?? []).flatMap((entry) => entry ?? []);
  const fault = (message: string): undefined => void checker.fault(JOIN_CORRELATION, message);
  checkDegrees(copula, JOIN_CORRELATION.slice(0, -1), checker);
  if (files.length < 2)
    return fault(
      "join puts several files in order, and scenarios.file lists fewer than two. List them, or remove join.",
    );
  if (!correlation) return fault("join needs a correlation matrix, with a row for each file in the order of the list.");
  const { rows, labels } = correlation;
  if (rows.length !== files.length)
    return fault(
      `the matrix has ${counted(rows.length, "row")}, but there are ${files.length} files. Give it one row for each, in their order.`,
    );
  const names = files.map(({ file, sheet }) => sheet ?? stemOf(file));
  const matrix = wholeMatrix(rows, labels ?? names, JOIN_CORRELATION, checker);
  const named = (labels ?? []).map((label) => entriesNamed(label, files));
  const order = files.map((_, file) => named.findIndex((entries) => entries.length === 1 && entries[0] === file));
  const misplaced = order.findIndex((row, file) => row >= 0 && row !== file);
  if (labels && order.includes(-1) && misplaced >= 0)
    return fault(
      `the label ${shown(labels[order[misplaced]])} is not in the place of its file, and ${listed(names.filter((_, file) => order[file] < 0))} has no label. Label every row as its file is named, or follow the order of the list.`,
    );
  if (labels && order.includes(-1))
    checker.diagnostics.warn(
      "matrix-by-position",
      `The labels of the join's matrix do not name the files, so its rows are taken in their order: ${listed(labels.map((label, i) => `${label} for ${names[i]}`))}.`,
    );
  const rowOf = (file: number): number => (order.includes(-1) ? file : order[file]);
  return (
    matrix && {
      seed,
      df,
      rank,
      repair,
      correlation: files.map((_, i) => files.map((_, j) => matrix[rowOf(i)][rowOf(j)])),
    }
  );
}
