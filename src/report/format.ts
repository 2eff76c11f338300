import type { Format, Value } from "./view.js";

/** Amounts are shown to about six digits of the largest, and in thousands or millions once they would not fit. */
export interface AmountStyle {
  decimals: number;
  divisor: number;
  note?: string;
}

/** The style for amounts whose largest is `magnitude`: 250 gets two decimals, and 25,000,000 is shown in thousands. */
export function amountStyle(magnitude: number): AmountStyle {
  const order = magnitude > 0 ? Math.floor(Math.log10(magnitude)) : 1;
  const steps = order < 7 ? 0 : Math.ceil((order - 5) / 3);
  const note =
    steps > 0
      ? `Amounts are shown in ${["thousands", "millions", "billions"][steps - 1] ?? `units of 1e${3 * steps}`}.`
      : undefined;
  const digits = order - 3 * steps;
  return {
    decimals: digits >= 2 ? Math.max(Math.min(5 - digits, 2), 0) : Math.min(Math.max(3 - digits, 4), 12),
    divisor: 1000 ** steps,
    note,
  };
}

function fixed(value: number, decimals: number, signed = false): string {
  const digits = Math.abs(value).toFixed(decimals);
  const grouped = digits.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
  return (Number(digits) === 0 ? "" : value < 0 ? "-" : signed ? "+" : "") + grouped;
}

/** A cell's value with the format that applies: its own if it has one, and otherwise its column's. */
export function formatOf(cell: Value, format: Format): { value: string | number | null; format: Format } {
  return typeof cell === "object" && cell !== null ? cell : { value: cell, format };
}

/** A cell as text: 1.5 is "150.0%" as a `percent`, and null is "n/a". Only amounts and changes follow the style. */
export function formatted(cell: Value, columnFormat: Format, { decimals, divisor }: AmountStyle): string {
  const { value, format } = formatOf(cell, columnFormat);
  if (typeof value !== "number") return value ?? "n/a";
  switch (format) {
    case "amount":
    case "change":
      return fixed(value / divisor, decimals, format === "change");
    case "percent":
      return value > 0 && value < 0.0005 ? "<0.1%" : `${fixed(100 * value, 1)}%`;
    case "level":
      return `${fixed(100 * value, 2)}%`;
    case "factor":
      return fixed(value, 3);
    case "points":
      return `${fixed(100 * value, 1, true)} pp`;
    case "count":
      return fixed(value, 0);
    default:
      return Math.abs(value) < 1e-13 ? "0" : String(Number(value.toPrecision(Math.abs(value) < 1e4 ? 4 : 7)));
  }
}

/** Two amounts as "95% interval 90.00 to 110.00", with "n/a" for an end that is null. */
export function rangeText([low, high]: readonly (number | null)[], style: AmountStyle): string {
  return `95% interval ${formatted(low, "amount", style)} to ${formatted(high, "amount", style)}`;
}
