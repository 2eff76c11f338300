import { sharedBlocks } from "../engine/pass.js";
import type { Study } from "../engine/study.js";
import { lowestOf } from "../numerics/lowest.js";
import { withScratch } from "../numerics/scratch.js";
import { sharedArray } from "../numerics/shared-memory.js";
import { blockRows } from "../scenarios/input-reader.js";
import { RowReader } from "../scenarios/row-reader.js";
import { type Scenarios, scenariosFrom } from "../scenarios/scenarios.js";
import { type Goal, isEconomic } from "./goals.js";
import { NAV_PASS } from "./nav-pass.js";
import type { Problem } from "./problem.js";

/** Moves reshuffle a tail, so this many times its scenarios are kept. */
const TAILS_KEPT = 4;
/** Up to this many node values in a pass, all scenarios are as quick as a sample. */
const SMALL_PASS = 100_000;
/** For the inputs of the scenarios that are kept. */
const SAMPLE_BYTES = 192 * 2 ** 20;
/** For the NAVs that one pass keeps. Further nodes wait for another. */
const NAV_BYTES = 192 * 2 ** 20;

/**
 * The scenarios that can reach the tails that moves change. An SCR from them alone is exact while they hold its whole
 * tail, and too low otherwise, so every plan is checked on all.
 */
export class TailSample {
  scenarios: Scenarios;
  private readonly isKept: Uint8Array;
  /** Used again by every pass, since memory that another thread has seen is not soon freed. */
  private readonly columns: Float64Array[] = [];

  constructor(private readonly problem: Problem) {
    this.scenarios = problem.states[0].study.scenarios;
    this.isKept = new Uint8Array(this.scenarios.count);
  }

  /** Adds the scenarios in and near the tails of a planned group, which is given by its study in each state. */
  async widen(studies: readonly Study[], watched: ReadonlySet<Goal>): Promise<void> {
    const { group, scenarios, estimators } = this.problem.states[0].study;
    const depth = TAILS_KEPT * estimators.rootDepth;
    if (scenarios.count * group.nodes.length <= SMALL_PASS || 2 * depth > scenarios.count) return;
    const bending = [...watched].filter((goal) => goal.bends && isEconomic(goal));
    if (bending.length === 0) return;
    for (const [state, study] of studies.entries()) {
      const nodes = new Set(bending.flatMap((goal) => (goal.state === state ? goal.node : [])));
      await this.keepTails(study, [...nodes], depth);
    }
    const rows: number[] = [];
    for (let row = 0; row < this.isKept.length; row++) if (this.isKept[row]) rows.push(row);
    const fits = 8 * rows.length * group.model.inputs.length <= SAMPLE_BYTES;
    this.scenarios = fits ? this.gather(Uint32Array.from(rows)) : scenarios;
  }

  private async keepTails(study: Study, nodes: readonly number[], depth: number): Promise<void> {
    const { count } = study.scenarios;
    const size = Math.min(Math.max(Math.floor(NAV_BYTES / 8 / count), 1), nodes.length);
    while (this.columns.length < size) this.columns.push(sharedArray(count));
    for (let done = 0; done < nodes.length; done += size) {
      const navs = new Map(nodes.slice(done, done + size).map((node, k) => [node, this.columns[k]]));
      const task = { ...sharedBlocks(count, blockRows(study.group.model, count)), navs };
      await this.problem.passes.pass(study, NAV_PASS, task, () => {
        for (const values of navs.values()) this.keepLowest(values, depth);
      });
    }
  }

  /** Of rows that tie for the last place, only the first are kept: a cap on support can make most of them tie. */
  private keepLowest(navs: Float64Array, depth: number): void {
    const lowest = lowestOf(navs, 0, depth);
    const last = lowest[depth - 1];
    let ties = depth - lowest.indexOf(last);
    for (let row = 0; row < navs.length; row++)
      if (navs[row] < last || (navs[row] === last && ties-- > 0)) this.isKept[row] = 1;
  }

  private gather(rows: Uint32Array): Scenarios {
    const { group, scenarios } = this.problem.states[0].study;
    const columns = withScratch(() => {
      const reader = new RowReader(group.model, scenarios, rows.length);
      reader.load(rows);
      return reader.vectors.map((values) => values.slice(0, rows.length));
    });
    return scenariosFrom(columns, rows.length);
  }
}
