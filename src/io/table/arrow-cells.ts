import type { DataType, Vector } from "apache-arrow";
import { Precision, Type } from "apache-arrow/enum";
import { cellOf } from "./cell-numbers.js";
import type { Cell } from "./table.js";

/** Whether the type's values are a typed array of ordinary numbers. */
export function isPlainNumber(type: DataType): boolean {
  const { precision, bitWidth } = type as DataType & { precision: Precision; bitWidth: number };
  return (type.typeId === Type.Float && precision !== Precision.HALF) || (type.typeId === Type.Int && bitWidth < 64);
}

/** A decimal comes as an unscaled two's-complement integer in 32-bit words. */
function decimalOf(words: Uint32Array, scale: number): number {
  let whole = 0n;
  for (let i = words.length - 1; i >= 0; i--) whole = (whole << 32n) | BigInt(words[i]);
  return Number(`${BigInt.asIntN(32 * words.length, whole)}e${-scale}`);
}

/** The cells of an Arrow vector. A null stays a null: `toArray` would make it 0. */
export function arrowCells(vector: Vector): ArrayLike<Cell> {
  const { type } = vector;
  if (isPlainNumber(type) && vector.nullCount === 0) return new Float64Array(vector.toArray());
  const { typeId, scale } = type.typeId === Type.Dictionary ? type.dictionary : type;
  return Array.from({ length: vector.length }, (_, row) => {
    const value = vector.get(row);
    if (value === null || value === undefined) return null;
    if (typeId === Type.Decimal) return decimalOf(value, scale);
    return cellOf(typeId === Type.Date || typeId === Type.Timestamp ? new Date(value) : value);
  });
}
