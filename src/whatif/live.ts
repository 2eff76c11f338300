import { changedNodes } from "../engine/changed.js";
import type { Group } from "../engine/group.js";
import { headlineOf } from "../engine/headline.js";
import type { GroupFigures } from "../engine/results.js";
import { type Run, runStudy } from "../engine/run.js";
import { type Scan, saveRows, scan } from "../engine/scan.js";
import type { Method } from "../engine/settings.js";
import { eachBlock, navsOf, type Reuse } from "../engine/stream.js";
import { type Study, withModel } from "../engine/study.js";
import type { Model } from "../model/model.js";
import { lowestOf } from "../numerics/lowest.js";
import { piecewise } from "../numerics/piecewise.js";
import { kernels, newVector, withScratch } from "../numerics/scratch.js";
import { blockRows } from "../scenarios/input-reader.js";
import type { SavedRows } from "../scenarios/row-reader.js";

const DEFAULT_MEGABYTES = 512;
/** How the budget is shared: NAVs of inner nodes, inputs near the tail, and the sums for one change. */
const SHARES = { navs: 5 / 8, rows: 1 / 8, rests: 1 / 4 };
/** A change reshuffles the tail, so the inputs of this many times its scenarios are kept. */
const TAILS_KEPT = 12;
const NOTHING = piecewise([[0, 0]], [0, 0]);

/** The nodes whose NAVs save the most work, most first. */
function worthKeeping(group: Group): number[] {
  const work = group.nodes.map(() => 0);
  for (const i of group.upward) {
    const { children } = group.nodes[i];
    work[i] = children.reduce((sum, child) => sum + work[child], group.model.nodes[i].sheet?.valuation ? 2 : 1);
  }
  return group.upward.filter((i) => i !== group.root && work[i] > 1).sort((a, b) => work[b] - work[a]);
}

/**
 * A group that answers many changes. It aggregates again only the changed nodes and their owners, and what it keeps
 * for that stays within `megabytes`. An answer is the same to the last digit whatever has been kept.
 */
export class LiveGroup {
  private navs: ReadonlyMap<number, Float64Array> = new Map();
  private baseline: Pick<Scan, "standalone" | "cache"> | undefined;
  private recent: { key: string; rests?: Reuse["rests"] } | undefined;
  private rootNav: Float64Array | undefined;

  constructor(
    readonly study: Study,
    readonly megabytes: number = DEFAULT_MEGABYTES,
  ) {}

  /** One further pass, after which even the first change of a node is quick. `scanned` is that of the unchanged group. */
  prepare({ rootNav, standalone }: Scan): void {
    const {
      group,
      scenarios: { count },
      estimators,
    } = this.study;
    const inputs = group.model.inputs.length;
    const navs = new Map(
      worthKeeping(group)
        .slice(0, this.room("navs", count))
        .map((node) => [node, new Float64Array(count)]),
    );
    const cache = new Map<number, SavedRows>();
    let rows = this.room("rows", inputs + 1);
    const depth = Math.max(Math.min(TAILS_KEPT * estimators.rootDepth, count, rows), 1);
    const [limit] = lowestOf(rootNav, depth - 1, depth);
    withScratch(() => {
      const positions = newVector(blockRows(group.model, count));
      eachBlock(group, this.study.scenarios, (step) => {
        let found = 0;
        step.pass.run(step.block, (node, nav) => {
          navs.get(node)?.set(nav.subarray(0, step.length), step.start);
          if (node === group.root)
            found = kernels.rowsBetween(positions.byteOffset, nav.byteOffset, step.length, -Infinity, limit);
        });
        rows -= found;
        if (rows >= 0) cache.set(step.index, saveRows(step, inputs, positions, found));
      });
    });
    this.navs = navs;
    this.baseline = { standalone, cache };
  }

  /** The study of a changed model, perhaps under another headline method. */
  studyOf(model: Model, method: Method = this.study.settings.method): Study {
    return { ...withModel(this.study, model), settings: { ...this.study.settings, method } };
  }

  /** Own funds, SCR, surplus and ratio of a changed model. */
  figures(model: Model, method?: Method): GroupFigures {
    const after = this.studyOf(model, method);
    const { group, scenarios, estimators } = after;
    this.rootNav ??= new Float64Array(scenarios.count);
    return headlineOf(
      after,
      scan(group, scenarios, estimators, { wanted: [group.root], reuse: this.reuseFor(group), rootNav: this.rootNav }),
    ).figures;
  }

  /** The whole run of a changed model, but for its stresses. */
  run(model: Model, method?: Method): Run {
    const after = this.studyOf(model, method);
    const { group, scenarios, estimators } = after;
    const reuse = this.baseline && this.reuseFor(group);
    const scanned = scan(group, scenarios, estimators, { wanted: reuse?.changed, reuse });
    return runStudy(
      after,
      reuse && this.baseline
        ? {
            ...scanned,
            standalone: new Map([...this.baseline.standalone, ...scanned.standalone]),
            cache: this.baseline.cache,
          }
        : scanned,
    );
  }

  /** Offers the NAVs of some nodes of a changed group, in as few passes as the budget allows. */
  eachNav(group: Group, nodes: readonly number[], visit: (node: number, navs: Float64Array) => void): void {
    const { scenarios } = this.study;
    const reuse = this.reuseFor(group, nodes);
    const size = Math.max(this.room("rests", scenarios.count), 1);
    for (let done = 0; done < nodes.length; done += size)
      for (const [node, navs] of navsOf(group, scenarios, nodes.slice(done, done + size), { reuse })) visit(node, navs);
  }

  /** How many arrays of so many values fit in a share of the budget. */
  private room(share: keyof typeof SHARES, values: number): number {
    return Math.floor((this.megabytes * 2 ** 20 * SHARES[share]) / (8 * values));
  }

  private reuseFor(group: Group, also?: readonly number[]): Reuse | undefined {
    const changed = changedNodes(this.study.group, group, also);
    if (!changed) return undefined;
    const isChanged = new Set(changed);
    const reuse = { changed, navs: new Map([...this.navs].filter(([node]) => !isChanged.has(node))) };
    const key = changed.join();
    // Nodes that change twice running, as under a slider or a sweep, are likely to change again.
    if (this.recent?.key !== key) this.recent = { key };
    else this.recent.rests ??= this.restsOf(group, reuse, isChanged);
    return { ...reuse, rests: this.recent.rests };
  }

  /** With nothing of their own and nothing to pass up, the changed nodes hold just what the others pass to them. */
  private restsOf(group: Group, reuse: Reuse, isChanged: ReadonlySet<number>): Reuse["rests"] {
    const { scenarios } = this.study;
    const fed = reuse.changed.filter((i) => group.nodes[i].children.some((child) => !isChanged.has(child)));
    if (fed.length > this.room("rests", scenarios.count)) return undefined;
    const nodes = group.nodes.map((node, i) =>
      isChanged.has(i) ? { ...node, hasSheet: false, passed: NOTHING } : node,
    );
    return navsOf({ ...group, nodes }, scenarios, fed, { reuse });
  }
}
