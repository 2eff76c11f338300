import type { Diagnostics } from "../../model/faults.js";
import { counted, listed } from "../../model/faults.js";
import { isAmount } from "../../model/fields.js";
import type { Model } from "../../model/model.js";
import { normalQuantile } from "../../numerics/normal.js";
import { correlations, middleRanks } from "../../numerics/rank-correlation.js";
import { deviation } from "../../numerics/statistics.js";
import type { FileDependence } from "../../scenarios/dependence.js";
import { totalLoss } from "../../scenarios/dependence.js";
import { scenariosFrom } from "../../scenarios/scenarios.js";
import { columnOf } from "../column-store.js";
import type { FileColumns } from "./file-columns.js";

/** A long file is judged on so many runs of so many rows, spread evenly over it. */
const RUNS = 32;
const RUN_ROWS = 256;
/** Thousands beside millions differ by 1,000. Entities of one group seldom differ by a fifth of that from the next in size. */
const UNIT_GAP = 200;
/** The columns of each file that are compared, beside its total loss. */
const MOST_COLUMNS = 6;
/** Fewer scenarios cannot show that a dependence is absent. */
const LEAST_ROWS = 200;
/** A rank correlation within a file that shows its risks to move together. */
const CLEARLY_DEPENDENT = 0.15;
/** How often files that are independent may pass for dependent by chance. */
const CHANCE = 0.002;

/** Some rows of a file: the same rows of each file. */
interface FileSample {
  label: string;
  columns: Float64Array[];
  loss?: Float64Array;
}

function sampleOf(model: Model, file: FileColumns): FileSample {
  const size = Math.min(file.count, RUNS * RUN_ROWS);
  const columns: Float64Array[] = [];
  for (const [position, stored] of file.columns) {
    const column = columnOf(stored);
    const values = new Float64Array(size);
    if (size === file.count) column.read(0, size, values);
    else
      for (let run = 0; run < RUNS; run++)
        column.read(
          Math.floor((run * (file.count - RUN_ROWS)) / (RUNS - 1)),
          RUN_ROWS,
          values.subarray(run * RUN_ROWS),
        );
    // A bad value is reported with its place when the scenarios are aggregated.
    columns[position] = values.map((value) => (isAmount(value) ? value : 0));
  }
  const amounts = {
    ...model,
    nodes: model.nodes.map((node) => (node.sheet?.valuation ? { ...node, sheet: undefined } : node)),
  };
  return {
    label: file.label,
    columns: columns.filter(Boolean),
    loss: totalLoss(amounts, scenariosFrom(columns, size)),
  };
}

function warnOfUnits(samples: readonly FileSample[], diagnostics: Diagnostics): void {
  const sizes = samples
    .flatMap(({ label, loss }) => (loss && deviation(loss) > 0 ? [{ label, size: deviation(loss) }] : []))
    .sort((a, b) => a.size - b.size);
  const told = (files: typeof sizes): string =>
    listed(files.map(({ label, size }) => `${label} (${Number(size.toPrecision(3))})`));
  const gap = sizes.findIndex(({ size }, i) => i > 0 && size > UNIT_GAP * sizes[i - 1].size);
  if (gap > 0)
    diagnostics.warn(
      "units-differ",
      `The standard deviation of the losses is ${counted(Number((sizes[gap].size / sizes[gap - 1].size).toPrecision(2)), "time")} as large in ${told(sizes.slice(gap))} as in ${told(sizes.slice(0, gap))}. If their units or currencies differ, give a file its scale, such as 0.001, or its nodes their currency.`,
    );
}

function warnOfIndependence(samples: readonly FileSample[], diagnostics: Diagnostics): void {
  const series = samples.flatMap(({ columns, loss }, file) =>
    [
      ...columns.slice(0, MOST_COLUMNS).map((values) => ({ values, isTotal: false })),
      ...(loss && columns.length > 1 ? [{ values: loss, isTotal: true }] : []),
    ].map((one) => ({ ...one, file })),
  );
  const rows = series[0]?.values.length ?? 0;
  if (rows < LEAST_ROWS) return;
  const matrix = correlations(series.map(({ values }) => middleRanks(values)));
  const pairsOf = (file: number, isWithin: boolean): number[] =>
    series.flatMap((one, i) =>
      series.flatMap((other, j) => {
        const counts = isWithin ? other.file === file && j < i && !one.isTotal : other.file !== file;
        return one.file === file && counts ? [Math.abs(matrix[i][j] ?? 0)] : [];
      }),
    );
  const isBeyondChance = (pairs: number[], least = 0): boolean =>
    pairs.some((rho) => rho > Math.max(least, -normalQuantile(CHANCE / 2 / pairs.length) / Math.sqrt(rows)));
  const isolated = [...samples.keys()].filter(
    (file) => samples[file].columns.length > 0 && !isBeyondChance(pairsOf(file, false)),
  );
  const areAllApart = isolated.length === samples.length && samples.length > 2;
  if (areAllApart || isolated.some((file) => isBeyondChance(pairsOf(file, true), CLEARLY_DEPENDENT)))
    diagnostics.warn(
      "independent-files",
      `${listed(isolated.map((file) => samples[file].label))}: the scenarios show no dependence on those of any other file. If the files were drawn apart, equal ids mean nothing, and the group's SCR is too low: state their dependence under scenarios.join.`,
    );
}

/** Warns of files in different units and, unless a copula has joined them, of files that were drawn apart. */
export function compareFiles(
  model: Model,
  files: readonly FileColumns[],
  diagnostics: Diagnostics,
): FileDependence | undefined {
  const samples = files.map((file) => sampleOf(model, file));
  warnOfUnits(samples, diagnostics);
  if (model.join) return undefined;
  warnOfIndependence(samples, diagnostics);
  const losses = samples.flatMap(({ label, loss }) => (loss ? [{ label, ranks: middleRanks(loss) }] : []));
  if (losses.length < 2) return undefined;
  const reached = correlations(losses.map(({ ranks }) => ranks));
  return {
    files: losses.map(({ label }) => label),
    join: null,
    wanted: null,
    reached,
    scenarios: losses[0].ranks.length,
  };
}
