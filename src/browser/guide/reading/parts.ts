import type { InputFiles } from "../../../io/input-files.js";
import { headingOf, levelOf, USUAL_HEADINGS } from "../../../io/model/headings.js";
import { HIERARCHY_COLUMNS, RULE_COLUMNS } from "../../../io/model/tabular.js";
import type { FoundFile } from "../../../io/survey/sources.js";
import { unlessDamaged } from "../../../io/table/columnar.js";
import { CsvTable } from "../../../io/table/csv.js";
import { looksNumeric } from "../../../io/table/number-style.js";
import { isWorkbook, openTable } from "../../../io/table/open.js";
import { type Cell, nameKey, textOf } from "../../../io/table/table.js";
import { ID_NAMES } from "../../../io/table/usual-names.js";
import { chooseTab } from "../../../io/workbook/choose-sheet.js";
import { tabsIn } from "../../../io/workbook/open.js";
import type { Tab } from "../../../io/workbook/sheet.js";
import { Diagnostics } from "../../../model/faults.js";
import { stemOf } from "../../../model/file-names.js";
import { RULE_FIELD_NAMES } from "../../../model/rule-fields.js";
import type { Use } from "../answers.js";
import type { FoundTable } from "../found.js";

/** A file, or one filled sheet of a workbook with several. */
export interface Part extends FoundFile, Pick<FoundTable, "format"> {
  sheet?: string;
  /** Undefined for a sheet that may hold the scenarios as well as another. */
  guess?: Use;
  /** The evidence for a guess other than scenarios. */
  reason?: string;
}

/** A header stands among the first rows. */
const TOP_ROWS = 10;

const keysOf = (...fields: string[]): Set<string> =>
  new Set(fields.flatMap((field) => [field, ...(USUAL_HEADINGS[field] ?? [])]).map((name) => headingOf(name).key));
const [NODE_KEYS, PARENT_KEYS, RULE_KEYS] = [
  keysOf("id", "name"),
  keysOf("parent", "owners"),
  keysOf(...RULE_FIELD_NAMES),
];

/** Whether a table's name or headings are those of a hierarchy or of rules. `rows` are its first. */
export function structureIn(
  name: string,
  rows: readonly (readonly Cell[])[],
): Pick<Part, "guess" | "reason"> | undefined {
  const named = (["hierarchy", "rules"] as const).find((role) => role === nameKey(name));
  if (named) return { guess: named, reason: `It is called ${name}.` };
  for (const [i, row] of rows.slice(0, TOP_ROWS).entries()) {
    const headings = Array.from(row, (cell) => headingOf(textOf(cell)));
    if (headings.some(({ text }) => ID_NAMES[0].test(text))) return undefined;
    // Lines of business may be called L1 or Holding, but their columns hold numbers.
    const ofNames = headings.filter((_, column) =>
      rows.slice(i + 1).some((below) => textOf(below[column]) && !looksNumeric(below[column])),
    );
    const node = ofNames.find(({ key }) => NODE_KEYS.has(key));
    const parent = node && ofNames.find(({ key }) => PARENT_KEYS.has(key));
    const rule = node && headings.find(({ key }) => RULE_KEYS.has(key));
    const telling =
      parent || rule ? [node, parent ?? rule] : ofNames.filter((heading) => levelOf(heading) !== undefined);
    const isOfNumbers = (column: number): boolean => rows.slice(i + 1).some((below) => looksNumeric(below[column]));
    if (telling.length < 2 || (!node && telling.some((heading) => heading && isOfNumbers(headings.indexOf(heading)))))
      continue;
    return {
      guess: rule && !parent ? "rules" : "hierarchy",
      reason: `It has the columns ${telling[0]?.text} and ${telling[1]?.text}.`,
    };
  }
  return undefined;
}

function sheetsOf(found: FoundFile, tabs: readonly Tab[]): Part[] {
  const filled = tabs
    .map((tab) => ({ tab, rows: tab.firstRows().map(({ cells }) => cells) }))
    .filter(({ rows }) => rows.length > 0);
  const structures = filled.map(
    ({ tab, rows }) =>
      structureIn(tab.name, rows.slice(0, 2 * TOP_ROWS)) ??
      (filled.length === 1 ? structureIn(stemOf(found.path), []) : undefined),
  );
  if (filled.length <= 1) return [{ ...found, format: "sheet", guess: "scenarios", ...structures[0] }];
  const hasNumbers = filled.map(({ rows }) => rows.some((cells) => cells.some(looksNumeric)));
  const rest = filled.filter((_, i) => !structures[i] && hasNumbers[i]).map(({ tab }) => tab);
  const chosen = new Diagnostics().collect(() =>
    chooseTab(rest, { file: found.path, role: "scenarios" }, new Diagnostics()),
  );
  return filled.map(({ tab }, i): Part => {
    const sheet = { ...found, format: "sheet", sheet: tab.name } as const;
    if (tab === chosen) return { ...sheet, guess: "scenarios" };
    if (tab.hidden) return { ...sheet, guess: "none", reason: "The sheet is hidden." };
    if (structures[i]) return { ...sheet, ...structures[i] };
    if (!hasNumbers[i]) return { ...sheet, guess: "none", reason: "It starts with no numbers." };
    return chosen
      ? { ...sheet, guess: "none", reason: `The sheet ${chosen.name} is taken to hold the scenarios.` }
      : sheet;
  });
}

/** The tables in a file, each with a guess at its use. */
export async function partsOf(found: FoundFile, inputFiles: InputFiles): Promise<Part[]> {
  const file = inputFiles.open(found.path);
  if (isWorkbook(file)) return unlessDamaged(file.path, "workbook", () => sheetsOf(found, tabsIn(file, inputFiles)));
  const expected = [...HIERARCHY_COLUMNS, ...RULE_COLUMNS];
  const table = await openTable({ file: found.path, expected, ragged: true }, inputFiles);
  const rows = [table.columns, ...(await table.sample()).slice(0, 2 * TOP_ROWS)];
  return [
    {
      ...found,
      format: table instanceof CsvTable ? "text" : "other",
      guess: "scenarios",
      ...structureIn(stemOf(found.path), rows),
    },
  ];
}
