import { counted, refuse } from "../model/faults.js";
import type { InputFiles } from "./input-files.js";
import type { FileRequest } from "./scenarios/file-columns.js";

/** A count that is only estimated must pass a limit by this factor. Short of that, the rows are counted as they come. */
const BEYOND_DOUBT = 1.15;
const REMEDY = "The groupcap command has no such limit, and groupcap serve MODEL opens this same workbench.";

/** The size of a table of scenarios, or of as much of it as has been read. */
interface TableSize {
  scenarios: number;
  /** Those that the model uses. */
  columns: number;
  count: "whole" | "so far" | "estimated";
}

function fits({ host: { capacity }, valuesRead }: InputFiles, { scenarios, columns, count }: TableSize): boolean {
  const least = scenarios / (count === "estimated" ? BEYOND_DOUBT : 1);
  return !capacity || (least <= capacity.scenarios && valuesRead + least * columns <= capacity.values);
}

function scenariosIn({ scenarios, count }: TableSize): string {
  if (count === "estimated") return `about ${counted(Number(scenarios.toPrecision(2)), "scenario")}`;
  return `${count === "so far" ? "at least " : ""}${counted(scenarios, "scenario")}`;
}

/** Refuses scenarios that the host has no room for, beside the tables that have been read. */
export function checkCapacity(inputFiles: InputFiles, place: string, size: TableSize): void {
  const {
    host: { capacity },
    valuesRead,
  } = inputFiles;
  if (!capacity || fits(inputFiles, size)) return;
  if (size.scenarios > capacity.scenarios)
    refuse(
      place,
      `it has ${scenariosIn(size)}, and this page has room for ${counted(capacity.scenarios, "scenario")}. ${REMEDY}`,
    );
  const others = valuesRead > 0 ? `, beside ${counted(valuesRead, "value")} in other tables` : "";
  refuse(
    place,
    `it has ${scenariosIn(size)} of ${counted(size.columns, "column")}${others}, and this page has room for ${counted(capacity.values, "value")}. ${REMEDY}`,
  );
}

/** The same for a table with a row for each scenario, before it is read. */
export function checkCapacityAhead({ table, settings, store: { inputFiles } }: FileRequest, columns: number): void {
  const known = settings.count ?? (settings.where ? 0 : table.count);
  const estimated = (scenarios = 0): TableSize => ({ scenarios, columns, count: "estimated" });
  if (known !== undefined) checkCapacity(inputFiles, table.label, { scenarios: known, columns, count: "whole" });
  // The first rows of a sorted table may be far shorter than the rest.
  else if (!fits(inputFiles, estimated(table.likelyCount)))
    checkCapacity(inputFiles, table.label, estimated(table.sampledCount?.()));
}

/** A cell of a workbook takes some thirty times the memory of its value while it is read. */
export function checkCellCapacity({ host: { capacity } }: InputFiles, place: string, cells: number): void {
  if (capacity && cells > capacity.cells)
    refuse(
      place,
      `it is larger than the ${counted(capacity.cells, "cell")} of a workbook that this page has room for. Save the table as CSV, or use the groupcap command.`,
    );
}
