import { type Diagnostics, listed, refuse, shown, suggestion } from "../../model/faults.js";
import { SAMPLE_ROWS } from "../table/header.js";
import { nameKey, type TableRequest } from "../table/table.js";
import { type Block, blocksOf } from "./blocks.js";
import type { Tab } from "./sheet.js";

/** A sheet with one of these names holds that table, and so no other. */
const ROLES = ["hierarchy", "rules", "scenarios"];

const namesOf = (tabs: readonly Tab[]): string =>
  listed(tabs.map(({ name, hidden }) => (hidden ? `${name} (hidden)` : name)));

function namedTab(tabs: readonly Tab[], file: string, sheet: string): Tab {
  const names = tabs.map(({ name }) => name);
  return (
    tabs.find(({ name }) => nameKey(name) === nameKey(sheet)) ??
    refuse(
      file,
      `the workbook has no sheet ${shown(sheet)}.${suggestion(sheet, names, ` Its sheets are ${namesOf(tabs)}.`)}`,
    )
  );
}

/** The sheet that the request names or, failing that, the only one that fits it. A choice is never made in silence. */
export function chooseTab(tabs: readonly Tab[], request: TableRequest, diagnostics: Diagnostics): Tab {
  const { file, sheet, role, expected = [] } = request;
  if (sheet !== undefined) return namedTab(tabs, file, sheet);
  if (tabs.length === 1 && !tabs[0].hidden) return tabs[0];
  const blocks = new Map(tabs.map((tab) => [tab, blocksOf(tab.firstRows().slice(0, SAMPLE_ROWS), expected)]));
  const filled = tabs.filter((tab) => blocks.get(tab)?.length);
  if (filled.length === 0) refuse(file, "the workbook is empty.");
  const hasRole = ({ name }: Tab): boolean => nameKey(name) === role;
  const fitsBy =
    (test: (block: Block) => boolean) =>
    (tab: Tab): boolean =>
      !(role && ROLES.includes(nameKey(tab.name))) && (expected.length === 0 || Boolean(blocks.get(tab)?.some(test)));
  const ranked = (among: Tab[]): Tab[][] =>
    [hasRole, fitsBy(({ headings }) => headings > 0), fitsBy(({ mentions }) => mentions > 0)].map((test) =>
      among.filter(test),
    );
  const visible = filled.filter(({ hidden }) => !hidden);
  const hidden = filled.filter((tab) => tab.hidden);
  const [chosen, rival] = [...ranked(visible), ...ranked(hidden), visible].find((best) => best.length > 0) ?? hidden;
  if (rival) refuse(file, `the workbook has several sheets (${namesOf(filled)}). Set sheet to the one to read.`);
  const others = filled.filter((tab) => tab !== chosen);
  const unsaid = hasRole(chosen) ? others.filter((tab) => tab.hidden || !ROLES.includes(nameKey(tab.name))) : others;
  if (chosen.hidden)
    diagnostics.warn(
      "sheet-chosen",
      `${file}: read the hidden sheet ${shown(chosen.name)}, since no visible sheet fits. Set sheet to confirm it, or to read another.`,
    );
  else if (unsaid.length > 0)
    diagnostics.warn(
      "sheet-chosen",
      `${file}: read the sheet ${shown(chosen.name)}, and not ${namesOf(unsaid)}. Set sheet to confirm it, or to read another.`,
    );
  return chosen;
}
