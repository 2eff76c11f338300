import type { Line } from "./line.js";

/** A range of the main factor in one scenario over which the loss only rises or only falls. */
export interface Stretch {
  row: number;
  from: number;
  to: number;
  atFrom: number;
  atTo: number;
}

/** Beyond this score lies a probability of 1e-9 on each side. */
export const REACH = 6;
const STEP = 0.25;
const GOLDEN = (3 - Math.sqrt(5)) / 2;

interface Turn {
  row: number;
  low: number;
  at: number;
  high: number;
  loss: number;
  sign: number;
}

/** Golden-section search, for all turns at once. */
function sharpen(line: Line, turns: Turn[]): void {
  const rows = turns.map(({ row }) => row);
  for (let round = 0; round < 30 && turns.length > 0; round++) {
    const trials = turns.map(({ low, at, high }) => at + GOLDEN * (high - at > at - low ? high - at : low - at));
    const losses = line(rows, trials);
    turns.forEach((turn, i) => {
      const better = turn.sign * losses[i] > turn.sign * turn.loss;
      turn[trials[i] > turn.at === better ? "low" : "high"] = better ? turn.at : trials[i];
      if (better) [turn.at, turn.loss] = [trials[i], losses[i]];
    });
  }
}

/** Cuts every scenario's line at its turning points, so that each stretch holds at most one root for any capital. */
export function stretchesOf(line: Line, count: number, noise: number): Stretch[] {
  const rows = Uint32Array.from({ length: count }, (_, row) => row);
  const at = (position: number): Float64Array => line(rows, new Float64Array(count).fill(position));
  const first = at(-REACH);
  const direction = new Int8Array(count);
  const turns: Turn[] = [];
  let previous = first;
  for (let position = STEP - REACH; position <= REACH; position += STEP) {
    const losses = at(position);
    for (let row = 0; row < count; row++) {
      const change = losses[row] - previous[row];
      if (Math.abs(change) <= noise) continue;
      if (direction[row] * change < 0)
        turns.push({
          row,
          low: position - 2 * STEP,
          at: position - STEP,
          high: position,
          loss: previous[row],
          sign: direction[row],
        });
      direction[row] = Math.sign(change);
    }
    previous = losses;
  }
  sharpen(line, turns);
  turns.sort((a, b) => a.row - b.row || a.at - b.at);
  const stretches: Stretch[] = [];
  for (let row = 0, next = 0; row < count; row++) {
    let from = -REACH;
    let atFrom = first[row];
    for (; turns[next]?.row === row; next++) {
      const { at: to, loss: atTo } = turns[next];
      stretches.push({ row, from, to, atFrom, atTo });
      [from, atFrom] = [to, atTo];
    }
    stretches.push({ row, from, to: REACH, atFrom, atTo: previous[row] });
  }
  return stretches;
}
