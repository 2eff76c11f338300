import { looksNumeric } from "./number-style.js";
import { type Cell, nameKey, textOf } from "./table.js";
import { isIdName } from "./usual-names.js";

/** The rows that make a header, and the names that they give the columns. */
export interface Header {
  first: number;
  /** The last row of the header. */
  row: number;
  columns: string[];
}

/** A level's name holds for the blank cells to its right, as it does when they were merged. */
function spread(names: readonly string[]): string[] {
  return names.map((_, i) => (i === 0 ? names[0] : (names.slice(1, i + 1).findLast(Boolean) ?? "")));
}

function twinsIn(names: readonly string[]): Set<string> {
  const seen = new Set<string>();
  return new Set(names.slice(1).filter((name) => seen.size === seen.add(name).size));
}

/**
 * pandas writes columns of several levels as a row for each, and then the name of the index in a row of its own. A name
 * that stands over several columns is joined with the other levels, as in "Life nav". `found` is the row with the names.
 */
export function headerWithLevels(rows: readonly Cell[][], found: Header, expected: readonly string[] = []): Header {
  const keys = new Set(expected.map(nameKey));
  const data = rows.findIndex((cells, row) => row > found.row && cells.slice(1).some(looksNumeric));
  const width = data < 0 ? 0 : rows[data].findLastIndex((cell) => textOf(cell) !== "") + 1;
  if (width < 2 || !rows[data].slice(1, width).every(looksNumeric)) return found;
  const namesIn = (row: number): string[] => Array.from({ length: width }, (_, i) => textOf(rows[row]?.[i]));
  const isFull = (row: number): boolean =>
    namesIn(row).every((name, i) => i === 0 || (name !== "" && !looksNumeric(name)));
  const isLevel = (row: number): boolean => namesIn(row)[1] !== "" && !namesIn(row).some(looksNumeric);
  const first = isLevel(found.row - 1) && isFull(found.row) ? found.row - 1 : found.row;
  let last = found.row;
  while (last + 1 < data && isFull(last + 1)) last++;
  if (last === first || found.columns.length > width) return found;

  const levels = Array.from({ length: last - first + 1 }, (_, i) => spread(namesIn(first + i)));
  const [indexName, ...beside] = namesIn(last + 1);
  const hasIndexRow =
    last + 1 < data &&
    indexName !== "" &&
    !beside.some(Boolean) &&
    (isIdName(indexName) || levels.some(([name]) => name === ""));
  const own = levels[found.row - first];
  const twins = twinsIn(own);
  // Without twins or the index's row, the other rows are a title and a row of units.
  if (twins.size === 0 && !hasIndexRow) return found;
  const telling = levels.filter((level) => new Set(level.slice(1)).size > 1);
  const columns = own.map((name, i) => {
    if (i === 0) return hasIndexRow ? indexName : (levels.map(([top]) => top).find(isIdName) ?? name);
    const isEnough = !twins.has(name) && (twins.size === 0 || keys.has(nameKey(name)));
    return isEnough || telling.length === 0 ? name : telling.map((level) => level[i]).join(" ");
  });
  return { first, row: hasIndexRow ? last + 1 : last, columns };
}
