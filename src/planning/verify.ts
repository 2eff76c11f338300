import { underStress } from "../engine/stresses.js";
import { type Study, withModel } from "../engine/study.js";
import { type Changes, withChanges } from "../model/changes.js";
import { isEconomic } from "./goals.js";
import { legalCovers } from "./law.js";
import { type Flows, plannedChanges } from "./network.js";
import { coverIn, type Problem, targetsIn } from "./problem.js";
import { type EntityPosition, type Standings, standingsOf } from "./standing.js";
import { judged, statementAfter, type Trial } from "./trial.js";

/** A trial on all scenarios and against every goal, of the very model that `set` makes. */
export interface Verified extends Trial {
  set: Changes;
  /** By state. */
  studies: Study[];
  /** By state. Without a stress, the nodes that take part in a move are there too. */
  standings: Standings[];
}

/** The nodes whose own balance sheets some flows reach. */
export function touchedBy({ channels }: Problem, flows: Flows): number[] {
  return channels.flatMap(({ effects }, k) => (flows[k] > 0 ? effects.map(([node]) => node) : []));
}

/** Aggregates the planned model in full, in each state, and reuses nothing that the search found. */
export async function verify(problem: Problem, flows: Flows): Promise<Verified> {
  const { group, channels, states, goals, law, passes } = problem;
  const { model } = group;
  const set = plannedChanges(group, channels, flows, model);
  const planned = withModel(states[0].study, withChanges(model, set, "plan"));
  const studies = states.map(({ stress }) => {
    const named = model.stresses.find(({ name }) => name === stress);
    return named ? underStress(planned, named) : planned;
  });
  const touched = touchedBy(problem, flows).map((node) => ({ node }));
  const isToday = touched.length === 0;
  const standings: Standings[] = [];
  for (const [state, study] of studies.entries()) {
    const entities = [...(state === 0 ? touched : []), ...targetsIn(group, states[state].stress)];
    standings.push(
      isToday
        ? problem.before[state]
        : await passes.during("Checking the plan", () => standingsOf(study, passes.variants, entities)),
    );
  }
  const measurement = isToday ? law?.before : await statementAfter(problem, planned.group, true);
  const covers = [
    ...goals
      .filter(isEconomic)
      .map(({ state, node }) =>
        coverIn(studies[state].group, node, standings[state].positions.get(node) as EntityPosition),
      ),
    ...(measurement ? legalCovers(planned.group, measurement) : []),
  ];
  const groups = studies.map((study) => study.group);
  const trial = judged({ problem, watched: new Set(goals) }, { flows, groups, covers, measurement });
  return { ...trial, set, studies, standings };
}
