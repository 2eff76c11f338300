import type { Diagnostics } from "../../model/faults.js";
import { listed, refuse, shown, suggestion } from "../../model/faults.js";
import { entriesNamed } from "../../model/file-names.js";
import type { Model } from "../../model/model.js";
import type { ScenarioFile } from "../../model/schema.js";
import type { Checker } from "../../model/validate.js";
import { nameKey } from "../table/table.js";
import { WEIGHT_NAMES } from "../table/usual-names.js";
import type { FileColumns } from "./file-columns.js";
import { takeBaseRow } from "./read-file.js";

/** For each file, the positions of the inputs to look for in it. A column that a node claims by `file` is that node's. */
export function inputsByFile({ inputs, files }: Model, checker: Checker, areSupplied: boolean): number[][] {
  const homes = inputs.map(({ file, path }) => {
    const found = file === undefined ? [] : entriesNamed(file, files);
    if (file === undefined || found.length === 1 || (areSupplied && files.length === 1)) return found[0];
    const names = listed(files.map((entry) => (entry.sheet ? `${entry.file}[${entry.sheet}]` : entry.file)));
    checker.fault(
      [...path, "file"],
      `file is ${shown(file)}, which names ${found.length > 1 ? "several" : "none"} of the scenario files. They are ${names}.`,
    );
    return -1;
  });
  return files.map((_, file) => {
    const claimed = new Set(inputs.filter((_, position) => homes[position] === file).map(({ name }) => nameKey(name)));
    return inputs.flatMap(({ name, isSimulated }, position) =>
      !isSimulated && (homes[position] === file || (homes[position] === undefined && !claimed.has(nameKey(name))))
        ? [position]
        : [],
    );
  });
}

/** The file with its columns keyed by their positions in `Model.inputs`, its amounts scaled, and its base row taken out. */
export function asInputs(
  file: FileColumns,
  settings: ScenarioFile,
  positions: readonly number[],
  model: Model,
  base: Map<number, number>,
  diagnostics: Diagnostics,
): FileColumns {
  const { label } = file;
  const isAmount = (position: number): boolean =>
    !model.inputs[position].isRate && !model.factors.some(({ input }) => input === position);
  const namesOf = (some: readonly number[]): string => listed(some.map((position) => model.inputs[position].name));
  const columns = new Map(
    [...file.columns].map(([k, column]) => [
      positions[k],
      isAmount(positions[k]) ? { ...column, scale: settings.scale } : column,
    ]),
  );
  const inPercent = (file.inPercent ?? []).map((k) => positions[k]).filter(isAmount);
  if (inPercent.length > 0)
    diagnostics.warn(
      "percent-amounts",
      `${label}: ${namesOf(inPercent)} holds percentages, where amounts belong. 5% is read as the amount 0.05: if they are returns, give the amounts.`,
    );
  if (!settings.count)
    return settings.baseRow === undefined
      ? { ...file, columns }
      : takeBaseRow({ ...file, columns }, settings.baseRow, base);
  const others = [...columns.keys()].filter((position) => !isAmount(position));
  if ((settings.values ?? model.values) === "nav")
    refuse(
      label,
      "count takes a missing scenario to have no loss, and adds twins up, so the table must hold losses or changes. Set values: loss for it.",
    );
  if (others.length > 0)
    refuse(
      label,
      `under count, ${namesOf(others)} would be 0 in the missing scenarios. Put rates and factors in a file of their own.`,
    );
  return { ...file, columns };
}

/** Each input must be in one file, and no more. `offered` are the headings of tables that could not be read. */
export function checkEachIsOnce(
  model: Model,
  sought: readonly number[],
  files: readonly FileColumns[],
  offered: readonly string[] | undefined,
  checker: Checker,
): void {
  const unused = [...files.flatMap((file) => file.unused), ...(offered ?? [])];
  const present = new Set(offered?.map(nameKey));
  for (const position of sought) {
    const { name, path, file } = model.inputs[position];
    const [first, second] = files.filter(({ columns }) => columns.has(position));
    if (second)
      checker.diagnostics.fault(
        second.label,
        `${name} is also in ${first.label}. Keep it in one file, or say with the node's file which one holds its column.`,
      );
    if (first || !offered || present.has(nameKey(name))) continue;
    const remedy = ` Add the column, or point to another with column; a node without risk is riskFree: true.${unused.length > 0 ? ` Unused columns: ${listed(unused)}.` : ""}`;
    checker.fault(
      path,
      `there is no column ${shown(name)} in ${file ?? listed(model.files.map((entry) => entry.file))}.${suggestion(name, unused, remedy)}`,
    );
  }
}

/** Names the columns that were not read, and says what some of them seem to be. */
export function warnOfUnused({ label, unused }: FileColumns, model: Model, diagnostics: Diagnostics): void {
  const inner = new Set(model.nodes.filter(({ sheet }) => !sheet).map(({ id }) => nameKey(id)));
  const weights = unused.filter((name) => WEIGHT_NAMES.test(name));
  const totals = unused.filter((name) => inner.has(nameKey(name)));
  const others = unused.filter((name) => !WEIGHT_NAMES.test(name) && !inner.has(nameKey(name)));
  if (weights.length > 0)
    diagnostics.warn(
      "weights-ignored",
      `${label}: ${listed(weights)} looks like scenario weights, which are not supported. Every scenario counts equally here; if the weights differ, resample the scenarios first.`,
    );
  if (totals.length > 0)
    diagnostics.warn(
      "total-columns",
      `${label}: ${listed(totals)} taken as a total and not added. An inner node has a balance sheet of its own only if it states nav.`,
    );
  if (others.length > 0) diagnostics.warn("unused-columns", `${label}: the model does not use ${listed(others, 20)}.`);
}
