import type { Tail } from "../numerics/ranking.js";
import { addInto } from "../numerics/statistics.js";
import type { RowCache } from "../scenarios/row-reader.js";
import { type Frames, frameRows, tailFrames } from "./frames.js";
import { addLosses, lossesIn, type MeanLoss, noLosses } from "./losses.js";
import {
  nextBlock,
  type Pass,
  type Passing,
  passOnThreads,
  type SharedBlocks,
  sharedBlocks,
  shareTaken,
} from "./pass.js";
import { addPathwiseShares, pathwiseByScenario } from "./pathwise.js";
import { type BandNavs, RareEvents } from "./rare-events.js";
import { ratioByScenario } from "./ratio.js";
import type { Attribution } from "./settings.js";
import { noShares, type ScrShare } from "./shares.js";
import { type ByScenario, type Scatter, scatterIn } from "./standard-errors.js";
import type { Study } from "./study.js";
import { type SurveySums, TailSurvey } from "./tail-survey.js";

/** What each kind of sum over a tail is given, and what it gives. Both are plain data. */
interface Sums {
  losses: { given: undefined; sums: MeanLoss[] };
  /** The losses, with what else happens in the tail and in the band on the same rows. */
  survey: { given: Tail; sums: { losses: MeanLoss[]; survey: SurveySums; usual: BandNavs[] } };
  pathwise: { given: undefined; sums: ScrShare[] };
  scatter: { given: { band: Tail; attribution: Attribution; losses: MeanLoss[]; shares: ScrShare[] }; sums: Scatter };
}
type Kind = keyof Sums;

const SUMS: { [K in Kind]: (study: Study, frames: Frames, given: Sums[K]["given"]) => Sums[K]["sums"] } = {
  losses: ({ group }, frames) => lossesIn(group, frames),
  survey(study, frames, band) {
    const [losses, survey, events] = [noLosses(study.group), new TailSurvey(study.group), new RareEvents(study, band)];
    frames((frame) => {
      addLosses(losses, frame);
      survey.add(frame);
      events.add(frame);
    });
    return { losses, survey: survey.sums, usual: [events.navs] };
  },
  pathwise({ group }, frames) {
    const shares = noShares(group);
    frames((frame) => addPathwiseShares(shares, frame));
    return shares;
  },
  scatter({ group }, frames, { band, attribution, losses, shares }) {
    const byScenario: ByScenario = (pass, visit) =>
      attribution === "ratio"
        ? ratioByScenario(pass, losses, shares, visit)
        : pathwiseByScenario(pass, group.root, (node, each) => visit(node, each.attributed));
    return scatterIn(group, frames, band, shares, byScenario);
  },
};

/** A tail is summed in at most so many stretches, none of fewer frames than this, whatever the number of threads. */
const MOST_STRETCHES = 32;
const LEAST_FRAMES = 16;

/** Its blocks are stretches of `rows` rows of the tail. */
interface TailTask extends SharedBlocks {
  tail: Tail;
  rows: number;
  kind: Kind;
  given: Sums[Kind]["given"];
}

function stretchSums(study: Study, { tail, rows, kind, given }: TailTask, index: number, cache?: RowCache): unknown {
  const frames = tailFrames(study.group, study.scenarios, tail, cache, [index * rows, (index + 1) * rows]);
  return SUMS[kind](study, frames, given as never);
}

export const TAIL_PASS: Pass<TailTask, [stretch: number, sums: unknown][]> = {
  name: "tail",
  work(study, task, onBlock) {
    const found: [number, unknown][] = [];
    for (let index = nextBlock(task); index !== undefined; index = nextBlock(task)) {
      found.push([index, stretchSums(study, task, index)]);
      onBlock?.(shareTaken(task));
    }
    return found;
  },
  effort: ({ tail }, { scenarios }) => (4 * tail.rows.length) / scenarios.count,
};

/**
 * Sums over the scenarios of a tail. A long tail whose inputs were not set aside, as when every scenario ties, is shared
 * among threads. Either way its stretches are added up in order.
 */
export function* sumsOver<K extends Kind>(
  study: Study,
  tail: Tail,
  cache: RowCache,
  kind: K,
  given: Sums[K]["given"],
): Passing<Sums[K]["sums"]> {
  const frame = frameRows(study.group, tail);
  const rows = frame * Math.max(LEAST_FRAMES, Math.ceil(tail.rows.length / frame / MOST_STRETCHES));
  const task: TailTask = { tail, rows, kind, given, ...sharedBlocks(tail.rows.length, rows) };
  const stretches =
    task.blocks > 1 && cache.size === 0
      ? yield* passOnThreads(study, TAIL_PASS, task, (parts) =>
          parts
            .flat()
            .sort(([a], [b]) => a - b)
            .map(([, sums]) => sums),
        )
      : Array.from({ length: task.blocks }, (_, index) => stretchSums(study, task, index, cache));
  return (stretches as Sums[K]["sums"][]).reduce((total, next) => joined(total, next));
}

/** The usual NAVs are no sums, so those of the stretches are listed one after another. */
function joined<T extends Sums[Kind]["sums"]>(total: T, next: T): T {
  if (!("usual" in total && "usual" in next)) return addInto(total, next);
  addInto([total.losses, total.survey], [next.losses, next.survey]);
  total.usual.push(...next.usual);
  return total;
}
