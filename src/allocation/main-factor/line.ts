import type { Aggregation } from "../../engine/aggregation.js";
import type { Group } from "../../engine/group.js";
import { square } from "../../numerics/elementary.js";
import type { Scenarios } from "../../scenarios/scenarios.js";
import { shocksBehind } from "../../scenarios/simulation/given.js";
import { tFromScore } from "../../scenarios/simulation/marginals.js";
import type { Simulator } from "../../scenarios/simulator.js";
import { allBut } from "../coalitions.js";
import { freeAmong, givenFirst } from "../conditional.js";
import { allInputs, allLatents, lossesInMadeUp } from "../made-up.js";
import { NoAnswer } from "../portfolio.js";

/**
 * The total loss along the main factor, with each scenario's other factors held. A position is the normal score of the
 * factor's conditional law, so its density is the standard normal one whatever the copula and the marginal.
 */
export type Line = (
  rows: ArrayLike<number>,
  positions: ArrayLike<number>,
  visit?: (pass: Aggregation, start: number) => void,
) => Float64Array;

/**
 * The loss of `top` along the factor at position `member` of the copula. There is no answer for a factor without a
 * smooth conditional density: one that is empirical, or that the others fix.
 */
export function lineAlong(group: Group, scenarios: Scenarios, top: number, member: number): Line | NoAnswer {
  const simulator = scenarios.simulator as Simulator;
  const { name, input, marginal } = simulator.joined[member];
  if (marginal?.distribution === "empirical") return new NoAnswer(`${name} is empirical, so it has no smooth density`);
  const others = allBut(simulator.joined.length, member);
  const copula = givenFirst(simulator.plan.copula, others);
  const last = copula.loadings[others.length];
  if (last[others.length] < 1e-3)
    return new NoAnswer(`the other factors fix ${name}, so it has no conditional density`);
  const latents = allLatents(group, scenarios);
  const shocks = shocksBehind(
    copula,
    others.map((other) => latents[other]),
  );
  const df = group.model.simulate?.df;
  const degrees = (df ?? 0) + freeAmong(copula, others.length);
  const centres = latents[member].map((_, row) => shocks.reduce((sum, shock, k) => sum + last[k] * shock[row], 0));
  const spreads = centres.map(
    (_, row) =>
      last[others.length] * (df ? Math.sqrt(shocks.reduce((sum, shock) => sum + square(shock[row]), df) / degrees) : 1),
  );
  const standard = df ? tFromScore(degrees) : (score: number): number => score;
  const value = simulator.valueAt(member);
  const inputs = allInputs(group, scenarios);
  return (rows, positions, visit) =>
    lossesInMadeUp(
      group,
      top,
      rows.length,
      (vectors, start, length) => {
        inputs.forEach((column, k) => {
          const into = vectors[k];
          if (k !== input) for (let i = 0; i < length; i++) into[i] = column[rows[start + i]];
          else
            for (let i = 0; i < length; i++)
              into[i] = value(centres[rows[start + i]] + spreads[rows[start + i]] * standard(positions[start + i]));
        });
      },
      visit,
    );
}
