import { listed } from "../faults.js";
import type { Checker, Path } from "../validate.js";
import type { WrittenMatrix } from "./schema.js";

/** The rows at full length, with null where a triangle leaves a cell out; undefined for any other shape. */
function squared(rows: WrittenMatrix["rows"]): (number | null)[][] | undefined {
  const n = rows.length;
  const blanks = (count: number): null[] => new Array(count).fill(null);
  if (rows.every((row, i) => row.length === n || row.length === i + 1))
    return rows.map((row) => [...row, ...blanks(n - row.length)]);
  return rows.every((row, i) => row.length === n - i) ? rows.map((row, i) => [...blanks(i), ...row]) : undefined;
}

function symmetric(cells: (number | null)[][], names: readonly string[], path: Path, checker: Checker): number[][] {
  return cells.map((row, i) =>
    row.map((own, j) => {
      const mirror = cells[j][i];
      const value = own ?? mirror ?? (i === j ? 1 : null);
      const fault = (message: string): void =>
        checker.fault(
          [...path, Math.max(i, j)],
          `the correlation of ${names[Math.max(i, j)]} and ${names[Math.min(i, j)]} ${message}`,
        );
      if (value === null) fault("is blank; a blank is never taken as zero. Fill it in.");
      else if (i === j && Math.abs(value - 1) > 1e-9)
        fault(
          `is ${value}; the diagonal holds 1. If this is a covariance matrix, scale it; if these are percentages, write them with %.`,
        );
      else if (Math.abs(value) > 1 + 1e-12) fault(`is ${value}; a correlation lies between -1 and 1.`);
      else if (mirror !== null && Math.abs(value - mirror) > 1e-9)
        fault(
          `is ${mirror} on one side of the diagonal and ${value} on the other. Make them agree, or leave one side blank.`,
        );
      return i === j ? 1 : ((i > j ? value : mirror) ?? value ?? 0);
    }),
  );
}

/** A matrix as written, in full. `path` is that of the matrix, and `names` label its rows in messages. */
export function wholeMatrix(
  rows: WrittenMatrix["rows"],
  names: readonly string[],
  path: Path,
  checker: Checker,
): number[][] | undefined {
  const cells = squared(rows);
  if (cells) return symmetric(cells, names, path, checker);
  checker.fault(
    path,
    `the rows of the matrix have ${listed(rows.map(({ length }) => String(length)))} cells. Write it in full, or as a triangle with its diagonal.`,
  );
  return undefined;
}

/** A t copula has degrees of freedom, and no other. `path` is that of the copula. */
export function checkDegrees({ type, df }: { type?: string; df?: number }, path: Path, checker: Checker): void {
  if (type === "t" && df === undefined) checker.fault([...path, "df"], "a t copula needs df, its degrees of freedom.");
  if (type !== "t" && df !== undefined && !checker.isFaulted([...path, "type"]))
    checker.fault([...path, "df"], "only a t copula has df. Write type: t, or remove it.");
}
