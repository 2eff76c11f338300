import { refuse, shown, suggestion } from "../../model/faults.js";
import type { ScenarioFile } from "../../model/schema.js";
import { columnOf, withoutRow } from "../column-store.js";
import { nameKey } from "../table/table.js";
import { nodeColumnOf, readAcross } from "./across.js";
import type { FileColumns, FileRequest } from "./file-columns.js";
import { longColumns, readLong } from "./long.js";
import { readWide } from "./wide.js";

async function layoutOf({ table, settings, wanted }: FileRequest): Promise<NonNullable<ScenarioFile["layout"]>> {
  const keys = new Set(wanted.map(nameKey));
  if (settings.layout) return settings.layout;
  if (table.columns.some((name) => keys.has(nameKey(name)))) return "wide";
  if (Object.values(longColumns(table, settings)).every((column) => column !== undefined)) return "long";
  return (await nodeColumnOf(table, wanted)) === undefined ? "wide" : "across";
}

/** The wanted columns of one table, in whichever layout it has. */
export async function readFile(request: FileRequest): Promise<FileColumns> {
  const file = await { wide: readWide, long: readLong, across: readAcross }[await layoutOf(request)](request);
  if (file.count === 0)
    refuse(request.table.label, "the table has a header but no scenarios. It may be truncated: export it again.");
  return file;
}

/** Takes the base row out of a file, and records its values. */
export function takeBaseRow(file: FileColumns, id: string, base: Map<number, number>): FileColumns {
  const { ids, label } = file;
  const row = ids ? ids.rowOf(id) : /^[1-9]\d*$/.test(id) && Number(id) <= file.count ? Number(id) - 1 : undefined;
  if (row === undefined) {
    const hint = ids
      ? suggestion(id, [ids.at(0), ids.at(ids.length - 1)], " Give the id of the row with the base values.")
      : " The table has no id column: set scenarios.id, or give the row's position.";
    refuse(label, `baseRow is ${shown(id)}, but no row has that id.${hint}`);
  }
  const value = new Float64Array(1);
  for (const [position, column] of file.columns) {
    columnOf(column).read(row, 1, value);
    base.set(position, value[0]);
  }
  ids?.remove(row);
  return {
    ...file,
    count: file.count - 1,
    columns: new Map([...file.columns].map(([position, column]) => [position, withoutRow(column, row)])),
  };
}
