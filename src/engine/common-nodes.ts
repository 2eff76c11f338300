import { valuesOf } from "../model/model.js";
import { newVector, type Vector } from "../numerics/scratch.js";
import { copy } from "../numerics/vectors.js";
import type { AggregationOptions } from "./aggregation.js";
import type { Exchange, Group } from "./group.js";

/** One of several aggregations that run on each block, one after another. */
export interface Turn {
  group: Group;
  /** The nodes that its visitor must see. */
  nodes: readonly number[];
  /** If only these are aggregated, in upward order. The NAVs of all others are the same in every turn that has such a list. */
  changed?: readonly number[];
}

/** How a turn takes NAVs from earlier turns, and leaves some for later ones. */
export interface Sharing {
  /** For its aggregation, given the NAVs that are known anyway. */
  known(others?: AggregationOptions["known"]): AggregationOptions["known"];
  /** To be called with each NAV that it finds. */
  keep(node: number, nav: Vector, length: number): void;
}

/** For the NAVs that wait for a later turn. Beyond it, they are aggregated again. */
const KEPT_BYTES = 32 * 2 ** 20;
/** With fewer scenarios, comparing nodes costs as much as aggregating them. */
const WORTH_SHARING = 4096;

/** Numbers the sums of several groups, so that two with one number are made by the same operations on the same inputs. */
class Numbering {
  private readonly numbers = new Map<unknown, number>();
  private readonly byContents = new WeakMap<object, number>();

  /** By node, for those that a turn aggregates. */
  of({ group, changed = group.upward }: Turn): Map<number, number> {
    const { nodes, upward } = group;
    const places: number[] = [];
    for (const [place, node] of upward.entries()) places[node] = place;
    const parties = new Set(group.instruments.flatMap(({ from, to }) => [from, to]));
    const instruments = this.instruments(group);
    const found = new Map<number, number>();
    for (const node of changed) {
      let text = `${node} ${parties.has(node) ? `settled by ${instruments}` : this.sheet(group, node)}`;
      for (const child of nodes[node].children.toSorted((a, b) => places[a] - places[b]))
        text += `;${found.get(child) ?? `unchanged ${child}`} ${this.passing(group, child, node)}`;
      found.set(node, this.number(text));
    }
    return found;
  }

  private number(key: unknown): number {
    if (!this.numbers.has(key)) this.numbers.set(key, this.numbers.size);
    return this.numbers.get(key) as number;
  }

  private contents<T extends object>(value: T, text: (value: T) => string): number {
    const number = this.byContents.get(value) ?? this.number(text(value));
    this.byContents.set(value, number);
    return number;
  }

  private inputs({ model }: Group): number {
    return this.contents(model.inputs, (inputs) => inputs.map(({ scale, shift }) => `${scale} ${shift}`).join());
  }

  private sheet(group: Group, node: number): string {
    const { sheet } = group.model.nodes[node];
    if (!sheet) return "";
    const own = this.contents(
      sheet,
      ({ nav, reference, exposure, input, valuation }) =>
        `${nav} ${reference} ${exposure} ${input} ${this.number(valuation)}`,
    );
    return `${own} ${valuesOf(group.model, sheet)} ${this.inputs(group)}`;
  }

  private exchange(group: Group, { from, to }: Exchange): string {
    if (from === to) return "";
    const rates = [from, to].map((position) => {
      const { base, input, scale } = group.model.rates[position] ?? {};
      return `${base} ${input} ${scale}`;
    });
    return `${rates} ${this.inputs(group)}`;
  }

  /** A node with one owner adds to its sum in another way, which rounds otherwise. */
  private passing(group: Group, child: number, owner: number): string {
    const { passed, links } = group.nodes[child];
    const rule = this.contents(passed, ({ offset, ramps }) =>
      ramps.reduce((text, { slope, anchor, low, high }) => `${text},${slope} ${anchor} ${low} ${high}`, `${offset}`),
    );
    const holdings = links.filter((link) => link.owner === owner);
    return `${rule} ${links.length} ${holdings.map(({ weight, exchange }) => `${weight} ${this.exchange(group, exchange)}`)}`;
  }

  /** One instrument feeds the next, so each party's balance sheet rests on them all. */
  private instruments(group: Group): number {
    const texts = group.instruments.map(
      ({ terms, from, to, covered, exchange }) =>
        `${this.number(terms)} ${from} ${this.sheet(group, from)} ${to} ${this.sheet(group, to)} ${covered} ${this.exchange(group, exchange)}`,
    );
    return this.number(texts.join(";"));
  }
}

/** The nodes that a turn must aggregate itself, because it wants to see one below them. */
function aboveWanted({ group, nodes }: Turn): Set<number> {
  const ownersOf = (node: number): number[] => group.nodes[node].links.map(({ owner }) => owner);
  const above = new Set(nodes.flatMap(ownersOf));
  for (const node of above) for (const owner of ownersOf(node)) above.add(owner);
  return above;
}

function sharing(taken: ReadonlyMap<number, Vector>, kept: ReadonlyMap<number, Vector>): Sharing {
  return {
    known: (others) =>
      taken.size === 0
        ? others
        : {
            has: (node) => taken.has(node) || (others?.has(node) ?? false),
            navs: (node, spare) => taken.get(node) ?? (others?.navs(node, spare) as Vector),
          },
    keep(node, nav, length) {
      const into = kept.get(node);
      if (into) copy(into, nav, length);
    },
  };
}

/**
 * Lets each turn skip the nodes whose NAV an earlier one has found to the last bit, such as the entities of a stressed
 * group, which are the same side by side. The result lives within one `withScratch` call.
 */
export function shareCommonNodes(turns: readonly Turn[], capacity: number, scenarios: number): Sharing[] {
  const isWorthwhile = turns.length > 1 && scenarios >= WORTH_SHARING;
  const numbering = new Numbering();
  /** By number: the vectors that its first turn keeps, by node. */
  const finders = new Map<number, Map<number, Vector>>();
  let room = KEPT_BYTES / 8 / capacity;
  return turns.map((turn) => {
    const [taken, kept] = [new Map<number, Vector>(), new Map<number, Vector>()];
    if (!isWorthwhile) return sharing(taken, kept);
    const { group } = turn;
    const own = aboveWanted(turn);
    const reached = new Set([group.root]);
    for (const [node, number] of [...numbering.of(turn)].reverse()) {
      if (!reached.has(node)) continue;
      const finder = finders.get(number);
      if (!finder) finders.set(number, kept);
      else if (!own.has(node) && (finder.has(node) || room-- >= 1)) {
        finder.set(node, finder.get(node) ?? newVector(capacity));
        taken.set(node, finder.get(node) as Vector);
        continue;
      }
      for (const child of group.nodes[node].children) reached.add(child);
    }
    return sharing(taken, kept);
  });
}
