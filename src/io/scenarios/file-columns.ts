import type { ScenarioFile } from "../../model/schema.js";
import type { IdList } from "../../scenarios/ids.js";
import type { StoredColumn } from "../column-store.js";
import { type Headings, isIndexName } from "../table/records.js";
import { type Cell, textOf } from "../table/table.js";

/** What one table gives to the model, whatever its layout. */
export interface FileColumns {
  label: string;
  count: number;
  ids?: IdList;
  /** Set when the ids are only R's or pandas' row numbers. */
  idsAreIndex?: boolean;
  /** By position among the wanted names. */
  columns: Map<number, StoredColumn>;
  /** The names that the table has and the model does not use. */
  unused: string[];
}

const ID_NAMES = [
  /^(scenario|scénario|szenario|escenario|scen|simulation|sim|trial|iteration|iter|path|sample|draw)[\s_.-]*(id|no\.?|nr\.?|num|number|name|index|#)?$/i,
  /^(id|run|run[\s_]?id|index|row)$/i,
];

/** The column of scenario ids: the one that the settings name, else one with a usual name, else an index column. */
export function idColumn(
  headings: Headings,
  { id }: Pick<ScenarioFile, "id">,
  isTaken: (column: number) => boolean,
): number | undefined {
  if (id !== undefined) return id.toLowerCase() === "none" ? undefined : headings.need(id);
  const tests = [
    ...ID_NAMES.map((pattern) => (name: string) => pattern.test(name)),
    (name: string, i: number) => isIndexName(name) && (i === 0 || name !== ""),
  ];
  return tests
    .map((test) => headings.names.findIndex((name, i) => test(name, i) && !isTaken(i)))
    .find((column) => column >= 0);
}

/** pandas may write the id 7 as 7.0, and R writes 100000 as 1e+05. */
export function idOf(cell: Cell): string {
  const text = textOf(cell);
  return /^(\d+\.0|\d(\.\d+)?e\+\d\d)$/.test(text) && Number.isSafeInteger(Number(text)) ? String(Number(text)) : text;
}
