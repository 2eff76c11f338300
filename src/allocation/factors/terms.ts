import { navsOf } from "../../engine/stream.js";
import type { Study } from "../../engine/study.js";
import { type Diagnostics, listed, refuse } from "../../model/faults.js";
import type { Factor, Model } from "../../model/model.js";
import { sharedArray } from "../../numerics/shared-memory.js";
import { covariance } from "../../numerics/statistics.js";
import { baseInputs } from "../../scenarios/block.js";
import { pairsOf } from "../coalitions.js";
import { allInputs, lossesInMadeUp } from "../made-up.js";
import { columnsFor, type Parts } from "../parts.js";
import { byIntegration } from "./integration.js";
import { byRegression } from "./regression.js";

export interface Decomposition {
  kind: "switch-off" | "hoeffding";
  order: number;
  /** Takes the factors of a `group` together. */
  groups?: boolean;
}

/** The loss in each scenario that some factors account for. For no factors, it is one number. */
export type Explained = (factors: readonly Factor[]) => Float64Array;

function setsOf({ factors }: Model, { groups }: Decomposition): [string, Factor[]][] {
  if (factors.length === 0)
    refuse(
      "factors",
      "the model has no risk factors. List them under scenarios.factors; to share capital among nodes, use allocate.",
    );
  if (groups && !factors.some(({ group }) => group))
    refuse("--groups", "no factor has a group. Add one, as in equity: {group: market}.");
  const sets = new Map<string, Factor[]>();
  for (const factor of factors) {
    const id = (groups && factor.group) || factor.name;
    if (id === "cash" || id === "residual" || id.includes(":"))
      refuse("--groups", `a group cannot be named ${id}. Rename it.`);
    sets.set(id, [...(sets.get(id) ?? []), factor]);
  }
  return [...sets];
}

function bySwitchingOff({ group, scenarios }: Study, top: number): Explained {
  const inputs = allInputs(group, scenarios);
  const base = baseInputs(group.model);
  return (factors) =>
    lossesInMadeUp(group, top, factors.length === 0 ? 1 : scenarios.count, (vectors, start, length) => {
      if (start === 0) for (const [k, vector] of vectors.entries()) vector.fill(base[k]);
      for (const { input } of factors) vectors[input].set(inputs[input].subarray(start, start + length));
    });
}

function knowsTheLaw({ group }: Study): boolean {
  return group.model.inputs.every(({ isSimulated }) => isSimulated);
}

/** The loss of a node as cash + a term for each factor (+ one for each pair) + a residual. */
export function factorParts(study: Study, top: number, decomposition: Decomposition): Parts {
  const { group, scenarios } = study;
  const sets = setsOf(group.model, decomposition);
  const pairs = decomposition.order === 2 ? pairsOf(sets.length) : [];
  const ids = ["cash", ...sets.map(([id]) => id), ...pairs.map(([a, b]) => `${sets[a][0]}:${sets[b][0]}`), "residual"];
  const losses = columnsFor(ids.length, scenarios.count);
  const { base } = group.nodes[top];
  const total = navsOf(group, scenarios, [top], { top }, sharedArray).get(top) as Float64Array;
  for (let row = 0; row < total.length; row++) total[row] = base.nav - total[row];
  const sizes = sets.map(([, factors]) => factors.length).sort((a, b) => b - a);
  const mostFactors = sizes[0] + (pairs.length > 0 ? sizes[1] : 0);
  const explained =
    decomposition.kind === "switch-off"
      ? bySwitchingOff(study, top)
      : knowsTheLaw(study)
        ? byIntegration(study, top, total, mostFactors)
        : byRegression(study, total, bySwitchingOff(study, top));
  const write = (part: number, values: Float64Array, lower: readonly Float64Array[]): void => {
    const loss = losses[part];
    loss.set(values);
    for (const term of lower) for (let row = 0; row < loss.length; row++) loss[row] -= term[row];
  };
  losses[0].fill(explained([])[0]);
  for (const [k, [, factors]] of sets.entries()) write(1 + k, explained(factors), [losses[0]]);
  for (const [k, [a, b]] of pairs.entries())
    write(1 + sets.length + k, explained([...sets[a][1], ...sets[b][1]]), [losses[0], losses[1 + a], losses[1 + b]]);
  write(ids.length - 1, total, losses.slice(0, -1));
  return { ids, top, over: "factors", held: { total, losses } };
}

/** Dependence is looked for in about so many scenarios, and is a correlation of so many standard errors. */
const SAMPLED = 10_000;
const CLEARLY = 4.5;

/** The terms whose factors depend on those of another: by a t copula, or by a correlation in the scenarios. */
function dependentTerms({ group, scenarios }: Study, decomposition: Decomposition): string[] {
  const { factors, simulate } = group.model;
  const inputs = allInputs(group, scenarios);
  const stride = Math.ceil(scenarios.count / SAMPLED);
  const length = Math.floor(scenarios.count / stride);
  const members = setsOf(group.model, decomposition).flatMap(([id, set]) =>
    set.map((factor) => {
      const values = Float64Array.from({ length }, (_, row) => inputs[factor.input][row * stride]);
      const hasJointTail = simulate?.df !== undefined && simulate.joined.includes(factors.indexOf(factor));
      return { id, values, variance: covariance(values, values), hasJointTail };
    }),
  );
  const dependent = members.filter((a) =>
    members.some(
      (b) =>
        a.id !== b.id &&
        ((a.hasJointTail && b.hasJointTail) ||
          Math.abs(covariance(a.values, b.values)) > CLEARLY * Math.sqrt((a.variance * b.variance) / length)),
    ),
  );
  return [...new Set(dependent.map(({ id }) => id))];
}

/** Warns of columns whose risk falls to the residual, and of conditional expectations that may be misread. */
export function warnOfDecomposition(study: Study, decomposition: Decomposition, diagnostics: Diagnostics): void {
  const { kind } = decomposition;
  const { inputs, factors } = study.group.model;
  const others = inputs.slice(factors.length).map(({ name }) => name);
  if (others.length > 0)
    diagnostics.warn(
      "columns-in-residual",
      `The columns ${listed(others)} are not risk factors, so their risk ${kind === "hoeffding" ? "that the factors do not explain " : ""}falls to the residual.`,
    );
  const dependent = kind === "hoeffding" ? dependentTerms(study, decomposition) : [];
  if (dependent.length > 0)
    diagnostics.warn(
      "dependent-factors",
      `${listed(dependent)} depend on each other, so under hoeffding each term includes what its factor says about the others, even if no valuation uses it. For what a hedge would save, use --decomposition switch-off.`,
    );
  if (kind === "hoeffding" && !knowsTheLaw(study))
    diagnostics.warn(
      "by-regression",
      "Some scenario values come from a file, so the conditional expectations are polynomial regressions.",
    );
}
