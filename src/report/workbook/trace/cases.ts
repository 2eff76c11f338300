import type { Aggregation } from "../../../engine/aggregation.js";
import { pointFrames, tailFrames } from "../../../engine/frames.js";
import type { Scan } from "../../../engine/scan.js";
import type { Study } from "../../../engine/study.js";
import { rankLowest } from "../../../numerics/ranking.js";
import { newVector } from "../../../numerics/scratch.js";
import { type Block, baseBlock, InputBlock } from "../../../scenarios/block.js";
import type { Inputs } from "../../../scenarios/input-reader.js";
import { scenarioId } from "../../../scenarios/scenarios.js";

/** The engine's figures in the base case or one scenario, by position in the model, each in its node's currency. */
export interface Case {
  name: string;
  /** 1 is the group's worst scenario. The base case has none. */
  rank?: number;
  /** Own balance sheets before instruments. */
  sheets: number[];
  /** Units of the model's currency for one of each other. */
  rates: number[];
  payments: number[];
  /** Own balance sheets after instruments. */
  own: number[];
  nav: number[];
}

function figuresOf(pass: Aggregation, block: Block): Omit<Case, "name">[] {
  const { model } = pass.group;
  const spare = newVector(pass.zero.length);
  const sheets = model.nodes.map((_, node) => block.sheet(node, spare).slice(0, pass.length));
  const rates = model.rates.map((_, position) => block.rate(position));
  return Array.from({ length: pass.length }, (_, i) => ({
    sheets: sheets.map((values) => values[i]),
    rates: rates.map((rate) => (typeof rate === "number" ? rate : rate[i])),
    payments: pass.payments.map((paid) => paid[i]),
    own: model.nodes.map((_, node) => pass.own[node]?.[i] ?? 0),
    nav: pass.nav.map((navs) => navs[i]),
  }));
}

/** The base case, and then the scenarios at the group's ranks `first` to `last`, counted from 1. */
export function casesAt({ group, scenarios }: Study, { rootNav, cache }: Scan, first: number, last: number): Case[] {
  const { model } = group;
  const ranked = rankLowest(rootNav, last, group.nodes[group.root].scale)
    .rows.sort((a, b) => rootNav[a] - rootNav[b])
    .slice(first - 1, last);
  const rows = ranked.toSorted();
  const figures: Omit<Case, "name">[] = [];
  const base = pointFrames(group, () => baseBlock(model));
  const tail = tailFrames(group, scenarios, { rows, weights: new Float64Array(rows.length) }, cache);
  base(({ pass }) => figures.push(...figuresOf(pass, baseBlock(model))));
  tail(({ pass, inputs }) => figures.push(...figuresOf(pass, new InputBlock(model, inputs as Inputs))));
  return [
    { name: "Base case", ...figures[0] },
    ...Array.from(ranked, (row, i) => ({
      name: scenarioId(scenarios, row),
      rank: first + i,
      ...figures[1 + rows.indexOf(row)],
    })),
  ];
}
