import { type Diagnostics, listed } from "../model/faults.js";
import type { Factor, Model } from "../model/model.js";
import { median } from "../numerics/statistics.js";
import { valuesAtBase } from "./block.js";
import { type Column, type Scenarios, wholeColumn } from "./scenarios.js";

async function medianOf({ marginal, input }: Factor, { columns, count }: Scenarios): Promise<number> {
  if (marginal?.distribution === "empirical" && marginal.sample) return median(marginal.sample);
  return marginal
    ? (await import("./simulation/marginals.js")).fromScore(marginal)(0)
    : median(wholeColumn(columns[input] as Column, count));
}

/** Fills in the base of each factor, and the `nav` of each valued node, where the model leaves them out. */
export async function withFactorBases(
  model: Model,
  scenarios: Scenarios,
  baseRow: ReadonlyMap<number, number>,
  diagnostics: Diagnostics,
): Promise<Model> {
  if (!model.nodes.some(({ sheet }) => sheet?.valuation) && model.factors.length === 0) return model;
  const factors: Factor[] = [];
  for (const factor of model.factors) {
    const stated = [
      factor.base,
      model.rates.find(({ input }) => input === factor.input)?.base,
      baseRow.get(factor.input),
    ].filter((base) => base !== undefined && !Number.isNaN(base)) as number[];
    if (stated.some((base) => Math.abs(base - stated[0]) > 1e-9 * Math.abs(base)))
      diagnostics.fault(
        "scenarios.factors",
        `${factor.name} has the base values ${stated.join(" and ")}, from its base, its fx rate or the base row. Make them agree.`,
      );
    factors.push({ ...factor, base: stated[0] ?? (await medianOf(factor, scenarios)) });
  }
  if (model.values !== "nav") return { ...model, factors };
  const values = valuesAtBase({ ...model, factors });
  const apart: string[] = [];
  const nodes = model.nodes.map((node, i) => {
    const value = values[i];
    if (!node.sheet?.valuation || value === undefined) return node;
    if (Number.isNaN(node.sheet.nav)) return { ...node, sheet: { ...node.sheet, nav: value, reference: value } };
    if (Math.abs(value - node.sheet.nav) > 1e-4 * Math.abs(value))
      apart.push(`${node.id} (${node.sheet.nav} against ${Number(value.toPrecision(6))})`);
    return node;
  });
  if (apart.length > 0)
    diagnostics.warn(
      "nav-differs-from-valuation",
      `The nav differs from the valuation at base for ${listed(apart)}. The difference counts as a sure gain or loss; leave nav out to use the valuation.`,
    );
  return { ...model, factors, nodes };
}
