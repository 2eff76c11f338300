import type { Cell, CellObject } from "write-excel-file/universal";

/** A formula with the engine's figure for it, which viewers that do not calculate show. */
export interface FormulaCell extends CellObject {
  stored: number | string;
}

/** `expression` is made of addresses and constants only, never of a user's text. */
export function formula(expression: string, stored: number | string, style: object = {}): FormulaCell {
  return { type: "Formula", value: expression, stored, ...style };
}

/** Whether `formula` made the cell. */
export function isFormula(cell: Cell): cell is FormulaCell {
  return typeof cell === "object" && cell !== null && "stored" in cell;
}

/** The last cell of its row, and the figures that follow it in the same style. */
export interface Series extends CellObject {
  following: { values: readonly number[]; formulas?: readonly string[] };
}

/** Figures of one style that end a row, as one cell, whose style is then looked at once. */
export function series(values: readonly number[], style: object, formulas?: readonly string[]): Series {
  const first = formulas ? formula(formulas[0], values[0], style) : { type: Number, value: values[0], ...style };
  return { ...first, following: { values: values.slice(1), formulas: formulas?.slice(1) } };
}

/** The letters of a column counted from 0: A, …, Z, AA. */
export function columnName(column: number): string {
  return (column < 26 ? "" : columnName(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

export const AGREES = "agrees";
export const DIFFERS = "DIFFERS";

/** A spreadsheet adds in another order than the engine. Figures agree within this share of the amounts behind them. */
const ROUNDING = 1e-9;

/** A cell that says whether a condition holds. An error in the condition is a difference too. */
export function verdict(condition: string, holds = true): FormulaCell {
  return formula(`IFERROR(IF(${condition},"${AGREES}","${DIFFERS}"),"${DIFFERS}")`, holds ? AGREES : DIFFERS, {
    align: "right",
  });
}

/** Compares formulas with the engine's figures, in two cells or two ranges. `size` is that of the amounts summed. */
export function check(calculated: string, reported: string, size: number): FormulaCell {
  const allowed = (ROUNDING * size).toExponential(0).toUpperCase();
  const gap = `ABS(${calculated}-${reported})`;
  return verdict(calculated.includes(":") ? `SUMPRODUCT(--(${gap}>${allowed}))=0` : `${gap}<=${allowed}`);
}
