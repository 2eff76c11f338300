import type { OnBlock } from "../../engine/pass.js";
import { finishAlone } from "../../engine/pass.js";
import type { Study } from "../../engine/study.js";
import { sharedArray } from "../../numerics/shared-memory.js";
import type { Parts } from "../parts.js";
import type { VisitLosses } from "../portfolio.js";
import type { Wanted } from "./parts-pass.js";
import { onePass } from "./steps.js";

/** Each part's losses in some ascending rows. */
interface Table {
  rows: Uint32Array;
  losses: Float64Array[];
}

/** The values that are shown in one visit, so that they stay in the processor's cache. */
const STRETCH_VALUES = 2 ** 17;

/** The positions of `rows` among `all`, or undefined if one is not there. Both ascend. */
function positionsAmong(all: Uint32Array, rows: Uint32Array): Uint32Array | undefined {
  if (rows.length > all.length) return undefined;
  const positions = new Uint32Array(rows.length);
  for (let i = 0, at = 0; i < rows.length; i++) {
    while (at < all.length && all[at] < rows[i]) at++;
    if (all[at] !== rows[i]) return undefined;
    positions[i] = at;
  }
  return positions;
}

/** Shows the columns at some ascending positions, which start at `offset` among the rows that were asked for. */
function show(columns: readonly Float64Array[], positions: Uint32Array, offset: number, visit: VisitLosses): void {
  const size = Math.min(Math.ceil(STRETCH_VALUES / columns.length), positions.length);
  let spares: Float64Array[] | undefined;
  for (let start = 0; start < positions.length; start += size) {
    const at = positions.subarray(start, start + size);
    const stretch = columns.map((column, part) => {
      if (at[at.length - 1] - at[0] < at.length) return column.subarray(at[0], at[0] + at.length);
      spares ??= columns.map(() => new Float64Array(size));
      const picked = spares[part].subarray(0, at.length);
      for (let i = 0; i < at.length; i++) picked[i] = column[at[i]];
      return picked;
    });
    visit(stretch, offset + start);
  }
}

/** The parts' losses in chosen scenarios: from their columns, from the rows that were read last, or from a new pass. */
export class LossRows {
  /** The most rows of a table. */
  readonly capacity: number;
  private tail: Table | undefined;
  private latest: Table | undefined;
  private spare: Float64Array[] = [];

  /** `room` is the most values of a table. */
  constructor(
    private readonly study: Study,
    private readonly parts: Parts,
    room: number,
    private readonly onBlock?: OnBlock,
  ) {
    this.capacity = Math.max(Math.floor(room / parts.ids.length), 1);
  }

  /** What a pass must do for the losses in these rows to stay at hand. It must be made before they are asked for. */
  keep(rows: Uint32Array): Wanted {
    this.tail = { rows, losses: this.columnsOf(rows.length) };
    return { rows, fill: { losses: this.tail.losses } };
  }

  /** As `Sample.lossesAt`. */
  at(rows: Uint32Array, visit: VisitLosses): void {
    const { study, parts, capacity } = this;
    const atHand = this.atHand(rows);
    if (atHand) show(atHand.losses, atHand.positions, 0, visit);
    for (let offset = 0; !atHand && offset < rows.length; offset += capacity) {
      const some = rows.subarray(offset, offset + capacity);
      if (some.length > (this.spare[0]?.length ?? 0)) this.spare = this.columnsOf(some.length);
      const losses = this.spare;
      finishAlone(onePass(study, parts, { rows: some, fill: { losses } }), (share) =>
        this.onBlock?.((offset + share * some.length) / rows.length),
      );
      this.latest = { rows: some, losses };
      show(
        losses,
        some.map((_, i) => i),
        offset,
        visit,
      );
    }
  }

  private atHand(rows: Uint32Array): { losses: Float64Array[]; positions: Uint32Array } | undefined {
    if (this.parts.held) return { losses: this.parts.held.losses, positions: rows };
    for (const table of [this.tail, this.latest]) {
      const positions = table && positionsAmong(table.rows, rows);
      if (table && positions) return { losses: table.losses, positions };
    }
    return undefined;
  }

  private columnsOf(length: number): Float64Array[] {
    const all = sharedArray(length * this.parts.ids.length);
    return this.parts.ids.map((_, part) => all.subarray(part * length, (part + 1) * length));
  }
}
