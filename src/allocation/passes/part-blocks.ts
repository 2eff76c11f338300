import { Aggregation } from "../../engine/aggregation.js";
import { below, type Group } from "../../engine/group.js";
import type { Study } from "../../engine/study.js";
import { inputsIn } from "../../model/risk/expression.js";
import { newVector, type Vector, VectorPool } from "../../numerics/scratch.js";
import { affine } from "../../numerics/vectors.js";
import { InputBlock } from "../../scenarios/block.js";
import { InputReader } from "../../scenarios/input-reader.js";
import { RowReader } from "../../scenarios/row-reader.js";
import { type Columns, cutOf, type Over, type Parts, ratesBelow } from "../parts.js";

/** What is needed to aggregate some scenarios again. No vector may be changed. */
export interface Sheets {
  readonly length: number;
  /** A node's own balance sheet, after instruments. */
  sheet(node: number): Vector;
  /** By position in `Model.rates`; a number where the rate is the same throughout. */
  rate(position: number): Vector | number;
  /** The NAV of a node that owns others, with every part present. */
  nav?(node: number): Vector;
}

/** The parts in one block of scenarios after another. It lives within one `withScratch` call. */
export interface PartBlock extends Required<Sheets> {
  /** Moves to `length` scenarios from `start`: of all, or of the chosen rows. Earlier vectors are then void. */
  seek(start: number, length: number): void;
  total(): Vector;
  loss(part: number): Vector;
}

/** The positions of the inputs that an aggregation up to `top` reads. */
function inputsBelow(group: Group, top: number): number[] {
  const { model, instruments } = group;
  const used = new Set(ratesBelow(group, top).map((position) => model.rates[position].input as number));
  for (const node of [...below(group, top), ...instruments.flatMap(({ from, to }) => [from, to])]) {
    const { sheet } = model.nodes[node];
    if (sheet?.valuation) inputsIn(sheet.valuation, used);
    else if (sheet?.input !== undefined) used.add(sheet.input);
  }
  return [...used];
}

function aggregated(
  { group, scenarios }: Study,
  { top, over }: Parts,
  capacity: number,
  rows?: Uint32Array,
): PartBlock {
  const cut = cutOf(group, top, over as Over);
  const inputs = rows
    ? new RowReader(group.model, scenarios, capacity, undefined, inputsBelow(group, top))
    : new InputReader(group.model, scenarios, capacity);
  const block = new InputBlock(group.model, inputs);
  const pass = new Aggregation(group, capacity, { top, keep: true });
  const total = newVector(capacity);
  const losses = cut.ids.map(() => newVector(capacity));
  let isCut = false;
  return {
    get length() {
      return pass.length;
    },
    seek(start, length) {
      if (inputs instanceof InputReader) inputs.seek(start, length);
      else inputs.load((rows as Uint32Array).subarray(start, start + length));
      pass.run(block);
      affine(total, -1, pass.nav[top], group.nodes[top].base.nav, length);
      isCut = false;
    },
    total: () => total,
    loss(part) {
      if (!isCut) cut.read(pass, (each, loss) => affine(losses[each], 1, loss, 0, pass.length));
      isCut = true;
      return losses[part];
    },
    sheet: (node) => pass.own[node] ?? pass.zero,
    rate: (position) => block.rate(position),
    nav: (node) => pass.nav[node],
  };
}

function fromColumns({ model }: Group, held: Columns, capacity: number, rows?: Uint32Array): PartBlock {
  const pool = new VectorPool(capacity);
  const loaded = new Map<Float64Array, Vector>();
  let [start, length] = [0, 0];
  const load = (column: Float64Array): Vector => {
    const known = loaded.get(column);
    if (known) return known;
    const vector = pool.take();
    if (rows) for (let i = 0; i < length; i++) vector[i] = column[rows[start + i]];
    else vector.set(column.subarray(start, start + length));
    loaded.set(column, vector);
    return vector;
  };
  return {
    get length() {
      return length;
    },
    seek(from, count) {
      [start, length] = [from, count];
      pool.reset();
      loaded.clear();
    },
    total: () => load(held.total),
    loss: (part) => load(held.losses[part]),
    sheet: (node) => load(held.sheets?.get(node) as Float64Array),
    rate(position) {
      const column = held.rates?.get(position);
      return column ? load(column) : model.rates[position].base;
    },
    nav: (node) => load(held.navs?.get(node) as Float64Array),
  };
}

/** Blocks of all scenarios, or of some `rows` in ascending order: from the parts' columns, or else aggregated afresh. */
export function partBlock(study: Study, parts: Parts, capacity: number, rows?: Uint32Array): PartBlock {
  return parts.held ? fromColumns(study.group, parts.held, capacity, rows) : aggregated(study, parts, capacity, rows);
}

/** Copies a block into those columns that are given, from the position `start`. */
export function writeBlock(
  block: PartBlock,
  { total, losses, sheets, navs, rates }: Partial<Columns>,
  start: number,
): void {
  const write = (column: Float64Array, values: Vector): void => column.set(values.subarray(0, block.length), start);
  if (total) write(total, block.total());
  for (const [part, column] of losses?.entries() ?? []) write(column, block.loss(part));
  for (const [node, column] of sheets ?? []) write(column, block.sheet(node));
  for (const [node, column] of navs ?? []) write(column, block.nav(node));
  for (const [position, column] of rates ?? []) write(column, block.rate(position) as Vector);
}
