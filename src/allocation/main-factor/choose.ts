import { navsOf } from "../../engine/stream.js";
import { type Study, withScenarioSet } from "../../engine/study.js";
import { InputError, refuse, shown, suggestion } from "../../model/faults.js";
import { square } from "../../numerics/elementary.js";
import { lowestOf } from "../../numerics/lowest.js";
import { deviation, totalOf } from "../../numerics/statistics.js";
import type { Scenarios } from "../../scenarios/scenarios.js";
import type { AllocationRequest } from "../allocate.js";
import { allLatents } from "../made-up.js";
import { cutOf } from "../parts.js";
import { type Answer, NoAnswer } from "../portfolio.js";
import { estimateAlong } from "./estimate.js";
import { lineAlong } from "./line.js";

const PILOT_SETS = 16;
const PILOT_SCENARIOS = 4096;
const MOST_CANDIDATES = 4;

function estimate(
  { group, estimators }: Study,
  scenarios: Scenarios,
  top: number,
  request: AllocationRequest,
  member: number,
  start: number,
): Answer | NoAnswer {
  try {
    const line = lineAlong(group, scenarios, top, member);
    return line instanceof NoAnswer
      ? line
      : estimateAlong(
          line,
          group,
          cutOf(group, top, request.over),
          scenarios.count,
          request.capital ?? start,
          request.capital === undefined ? estimators.tail.probability : undefined,
        );
  } catch (error) {
    // The search goes further along the factor than any scenario does, where a valuation may not be defined.
    if (error instanceof InputError) return new NoAnswer(error.faults[0].message.replace(/\.$/, ""));
    throw error;
  }
}

function whyNot({ scenarios, settings }: Study, request: AllocationRequest): NoAnswer | undefined {
  if (request.factors) return new NoAnswer("it allocates to nodes, not to the terms of a decomposition");
  if (!scenarios.simulator)
    return new NoAnswer("it needs the conditional law of a factor, and these scenarios come from a file");
  return settings.measure === "tvar" && request.capital === undefined
    ? new NoAnswer("it allocates a quantile; under tvar, use euler")
    : undefined;
}

/** The simulated factors that stray furthest in the tail, and a first guess of the capital. */
function shortlist({ group, scenarios, estimators }: Study, top: number): { members: number[]; start: number } {
  const nav = navsOf(group, scenarios, [top], { top }).get(top) as Float64Array;
  const [edge] = lowestOf(nav, estimators.tail.rank - 1, estimators.tail.rank);
  const straying = allLatents(group, scenarios).map((latent) =>
    latent.reduce((sum, x, row) => (nav[row] <= edge ? sum + x * x : sum), 0),
  );
  const members = scenarios.simulator?.joined.flatMap(({ marginal }, member) => (marginal ? [member] : [])) ?? [];
  return { members: members.sort((a, b) => straying[b] - straying[a]), start: group.nodes[top].base.nav - edge };
}

/** The factor with the least summed variance of the allocations over pilot sets, drawn with the sampler in use. */
export function chooseMainFactor(study: Study, top: number, request: AllocationRequest): string | undefined {
  const { simulator } = study.scenarios;
  if (request.mainFactor !== undefined || !simulator || whyNot(study, request)) return request.mainFactor;
  const { members, start } = shortlist(study, top);
  const pilots = Array.from({ length: members.length > 1 ? PILOT_SETS : 0 }, (_, set) => {
    const { scenarios } = withScenarioSet(study, `pilot ${set}`);
    return simulator.plan.file ? scenarios : { ...scenarios, count: Math.min(scenarios.count, PILOT_SCENARIOS) };
  });
  const tried: { member: number; variance: number }[] = [];
  for (const member of pilots.length > 0 ? members : []) {
    const answers: number[][] = [];
    for (const pilot of pilots) {
      const answer = estimate(study, pilot, top, request, member, start);
      if (answer instanceof NoAnswer) break;
      answers.push(answer.values);
    }
    if (answers.length === PILOT_SETS)
      tried.push({
        member,
        variance: totalOf(answers[0], (_, part) => square(deviation(answers.map((values) => values[part])))),
      });
    if (tried.length === MOST_CANDIDATES) break;
  }
  return simulator.joined[tried.sort((a, b) => a.variance - b.variance)[0]?.member ?? members[0]].name;
}

/**
 * Kalberer's allocation, or why there is none, with the factor that it solved for. `start` is a first guess of the
 * capital, which is estimated again unless the request gives one.
 */
export function mainFactorAnswer(
  study: Study,
  top: number,
  request: AllocationRequest,
  start: number,
): { answer: Answer | NoAnswer; factor?: string } {
  const refusal = whyNot(study, request);
  if (refusal) return { answer: refusal };
  const factor = chooseMainFactor(study, top, request) as string;
  const names = study.group.model.factors.map(({ name }) => name);
  if (!names.includes(factor))
    refuse(
      "--main-factor",
      `${shown(factor)} is not a factor of the model.${suggestion(factor, names, ` The factors are ${names.join(", ")}.`)}`,
    );
  const member = study.scenarios.simulator?.joined.findIndex(({ name, marginal }) => name === factor && marginal) ?? -1;
  return {
    factor,
    answer:
      member < 0
        ? new NoAnswer(`${factor} comes from a file, so its conditional law is unknown`)
        : estimate(study, study.scenarios, top, request, member, start),
  };
}
