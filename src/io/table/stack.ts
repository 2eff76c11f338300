import { listed, refuse, shown } from "../../model/faults.js";
import { total } from "../../numerics/statistics.js";
import { bytesAt, hexOf } from "../bytes.js";
import type { OpenFile } from "../host.js";
import type { Selection, Table } from "./table.js";
import { nameKey } from "./table.js";

/** Refuses a file that is in a stack twice, as a copy beside its original is. Empty parts may well be alike. */
export async function refuseCopies(files: readonly OpenFile[], tables: readonly Table[]): Promise<void> {
  const marks = files.map((file) => `${file.size} ${hexOf(bytesAt(file, file.size >> 1, 32))}`);
  for (const [i, file] of files.entries()) {
    const first = files.find((other, k) => k < i && marks[k] === marks[i] && haveSameBytes(other, file));
    if (first && (await tables[i].sample([])).length > 0)
      refuse(
        file.path,
        `it is a copy of ${first.path}, so its rows would count twice. Remove it, or name the files by a pattern that leaves it out.`,
      );
  }
}

function haveSameBytes(a: OpenFile, b: OpenFile): boolean {
  for (let at = 0; at < a.size; at += 2 ** 20) {
    const other = bytesAt(b, at, 2 ** 20);
    if (bytesAt(a, at, 2 ** 20).some((byte, i) => byte !== other[i])) return false;
  }
  return true;
}

/** A part with its columns in the order of the first part's. */
function inOrderOf(first: Table, part: Table): Table {
  const [wanted, own] = [first, part].map(({ columns }) => columns.map(nameKey));
  if (wanted.join("\n") === own.join("\n")) return part;
  const lacking = (names: string[], keys: string[]): string[] => names.filter((name) => !keys.includes(nameKey(name)));
  const differences = [
    ...lacking(first.columns, own).map((name) => `lacks ${shown(name)}`),
    ...lacking(part.columns, wanted).map((name) => `also has ${shown(name)}`),
  ];
  if (differences.length > 0 || new Set(own).size < own.length || own.length !== wanted.length)
    refuse(
      part.label,
      `its columns differ from those of ${first.label}: it ${listed(differences, 4) || "repeats some"}. A pattern or a folder stacks the rows of like tables. To put files side by side, list them, as in file: [a.csv, b.csv].`,
    );
  const positions = wanted.map((key) => own.indexOf(key));
  const moved = (columns: readonly number[]): number[] => columns.map((column) => positions[column]);
  return {
    label: part.label,
    columns: first.columns,
    style: part.style,
    count: part.count,
    sample: async (needed) =>
      (await part.sample(needed && moved(needed))).map((cells) => positions.map((column) => cells[column])),
    async *batches(selection) {
      for await (const batch of part.batches({
        ...selection,
        numbers: moved(selection.numbers),
        cells: moved(selection.cells),
      })) {
        const bad = [...(batch.bad ?? [])].map(
          ([row, cells]) =>
            [
              row,
              cells.map((one) => ({
                ...one,
                column: one.column === undefined ? undefined : positions.indexOf(one.column),
              })),
            ] as const,
        );
        yield { ...batch, bad: new Map(bad) };
      }
    },
    extents: (column) => part.extents?.(positions[column]),
  };
}

/** The rows of several tables with the same columns, one table after another. */
export function stackedTable(label: string, tables: readonly Table[]): Table {
  const parts = tables.map((part) => inOrderOf(tables[0], part));
  const counts = parts.flatMap(({ count }) => count ?? []);
  return {
    label,
    parts,
    columns: parts[0].columns,
    style: parts[0].style,
    count: counts.length === parts.length ? total(counts) : undefined,
    likelyCount: total(tables.map(({ likelyCount = 0 }) => likelyCount)),
    sampledCount: () => total(tables.map((table) => table.sampledCount?.() ?? 0)),
    async sample() {
      for (const part of parts) if ((await part.sample()).length > 0) return part.sample();
      return [];
    },
    async *batches(selection: Selection) {
      for (const part of parts) yield* part.batches(selection);
    },
    extents(column) {
      const found = parts.map((part) => part.extents?.(column));
      return found.includes(undefined) ? undefined : found.flatMap((extents) => extents ?? []);
    },
  };
}
