import type { Diagnostics } from "../../model/faults.js";
import { counted } from "../../model/faults.js";
import { median, totalOf } from "../../numerics/statistics.js";
import type { Batch } from "../table/table.js";

/** Thousands beside millions differ by 1,000, and batches of one table hardly at all. */
const UNIT_GAP = 100;
const LEAST_ROWS = 10;
/** A file is sized by so many of its first rows. */
export const SIZED_ROWS = 1000;

/** The size of the amounts in each file of a stack, which no single column shows once they are mixed. */
export class PartSizes {
  private readonly sizes = new Map<string, number>();

  /** The first batch of a file that has enough rows stands for it. */
  add(label: string, { numbers, length }: Pick<Batch, "numbers" | "length">): void {
    if (this.sizes.has(label) || length < LEAST_ROWS) return;
    const size = totalOf(numbers, (values) => median(values.subarray(0, SIZED_ROWS).map(Math.abs)));
    if (size > 0) this.sizes.set(label, size);
  }

  warnIfApart(diagnostics: Diagnostics): void {
    const sorted = [...this.sizes].sort(([, a], [, b]) => a - b);
    const [[smallest, least] = ["", 0], [largest, most] = ["", 0]] = [sorted[0], sorted.at(-1)];
    if (most > UNIT_GAP * least)
      diagnostics.warn(
        "units-differ",
        `The amounts in ${largest} are ${counted(Number((most / least).toPrecision(2)), "time")} as large as those in ${smallest}, but the rows of both are stacked as they are. Save all batches in one unit.`,
      );
  }
}
