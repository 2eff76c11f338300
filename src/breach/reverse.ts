import type { Study } from "../engine/study.js";
import type { Model, Stress } from "../model/model.js";
import { log } from "../numerics/elementary.js";
import { type FirstZeroSearch, firstZero, type Probe } from "../numerics/first-zero.js";
import { tolerance } from "../numerics/ranking.js";
import type { FirstBreach, Reverse } from "./results.js";
import type { Assessment, Requirement } from "./standing.js";

/** The greatest multiple that is tried. */
const MOST_MULTIPLE = 2 ** 20;
/** The search ends where a `scale` has multiplied a factor by this, or has divided an exchange rate by it. */
const MOST_SCALE = 1e9;
/** A requirement below this many roundings is none, so own funds that vanish with it are not at 100% of it. */
const LEAST_REQUIREMENT = 1e5;
/** The steps of the search in each doubling are as many as this work allows, counted in node values. */
const STEPS = { least: 2, most: 32, work: 20e6 };

/** A group under a multiple of a stress or, where there is no such group, the reason. */
export type Trial = Assessment | { refusal: string };

type Kind = "scrs" | "minimums";

function limitOf({ factors, inputs }: Model, { moves, rates }: Stress): number {
  const growths = [
    ...rates.map(({ scale }) => Math.abs(log(scale))),
    ...moves.map(({ factor, how, value }) => {
      if (how !== "scale" || value === 0) return 0;
      return inputs[factors[factor].input].isRate ? Math.abs(log(value)) : log(value);
    }),
  ];
  return Math.max(Math.min(Math.floor(log(MOST_SCALE) / Math.max(...growths, 0)), MOST_MULTIPLE), 1);
}

function stepsFor({ group, scenarios }: Study): number {
  const affordable = Math.floor(STEPS.work / (scenarios.count * group.nodes.length));
  return Math.min(Math.max(affordable, STEPS.least), STEPS.most);
}

/** The search for the reverse multiple of one stress. Its caller works out the trials, in passes that others share. */
export class ReverseSearch {
  /** By multiple. */
  readonly trials = new Map<number, Trial>();
  /** Why the search ended before anything broke, if a larger multiple is impossible. */
  refusal: string | undefined;
  private readonly range: FirstZeroSearch;
  private readonly steps = this.search();
  private state: IteratorResult<number[], Reverse> | undefined;

  constructor(
    study: Study,
    readonly stress: Stress,
    private readonly today: Assessment,
  ) {
    this.trials.set(0, today);
    this.range = { limit: limitOf(study.group.model, stress), steps: stepsFor(study) };
  }

  /** The multiples to add to `trials` before the next call. There are none once `result` is known. */
  next(): number[] {
    if (!this.state?.done) this.state = this.steps.next();
    return this.state.done ? [] : [...new Set(this.state.value)];
  }

  get result(): Reverse {
    return this.state?.value as Reverse;
  }

  private *search(): Generator<number[], Reverse> {
    // The stress itself is wanted even if something is broken today.
    yield [1];
    const end = yield* firstZero(() => this.probes("scrs"), this.range);
    const trial = this.trials.get(end.x) as Trial;
    if ("refusal" in trial) this.refusal = trial.refusal;
    const early = yield* firstZero(() => this.probes("minimums"), { ...this.range, limit: end.x });
    const found = this.breachAt(end, "scrs");
    const minimum = !found || early.x < end.x ? this.breachAt(early, "minimums") : undefined;
    return { multiple: null, first: null, view: null, ...found, searchedTo: end.x, ...(minimum && { minimum }) };
  }

  private probes(kind: Kind): Probe[] {
    const probes = [...this.trials].map(([x, trial]): Probe => {
      if ("refusal" in trial) return { x, reached: [] };
      const surpluses = trial[kind].map(({ ownFunds, required }) => ownFunds - Math.max(required, 0));
      const roundings = trial[kind].map(({ required, scale }, k) =>
        tolerance(required, scale + this.today[kind][k].scale),
      );
      const reached = trial[kind].flatMap(({ required }, k) =>
        surpluses[k] < (required > LEAST_REQUIREMENT * roundings[k] ? 1 : -1) * roundings[k] ? k : [],
      );
      return { x, reached, values: surpluses.map((surplus, k) => (Math.abs(surplus) < roundings[k] ? 0 : surplus)) };
    });
    return probes.sort((a, b) => a.x - b.x);
  }

  /** Today, the lowest ratio is named. Of those that reach 100% together, an entity comes before the group. */
  private breachAt({ x, reached }: Probe, kind: Kind): FirstBreach | undefined {
    if (reached.length === 0) return undefined;
    const broken = reached.map((k) => (this.trials.get(x) as Assessment)[kind][k]);
    const ratioOf = ({ ownFunds, required }: Requirement): number => (required > 0 ? ownFunds / required : -Infinity);
    const { id, view } = x > 0 ? broken[0] : broken.reduce((low, one) => (ratioOf(one) < ratioOf(low) ? one : low));
    return { multiple: x, first: id, view };
  }
}
