import type { Piecewise } from "../numerics/piecewise.js";
import { newVector, type Vector, VectorPool } from "../numerics/scratch.js";
import { addPiecewise, addProduct, addScaled, affine, combine } from "../numerics/vectors.js";
import type { Block } from "../scenarios/block.js";
import { below, type Exchange, type Group, type GroupInstrument } from "./group.js";
import { payment } from "./instruments.js";

/** Sees a node's NAV, and its own balance sheet if it has one, before its rule applies. */
export type Visit = (node: number, nav: Vector, own: Vector | undefined) => void;

export interface AggregationOptions {
  /** Keeps every node's vectors in `nav` and `own` until the next run, rather than reusing them on the way. */
  keep?: boolean;
  /** Aggregates only this node and what it owns. */
  top?: number;
  /** Nodes whose NAV is known already, so that nothing below them is aggregated. `navs` may fill `spare`. */
  known?: { has(node: number): boolean; navs(node: number, spare: Vector): Vector };
  /**
   * Nodes, in upward order and with all their owners, that come after all others. With `fillRest`, which gives what the
   * others pass to each if they pass anything, only these are aggregated. Either way the sums round alike.
   */
  last?: { nodes: readonly number[]; fillRest?(node: number, into: Vector): boolean };
  /** Vectors to share with other aggregations of the same capacity that run one after another, and do not `keep`. */
  pool?: VectorPool;
  zero?: Vector;
  /** Sees the covered balance sheet just before an instrument acts on it. */
  onCover?: (instrument: GroupInstrument, sheet: Vector) => void;
}

/** The way up the hierarchy, for one block of scenarios at a time. It lives within one `withScratch` call. */
export class Aggregation {
  length = 0;
  readonly nav: Vector[] = [];
  readonly own: (Vector | undefined)[] = [];
  /** What each instrument pays, in the currency of its `to`. */
  readonly payments: Vector[] = [];
  readonly zero: Vector;
  /** Spare vectors for visitors, too. The next run takes them all back. */
  readonly pool: VectorPool;
  private readonly order: number[];
  /** The nodes of `order` whose balance sheets are read on the way. */
  private readonly read: number[];
  private readonly sums: (Vector | undefined)[];
  private readonly settled = new Map<number, Vector>();
  private readonly rates = new Map<number, Vector>();
  private block!: Block;

  constructor(
    readonly group: Group,
    capacity: number,
    private readonly options: AggregationOptions = {},
  ) {
    const { top, known, last } = options;
    const late = new Set(last?.nodes);
    const reached = last?.fillRest ? [] : below(group, top ?? group.root, (node) => known?.has(node) ?? false);
    this.order = [...reached.filter((node) => !late.has(node)), ...late];
    const parties = new Set(group.instruments.flatMap(({ from, to }) => [from, to]));
    this.read = this.order.filter((node) => group.nodes[node].hasSheet && !known?.has(node) && !parties.has(node));
    this.sums = group.nodes.map(() => undefined);
    this.pool = options.pool ?? new VectorPool(capacity);
    this.zero = options.zero ?? newVector(capacity).fill(0);
  }

  run(block: Block, visit?: Visit): void {
    const { group, pool, sums } = this;
    const { keep, known, last } = this.options;
    this.block = block;
    this.length = block.length;
    pool.reset();
    sums.fill(undefined);
    this.rates.clear();
    this.settleInstruments();
    for (const i of last?.fillRest ? last.nodes : []) {
      const rest = pool.take();
      if (last?.fillRest?.(i, rest)) sums[i] = rest;
      else pool.give(rest);
    }
    const sheets = block.sheetsInTurn?.(this.read, pool) ?? block;
    for (const i of this.order) {
      const spare = pool.take();
      const sum = sums[i];
      let own: Vector | undefined;
      let nav = spare;
      if (known?.has(i)) nav = known.navs(i, spare);
      else {
        if (group.nodes[i].hasSheet) own = this.settled.get(i) ?? sheets.sheet(i, spare);
        nav = sum && own ? addScaled(sum, sum, 1, own, this.length) : (sum ?? own ?? this.zero);
      }
      visit?.(i, nav, own);
      this.passUp(i, nav);
      if (keep) {
        this.nav[i] = nav;
        this.own[i] = own;
      }
      if (!keep || (own !== spare && nav !== spare)) pool.give(spare);
      if (!keep && sum) pool.give(sum);
    }
  }

  /** The rate in each scenario, or undefined where it is 1. */
  rate({ from, to }: Exchange): Vector | undefined {
    if (from === to) return undefined;
    const key = (from + 1) * (this.group.model.rates.length + 1) + to + 1;
    let rate = this.rates.get(key);
    if (!rate) {
      const [source, target] = [from, to].map((position) => {
        const quoted = position < 0 ? 1 : this.block.rate(position);
        return typeof quoted === "number" ? this.pool.take().fill(quoted) : quoted;
      });
      rate = combine("divide", this.pool.take(), source, target, this.length);
      this.rates.set(key, rate);
    }
    return rate;
  }

  /** f(x), in a vector from the pool. */
  apply(f: Piecewise, x: Vector): Vector {
    return addPiecewise(this.pool.take(), this.zero, f, x, this.length);
  }

  private passUp(i: number, nav: Vector): void {
    const { sums, pool, length } = this;
    const { links, passed } = this.group.nodes[i];
    const direct = links.length === 1 && links[0].exchange.from === links[0].exchange.to;
    const amount = direct || links.length === 0 ? undefined : this.apply(passed, nav);
    for (const { owner, weight, exchange } of links) {
      // A joint holding may also be owned by a node that is known.
      if (this.options.known?.has(owner)) continue;
      const before = sums[owner];
      const after = before ?? pool.take();
      if (amount) addProduct(after, before ?? this.zero, weight, amount, this.rate(exchange), length);
      else addPiecewise(after, before ?? this.zero, passed, nav, length);
      sums[owner] = after;
    }
    if (amount) pool.give(amount);
  }

  private party(node: number): Vector {
    let sheet = this.settled.get(node);
    if (!sheet) {
      const spare = this.pool.take();
      sheet = affine(spare, 1, this.block.sheet(node, spare), 0, this.length);
      this.settled.set(node, sheet);
    }
    return sheet;
  }

  private settleInstruments(): void {
    this.settled.clear();
    this.group.instruments.forEach((instrument, k) => {
      const from = this.party(instrument.from);
      const to = this.party(instrument.to);
      this.options.onCover?.(instrument, to);
      const { terms, covered, exchange } = instrument;
      const rates = this.rate(exchange);
      const paid = this.pool.take();
      const { from: laterFrom = 0, to: laterTo = 0 } = terms.settledLater ?? {};
      for (let i = 0; i < this.length; i++) {
        const rate = rates ? rates[i] : 1;
        paid[i] = payment(terms, covered - laterTo, to[i] - laterTo, (from[i] - laterFrom) / rate);
        to[i] += paid[i];
        from[i] -= paid[i] * rate;
      }
      this.payments[k] = paid;
    });
  }
}
