import { SelfCheckError } from "../engine/shares.js";
import { totalOf } from "../numerics/statistics.js";
import type { BridgeLine } from "./results.js";

/** A step of a bridge, whose signed amount is added to the running total. */
export function line(id: string, label: string, amount: number): BridgeLine {
  return { id, label, amount: amount + 0, total: false };
}

/** A step that most groups lack, and that is left out where it is zero. */
export function lineIfAny(id: string, label: string, amount: number): BridgeLine[] {
  return amount === 0 ? [] : [line(id, label, amount)];
}

/** A total of a bridge. It adds nothing, and `bridge` checks it against the steps before it. */
export function totalLine(id: string, label: string, amount: number): BridgeLine {
  return { id, label, amount, total: true };
}

/** The lines, once each total is seen to be the sum of what leads to it. */
export function bridge(...lines: BridgeLine[]): BridgeLine[] {
  const size = totalOf(lines, ({ amount }) => Math.abs(amount));
  let running = 0;
  for (const { label, amount, total } of lines) {
    if (!total) running += amount;
    else if (!(Math.abs(running - amount) <= 1e-9 * size))
      throw new SelfCheckError(
        `The statement does not add up at "${label}": ${running} against ${amount}. This is a fault in groupcap.`,
      );
  }
  return lines;
}
