import { totalOf } from "../../numerics/statistics.js";
import type { TemplateCell } from "../results.js";
import type { RuleSet } from "../rule-sets.js";
import { RATIO_ROWS, type TemplateName, TOTAL_ROW } from "./layout.js";

/** A cell, and the value that the template's instructions or EIOPA's validation rules give it from other cells. */
type Formula = [row: string, column: string, value: number];
/** A cell's value. An empty one is 0, as in the validation rules. */
type Read = (row: string, column: string) => number;

const [TOTAL, UNRESTRICTED, RESTRICTED, TIER2, TIER3] = ["C0010", "C0020", "C0030", "C0040", "C0050"];
const TIERS = [UNRESTRICTED, RESTRICTED, TIER2, TIER3];
const ROUNDING = 1e-9;

/** The limits are written out as the rules have them, and not taken from `TIER_LIMITS`, which they are to check. */
function limitFormulas(at: Read): Formula[] {
  const [scr, floor] = [Math.max(at("R0820", TOTAL), at("R0610", TOTAL)), at("R0610", TOTAL)];
  const moved = at("R0520", RESTRICTED) - at("R0560", RESTRICTED);
  return [
    ["R0560", UNRESTRICTED, at("R0520", UNRESTRICTED)],
    ["R0560", RESTRICTED, Math.min(0.25 * Math.max(at("R0560", UNRESTRICTED), 0), at("R0520", RESTRICTED))],
    ["R0560", TIER2, Math.min(0.5 * scr, moved + at("R0520", TIER2))],
    ["R0560", TIER3, Math.min(0.5 * scr - at("R0560", TIER2), 0.15 * scr, at("R0520", TIER3))],
    ["R0570", UNRESTRICTED, at("R0560", UNRESTRICTED)],
    ["R0570", RESTRICTED, at("R0560", RESTRICTED)],
    ["R0570", TIER2, Math.min(0.2 * floor, moved + at("R0530", TIER2))],
  ];
}

/** The consolidated group SCR. The templates were written for the rules of 2016, which put the floor under the sum. */
function withFloor(insurance: number, sectors: number, floor: number, rules: RuleSet): number {
  return rules.addsSectorsAfterFloor ? Math.max(insurance, floor) + sectors : Math.max(insurance + sectors, floor);
}

function ownFundsFormulas(at: Read, tieredRows: readonly string[], rules: RuleSet): Formula[] {
  const total = (row: string): number => at(row, TOTAL);
  const sum = (row: string, ...parts: string[]): Formula[] =>
    [TOTAL, ...TIERS].map((column) => [row, column, totalOf(parts, (part) => at(part, column))]);
  const ratio = (row: string, funds: string, scr: string): Formula[] =>
    total(scr) > 0 ? [[row, TOTAL, total(funds) / total(scr)]] : [];
  return [
    ...tieredRows.map((row): Formula => [row, TOTAL, totalOf(TIERS, (column) => at(row, column))]),
    ...sum("R0520", "R0290", "R0400"),
    ...[UNRESTRICTED, RESTRICTED, TIER2].map((column): Formula => ["R0530", column, at("R0290", column)]),
    ...limitFormulas(at),
    ...sum("R0660", "R0440", "R0460", "R0560"),
    ...sum("R0800", "R0560", "R0440"),
    ...sum("R0810", "R0560", "R0460"),
    ["R0590", TOTAL, withFloor(total("R0820"), total("R0860"), total("R0610"), rules)],
    ["R0830", TOTAL, Math.max(total("R0820"), total("R0610")) + total("R0670")],
    ["R0680", TOTAL, total("R0590") + total("R0670")],
    ...ratio("R0630", "R0560", "R0820"),
    ...ratio("R0650", "R0570", "R0610"),
    ...ratio("R0690", "R0660", "R0680"),
    ...ratio("R0840", "R0800", "R0590"),
    ...ratio("R0850", "R0810", "R0830"),
  ];
}

function scrFormulas(at: Read, ownFunds: Read, rules: RuleSet): Formula[] {
  const of = (row: string): number => at(row, "C0100");
  const values = [
    ["R0220", of("R0200") + of("R0500") + of("R0540")],
    ["R0570", withFloor(of("R0220") - of("R0500"), of("R0500"), of("R0470"), rules) + of("R0560")],
    ["R0220", ownFunds("R0820", TOTAL) + ownFunds("R0860", TOTAL)],
    ["R0470", ownFunds("R0610", TOTAL)],
    ["R0560", ownFunds("R0670", TOTAL)],
    ["R0570", ownFunds("R0680", TOTAL)],
  ] as const;
  return values.map(([row, value]) => [row, "C0100", value]);
}

function availabilityFormulas(at: Read, ids: readonly string[]): Formula[] {
  const total = (column: string, of: string): Formula => [TOTAL_ROW, column, totalOf(ids, (id) => at(id, of))];
  return [
    ...ids.map((id): Formula => [id, "C0850", Math.max(at(id, "C0842") - at(id, "C0740"), 0)]),
    total("C0962", "C0842"),
    total("C0960", "C0850"),
    total("C0860", "C0750"),
  ];
}

/** Each cell that breaks a formula of its template, with both values. */
export function brokenFormulas(cells: readonly TemplateCell[], rules: RuleSet): string[] {
  const values = new Map(cells.map(({ template, row, column, value }) => [`${template} ${row} ${column}`, value]));
  const reader =
    (template: TemplateName): Read =>
    (row, column) =>
      Number(values.get(`${template} ${row} ${column}`) ?? 0);
  const rowsWith = (name: TemplateName, code: string): string[] =>
    cells.filter(({ template, column }) => template === name && column === code).map(({ row }) => row);
  const [ownFunds, availability, scr] = [reader("S.23.01.04"), reader("S.23.04.04"), reader("S.25.05.04")];
  const formulas: [TemplateName, Formula[]][] = [
    ["S.23.01.04", ownFundsFormulas(ownFunds, rowsWith("S.23.01.04", TIER2), rules)],
    ["S.23.04.04", availabilityFormulas(availability, rowsWith("S.23.04.04", "C0720"))],
    ["S.25.05.04", scrFormulas(scr, ownFunds, rules)],
    ["S.33.01.04", rowsWith("S.33.01.04", "C0010").map((id) => [id, "C0270", availability(id, "C0740")])],
  ];
  const isRatio = (template: string, row: string): boolean => template === "S.23.01.04" && RATIO_ROWS.includes(row);
  const size = cells.reduce(
    (most, { template, row, value }) =>
      typeof value === "number" && !isRatio(template, row) ? Math.max(most, Math.abs(value)) : most,
    0,
  );
  return formulas.flatMap(([template, own]) =>
    own.flatMap(([row, column, expected]) => {
      const found = reader(template)(row, column);
      const allowed = ROUNDING * (isRatio(template, row) ? 1 + Math.abs(expected) : size);
      return Math.abs(found - expected) <= allowed ? [] : `${template} ${row} ${column} is ${found}, not ${expected}`;
    }),
  );
}
