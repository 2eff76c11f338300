import { counted, type Diagnostics, refuse } from "../model/faults.js";
import type { Measure } from "../model/model.js";
import { exp } from "../numerics/elementary.js";
import {
  endOf,
  harrellDavisWeights,
  intervalRanks,
  type KernelShape,
  kernelWeights,
  onRanks,
  quantileWeights,
  type RankWeights,
  rankDeviation,
  tailMeanWeights,
} from "../numerics/rank-weights.js";
import { type TailCount, tailCount } from "../numerics/tail-count.js";
import type { Settings } from "./settings.js";

const SHAPES: Record<Exclude<Settings["kernel"], "harrell-davis">, KernelShape> = {
  triangle: { weight: (d) => Math.max(1 - d, 0), reach: 1, deviation: 1 / Math.sqrt(6) },
  // The deviation is that of a standard normal law cut off at ±3.
  gaussian: { weight: (d) => exp((-d * d) / 2), reach: 3, deviation: 0.98657839 },
  window: { weight: () => 1, reach: 1, deviation: 1 / Math.sqrt(3) },
};

/** The weights on ranks that a set of settings gives a number of scenarios. */
export interface Estimators {
  tail: TailCount;
  measure: Measure;
  quantile: RankWeights;
  /** The same object as `quantile` under tvar. */
  smoothed: RankWeights;
  /** In ranks, for the kernels that have one. */
  bandwidth: number | null;
  /** Equal weights on the neighbourhood from which standard errors are estimated. */
  band: RankWeights;
  interval: [number | null, number | null];
  /** The ranks that these need are [from, depth), counted from 0; the root needs all below `rootDepth`. */
  from: number;
  depth: number;
  rootDepth: number;
}

/** A tail of fewer scenarios is thin. */
export const THIN_TAIL = 10;

/** The size N·p of the tail. It refuses less than 1 scenario, and warns of fewer than 10. */
export function checkTailCount(
  count: number,
  confidence: number,
  diagnostics?: Diagnostics,
  place = (): string => "scenarios",
): TailCount {
  const tail = tailCount(count, confidence);
  const level = `${Number((100 * confidence).toPrecision(12))}%`;
  if (tail.size < 1)
    refuse(
      place(),
      `${counted(count, "scenario")} cannot show a tail at ${level} confidence: that needs at least ${tail.needed}. Supply more scenarios, or lower the confidence.`,
    );
  if (tail.size < THIN_TAIL)
    diagnostics?.warn(
      "thin-tail",
      `The tail at ${level} holds only ${Number(tail.size.toPrecision(3))} of ${counted(count, "scenario")}, so the SCR is very uncertain. Use at least ${counted(THIN_TAIL * tail.needed, "scenario")}.`,
    );
  return tail;
}

function smoothing(
  tail: TailCount,
  { kernel, bandwidth }: Settings,
  diagnostics?: Diagnostics,
): Pick<Estimators, "smoothed" | "bandwidth"> {
  if (kernel === "harrell-davis") return { smoothed: harrellDavisWeights(tail), bandwidth: null };
  const shape = SHAPES[kernel];
  const width = bandwidth ?? rankDeviation(tail) / shape.deviation;
  if (2 * width * shape.deviation > Math.min(tail.rank, tail.scenarios - tail.rank + 1)) {
    diagnostics?.warn(
      "kernel-cut-off",
      `A bandwidth of ${Number(width.toPrecision(3))} ranks around rank ${tail.rank} runs off the end of the scenarios. The kernel is cut off there, which biases the smoothed SCR. Use a smaller --bandwidth.`,
    );
  }
  return { smoothed: kernelWeights(tail, shape, width), bandwidth: width };
}

/** The rank weights of each method for `count` scenarios. A tail that is too thin is refused or warned of. */
export function estimatorsFor(count: number, settings: Settings, diagnostics?: Diagnostics): Estimators {
  const tail = checkTailCount(count, settings.confidence, diagnostics);
  const isMean = settings.measure === "tvar";
  const quantile = isMean ? tailMeanWeights(tail) : quantileWeights(tail);
  const { smoothed, bandwidth } = isMean
    ? { smoothed: quantile, bandwidth: null }
    : smoothing(tail, settings, diagnostics);
  const reach = Math.ceil(Math.max(4 * rankDeviation(tail), 2 * (bandwidth ?? 0)));
  const band = onRanks(
    isMean ? 1 : Math.max(tail.rank - reach, 1),
    Math.min(tail.rank + (isMean ? 0 : reach), count),
    () => 1,
  );
  const interval = intervalRanks(tail);
  const depth = Math.max(endOf(quantile), endOf(smoothed));
  const rootDepth = Math.min(Math.max(depth + 1, endOf(band), interval[1] ?? 0), count);
  return {
    tail,
    measure: settings.measure,
    quantile,
    smoothed,
    bandwidth,
    band,
    interval,
    from: Math.min(quantile.first, smoothed.first),
    depth,
    rootDepth,
  };
}
