import { listed, shown } from "../../model/faults.js";
import { looksNumeric } from "../table/number-style.js";
import { textOf } from "../table/table.js";
import type { ColumnFigures, Finding, LeafColumn, Unit } from "./findings.js";
import type { Source } from "./sources.js";
import { UNIT_NAMES, unitIn } from "./words.js";

/** A units row stands among the first rows. */
const TOP_ROWS = 3;
const UNIT_COLUMNS = /^(units?|currency|ccy|einheit|währung|devise)$/i;

type Clue = readonly [what: string, text: string];

/** The unit that a file states for each leaf: in a units row or a heading, or else for the whole table. */
export async function statedUnits(
  { table, shape }: Source,
  columns: readonly ColumnFigures[],
  texts: readonly Clue[],
): Promise<{ leaves: LeafColumn[]; unit: Unit; findings: Finding[] }> {
  const top = (await table.sample()).slice(0, TOP_ROWS);
  const cellsOf = (heading: string): string[] => top.map((row) => textOf(row[table.columns.indexOf(heading)]));
  const described = table.columns
    .filter((heading) => UNIT_COLUMNS.test(heading))
    .map((heading): Clue => [`column ${heading}`, cellsOf(heading).at(-1) ?? ""]);
  const evidence = new Set<string>();
  const leaves = columns.map((column) => {
    const cells = cellsOf(shape.valueHeading ?? column.heading);
    const isUnit = (cell: string): boolean => !looksNumeric(cell) || /^\D*000\D*$/.test(cell);
    const clues: Clue[] = [
      ...cells.filter(isUnit).map((cell): Clue => ["units row", cell]),
      ["heading", column.heading],
      ...described,
      ...texts,
      ...cells.map((cell): Clue => ["sign on the amounts", cell.replace(/[\d.,\s()-]/g, "")]),
    ];
    const stated = <Key extends keyof Unit>(key: Key): Unit[Key] => {
      const clue = clues.find(([, text]) => unitIn(text)[key]);
      if (clue && evidence.size < 3) evidence.add(`the ${clue[0]} is ${shown(clue[1])}`);
      return clue && unitIn(clue[1])[key];
    };
    return { ...column, multiple: stated("multiple"), currency: stated("currency") };
  });
  const multiples = [...new Set(leaves.flatMap(({ multiple }) => multiple ?? []))];
  const currencies = new Set(leaves.map(({ currency }) => currency));
  const unit = { multiple: multiples[0], currency: currencies.size === 1 ? [...currencies][0] : undefined };
  const findings: Finding[] = [];
  if (evidence.size > 0) findings.push({ topic: "scale", text: `As to its unit, ${[...evidence].join(", and ")}.` });
  if (multiples.length > 1)
    findings.push({
      topic: "scale",
      text: `Its columns are in ${listed(multiples.map((multiple) => UNIT_NAMES[multiple]))}, but a file has one scale, so all are read as ${UNIT_NAMES[multiples[0]]}. The figures are wrong until the file is saved in one unit, or split.`,
      warning: "units-mixed",
    });
  return { leaves, unit, findings };
}
