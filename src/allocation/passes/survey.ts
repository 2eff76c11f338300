import type { OnBlock, Passing } from "../../engine/pass.js";
import { headlineWeights, type Study } from "../../engine/study.js";
import { blockSums, type Moments, momentsOf } from "../../numerics/block-moments.js";
import { lowestOf } from "../../numerics/lowest.js";
import { endOf } from "../../numerics/rank-weights.js";
import { rankLowest, tailsOf, tolerance } from "../../numerics/ranking.js";
import { sharedArray } from "../../numerics/shared-memory.js";
import { type Coalition, everyone } from "../coalitions.js";
import { marksDepth, marksOf, type PartMarks, type Surveyed } from "../doubts.js";
import { type Columns, type Parts, roomFor, widthOf } from "../parts.js";
import type { FullPortfolio, Portfolio, Sample } from "../portfolio.js";
import { LossRows } from "./loss-rows.js";
import { type Found, partRows } from "./parts-pass.js";
import { aloneSeries, CoalitionRisks } from "./risks.js";
import { collect, type TailQuestion } from "./steps.js";
import { type NearTail, nearTail } from "./swing.js";

/** What the principles will ask of the scenarios. */
export interface Needs {
  coalitions: readonly Coalition[];
  /** Whether they read the parts' losses near the quantile. */
  readsBand: boolean;
  /** Whether they ask so often that the parts' columns must be held, whatever their size. */
  holds?: boolean;
}

export interface SurveyOptions {
  /** The most values of the parts that are kept unasked, as whole columns or as chosen rows. No figure depends on it. */
  room?: number;
  /** For the passes that are made on demand, on this thread. */
  onBlock?: OnBlock;
}

/** What the passes have found of some parts, and the means to find more. */
export interface Survey extends Surveyed {
  moments: Moments[];
  risks: CoalitionRisks;
}

/** 64 MB, or as much as `FEW_COLUMNS` take. */
const ROOM = 2 ** 23;
const FEW_COLUMNS = 3;

function worstRow(found: readonly Found[], part: number): number {
  return found.map(({ worst }) => worst[part]).sort((a, b) => b.loss - a.loss || a.row - b.row)[0].row;
}

/** The pass over all scenarios: it fills the columns, and finds each part's moments, marks and standalone risk. */
function* firstPass(
  study: Study,
  parts: Parts,
  risks: CoalitionRisks,
  coalitions: readonly Coalition[],
  wanted: { fill?: Partial<Columns>; swing?: Float64Array },
  total: Float64Array,
): Passing<Pick<Survey, "moments" | "marks">> {
  const { ids, top } = parts;
  const marks: PartMarks[] = [];
  let worstRows: number[] = [];
  // Parts that simply add up have one tail for both their marks and their risk.
  const isOwnRisk = (part: number): boolean => "part" in aloneSeries(parts, risks.rules, part);
  const own = ids.map(
    (id, part): TailQuestion => ({
      series: { part },
      from: 0,
      depth: marksDepth(study),
      take(sorted) {
        marks[part] = marksOf(study, id, sorted, total[worstRows[part]], study.group.nodes[top].scale);
        const { from, depth, take } = risks.question([part]);
        if (isOwnRisk(part)) take(sorted.subarray(from, depth));
      },
    }),
  );
  const others = risks.questions(coalitions.filter((members) => members.length !== 1 || !isOwnRisk(members[0])));
  const sums = blockSums(ids.length, total.length, partRows(study));
  yield* collect(study, parts, [...own, ...others], { ...wanted, sums }, (found) => {
    worstRows = ids.map((_, part) => worstRow(found, part));
  });
  return { marks, moments: momentsOf(sums) };
}

function union(a: Uint32Array, b: Uint32Array): Uint32Array {
  const all = new Uint32Array(a.length + b.length);
  all.set(a);
  all.set(b, a.length);
  return all.sort().filter((row, i) => i === 0 || row !== all[i - 1]);
}

/**
 * The pass over the scenarios near the tail: it keeps the parts' losses in the `band`, and answers the questions about
 * all parts but one. An answer counts only if it lies within the edge. The others are left for a pass over all scenarios.
 */
function* tailPass(
  study: Study,
  parts: Parts,
  lossRows: LossRows,
  band: Uint32Array | undefined,
  questions: readonly TailQuestion[],
  near: NearTail | undefined,
): Passing<void> {
  const open = new Set(questions);
  const fits = (rows: Uint32Array | undefined): rows is Uint32Array => !!rows && rows.length <= lossRows.capacity;
  const both = near && fits(band) ? union(band, near.rows) : undefined;
  if (fits(band) && !fits(both)) yield* collect(study, parts, [], lossRows.keep(band));
  if (near) {
    const checked = questions.map((question) => ({
      ...question,
      take(sorted: Float64Array): void {
        if (sorted[sorted.length - 1] > near.edge) return;
        question.take(sorted);
        open.delete(question);
      },
    }));
    yield* collect(study, parts, checked, fits(both) ? lossRows.keep(both) : { rows: near.rows });
  }
  yield* collect(study, parts, [...open]);
}

/** Goes through the scenarios for what the principles and the warnings need of the parts. */
export function* survey(study: Study, cut: Parts, needs: Needs, options: SurveyOptions): Passing<Survey> {
  const { group, scenarios, settings, estimators } = study;
  const { count } = scenarios;
  const { room = Math.max(ROOM, FEW_COLUMNS * count), onBlock } = options;
  const size = cut.ids.length;
  const holds = !cut.held && (needs.holds || widthOf(group, cut) * count <= room);
  const parts = holds ? { ...cut, held: roomFor(group, cut, count) } : cut;
  const total = parts.held?.total ?? sharedArray(count);
  const risks = new CoalitionRisks(study, parts, onBlock);
  const leaves = risks.rules?.nodes.length ?? 0;
  // Without one balance sheet, the total has its tail near that of the whole. Translation, the last part, is no sheet.
  const isNear = (members: Coalition): boolean =>
    leaves > 0 && size > 2 && members.length === size - 1 && (leaves === size || members.includes(leaves));
  const nearWhole = needs.coalitions.filter(isNear);
  const swing = nearWhole.length > 0 ? sharedArray(count) : undefined;
  const others = needs.coalitions.filter((members) => members.length < size && !isNear(members));
  const fill = cut.held ? undefined : (parts.held ?? { total });
  const found = yield* firstPass(study, cut, risks, others, { fill, swing }, total);

  const gains = new Float64Array(count);
  for (let row = 0; row < count; row++) gains[row] = -total[row];
  const whole = risks.question(everyone(size));
  whole.take(lowestOf(gains, whole.from, whole.depth));
  const kept = new Map<string, unknown>();
  const once = <T>(key: string, work: () => T): T => {
    if (!kept.has(key)) kept.set(key, work());
    return kept.get(key) as T;
  };
  const weights = headlineWeights(study);
  const lossRows = new LossRows(study, parts, room, onBlock);
  const sample: Sample = {
    measure: settings.measure,
    tail: estimators.tail,
    weights,
    total,
    once,
    ranking: (depth) => once(`ranking ${depth}`, () => rankLowest(gains, depth, group.nodes[parts.top].scale)),
    lossesAt: (rows, visit) => lossRows.at(rows, visit),
    foresee: (coalitions) => risks.foresee(coalitions),
  };
  const band =
    needs.readsBand && !parts.held
      ? tailsOf(sample.ranking(estimators.rootDepth), estimators.band, weights)[0].rows
      : undefined;
  const near = swing && nearTail(total, swing, endOf(weights));
  yield* tailPass(study, parts, lossRows, band, risks.questions(nearWhole), near);
  return { ...found, parts, gains, sample, risks };
}

/** A portfolio whose moments and risks come from the scenarios. Without `capital`, it shares the measure of the total. */
export function samplePortfolio(
  { group }: Study,
  { parts: { ids, top }, moments, risks, sample }: Survey,
  capital: number | undefined,
  mainFactor: Portfolio["mainFactor"],
): FullPortfolio {
  const whole = risks.of(everyone(ids.length));
  return {
    ids,
    capital: capital ?? whole,
    noise: 100 * tolerance(whole, group.nodes[top].scale),
    mainFactor,
    risk: (members) => risks.of(members),
    means: moments.map(({ mean }) => mean),
    covariances: moments.map(({ covariance }) => covariance),
    deviations: moments.map(({ variance }) => Math.sqrt(variance)),
    sample,
  };
}
