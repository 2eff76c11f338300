import { compile } from "../engine/compile.js";
import type { Group } from "../engine/group.js";
import { type ModelNode, withCash } from "../model/model.js";
import { ruleAfterDividend } from "../planning/dividend.js";
import { type Channel, channelsOf } from "../planning/network.js";
import type { Books } from "./books.js";
import type { Setting } from "./setting.js";

/** An amount that is sent through a channel, in the model's currency. */
export interface Payment {
  channel: Channel;
  amount: number;
}

/** The books of one year while its moves are made. */
export class Ledger {
  readonly payments: Payment[] = [];
  /** Under the model's own rules, as the year's figures will be. It is as old as the last `post`. */
  books: Books;
  /** The same group under the rules of a plan, in which each dividend has used up as much of its payer's TNAV. */
  spent: Group;
  readonly purses: number[];
  private readonly channels = new Map<string, Channel[]>();
  private readonly nodes: ModelNode[];
  private readonly spentNodes: ModelNode[];

  constructor({ plan }: Setting, start: Books) {
    const { group } = start;
    this.books = start;
    this.spent = group;
    this.purses = [...start.purses];
    this.nodes = [...group.model.nodes];
    this.spentNodes = [...group.model.nodes];
    // Without listed entities, every holding has channels of its own. The roles say who may use them.
    for (const channel of channelsOf({ ...group, model: { ...group.model, solvency: undefined } }, plan))
      this.channels.set(`${channel.kind} ${channel.node}`, [...this.channelsAt(channel.kind, channel.node), channel]);
  }

  /** The one channel of a node's dividend, if its rule lets it pay, or one for an injection from each owner. */
  channelsAt(kind: Channel["kind"], node: number): Channel[] {
    return this.channels.get(`${kind} ${node}`) ?? [];
  }

  /** Adds an amount in the model's currency to a node's own balance sheet. */
  add(node: number, amount: number): void {
    if (amount === 0) return;
    const own = amount / this.spent.nodes[node].exchange.base;
    this.purses[node] += own;
    this.nodes[node] = withCash(this.nodes[node], own);
    this.spentNodes[node] = withCash(this.spentNodes[node], own);
  }

  pay(channel: Channel, amount: number): void {
    const { kind, node, effects } = channel;
    this.payments.push({ channel, amount });
    for (const [party, effect] of effects) this.add(party, effect * amount);
    if (kind !== "dividend") return;
    const payer = this.spentNodes[node];
    const used = ruleAfterDividend(payer.rule, amount / this.spent.nodes[node].exchange.base);
    this.spentNodes[node] = { ...payer, rule: { ...payer.rule, ...Object.fromEntries(used) } };
  }

  /** Aggregates the base case with all that has been added. */
  post(): void {
    if (this.nodes.every((node, i) => node === this.books.group.model.nodes[i])) return;
    const after = (group: Group, nodes: ModelNode[]): Group => compile({ ...group.model, nodes: [...nodes] }, group);
    this.books = { ...this.books, group: after(this.books.group, this.nodes), purses: [...this.purses] };
    this.spent = after(this.spent, this.spentNodes);
  }
}
