// The library takes long over the style of every cell. So it is given one sample of each style and text, and the rows
// are written here from what it made of those.
import type { Cell, CellObject, Row } from "write-excel-file/universal";
import { sanitizeTextContent } from "write-excel-file/utility";
import { columnName, isFormula, type Series } from "./formulas.js";

/** The properties of a cell that are no part of its style. */
const CONTENTS = new Set(["type", "value", "stored", "following", "height"]);

function asObject(cell: NonNullable<Cell>): CellObject {
  return (typeof cell === "object" ? cell : { value: cell }) as CellObject;
}

function isText(cell: CellObject): boolean {
  return typeof cell.value !== "number" && !isFormula(cell);
}

/** The cells of one sheet. */
export class SheetCells {
  /** For the library, in the place of the sheet's rows. */
  readonly samples: Row[] = [];
  /** By row and column: the position of the cell's sample. */
  private readonly sampleOf: number[][];

  constructor(private readonly rows: readonly Row[]) {
    const known = new Map<string, number>();
    this.sampleOf = rows.map((row) =>
      row.map((given) => {
        if (given === null || given === undefined) return -1;
        const cell = asObject(given);
        let key = "";
        for (const name in cell) if (!CONTENTS.has(name)) key += `${name} ${cell[name as keyof CellObject]} `;
        if (isText(cell)) key += `\0${cell.value}`;
        if (!known.has(key))
          known.set(key, this.samples.push([isText(cell) ? cell : { ...cell, type: Number, value: 0 }]) - 1);
        return known.get(key) as number;
      }),
    );
  }

  /** The rows as XML, given the library's XML for the rows of `samples`. */
  xml(written: string): string {
    /** What follows the address in each sample's element. */
    const rests: (string | undefined)[] = [];
    for (const [, row, rest] of written.matchAll(/<c r="A(\d+)"([^>]*?(?:\/>|>.*?<\/c>))/g))
      rests[Number(row) - 1] = rest;
    const letters: string[] = [];
    return this.rows
      .map((row, i) => {
        const start = (column: number): string => {
          letters[column] ??= columnName(column);
          return `<c r="${letters[column]}${i + 1}"`;
        };
        let cells = "";
        let height = 0;
        for (let column = 0; column < row.length; column++) {
          const given = row[column];
          const rest = rests[this.sampleOf[i][column]];
          if (given === null || given === undefined || rest === undefined) continue;
          const cell = asObject(given);
          height = Math.max(height, cell.height ?? 0);
          cells += isText(cell) ? start(column) + rest : figures(cell, rest.slice(0, rest.indexOf(">")), column, start);
        }
        return `<row r="${i + 1}"${height > 0 ? ` ht="${height}" customHeight="1"` : ""}${cells ? `>${cells}</row>` : "/>"}`;
      })
      .join("");
  }
}

/** A formula is written with the engine's figure for it, which the library has no way to give. */
function figure(style: string, value: unknown, expression?: string): string {
  const formula = expression === undefined ? "" : `<f>${sanitizeTextContent(expression)}</f>`;
  return `${style}${typeof value === "string" ? ' t="str"' : ""}>${formula}<v>${value}</v></c>`;
}

/** A number or a formula, and the rest of its series if it has one. */
function figures(cell: CellObject, style: string, column: number, start: (column: number) => string): string {
  let xml =
    start(column) + (isFormula(cell) ? figure(style, cell.stored, String(cell.value)) : figure(style, cell.value));
  const { values = [], formulas } = (cell as Partial<Series>).following ?? {};
  for (const [k, value] of values.entries()) xml += start(column + 1 + k) + figure(style, value, formulas?.[k]);
  return xml;
}
