import type { Passes } from "../engine/all-passes.js";
import { compile } from "../engine/compile.js";
import type { Study } from "../engine/study.js";
import { InputError } from "../model/faults.js";
import { stressed } from "../scenarios/stress.js";
import { measure } from "../solvency/measure.js";
import { ReverseSearch } from "./reverse.js";
import { type Assessment, assess } from "./standing.js";

/** Each changed group holds its own vectors during a pass, so this bounds the memory. */
const MOST_TOGETHER = 16;

interface Request {
  search: ReverseSearch;
  multiple: number;
}

/** Gives each search its trial. Where a multiple is impossible, halving finds which; the stress itself must be possible. */
async function tryTogether(study: Study, passes: Passes, requests: readonly Request[]): Promise<void> {
  try {
    const groups = requests.map(({ search, multiple }) =>
      compile(stressed(study.group.model, search.stress, multiple), study.group),
    );
    const measurements = await measure(study, groups, passes, "totals");
    for (const [k, { search, multiple }] of requests.entries())
      search.trials.set(multiple, assess(groups[k], measurements[k]));
  } catch (error) {
    if (!(error instanceof InputError) || requests.some(({ multiple }) => multiple === 1)) throw error;
    const half = Math.floor(requests.length / 2);
    if (half === 0) requests[0].search.trials.set(requests[0].multiple, { refusal: error.faults[0].message });
    else for (const part of [requests.slice(0, half), requests.slice(half)]) await tryTogether(study, passes, part);
  }
}

/** The finished search of each of the model's stresses. They advance together, so that each pass serves them all. */
export async function searchStresses(study: Study, passes: Passes, today: Assessment): Promise<ReverseSearch[]> {
  const searches = study.group.model.stresses.map((stress) => new ReverseSearch(study, stress, today));
  for (let round = 1; ; round++) {
    const requests = searches.flatMap((search) => search.next().map((multiple) => ({ search, multiple })));
    if (requests.length === 0) return searches;
    for (let done = 0; done < requests.length; done += MOST_TOGETHER)
      await passes.during(`Searching the stresses, round ${round}`, () =>
        tryTogether(study, passes, requests.slice(done, done + MOST_TOGETHER)),
      );
  }
}
