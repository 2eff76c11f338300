import { counted, refuse } from "../../model/faults.js";
import type { Join, Model } from "../../model/model.js";
import { JOIN_CORRELATION } from "../../model/risk/check-join.js";
import type { Checker } from "../../model/validate.js";
import { ascendingOrder, correlations, middleRanks } from "../../numerics/rank-correlation.js";
import type { FileDependence } from "../../scenarios/dependence.js";
import { totalLoss } from "../../scenarios/dependence.js";
import { wholeColumn } from "../../scenarios/scenarios.js";
import { copulaOf } from "../../scenarios/simulation/copula.js";
import { copulaSample, spearmanOf } from "../../scenarios/simulation/copula-sample.js";
import type { ColumnStore } from "../column-store.js";
import { columnOf } from "../column-store.js";
import type { FileColumns } from "./file-columns.js";
import { inOrder, scenariosOfFile } from "./file-columns.js";

/** A number from all the values of each row. It settles ties without regard to where a row stands or how large a value is. */
function rowHashes({ columns, count }: FileColumns): Uint32Array {
  const hashes = new Uint32Array(count);
  for (const [, column] of [...columns].sort(([a], [b]) => a - b)) {
    const words = new Uint32Array(wholeColumn(columnOf(column), count).buffer);
    for (let i = 0; i < words.length; i++) {
      const mixed = Math.imul(hashes[i >> 1] ^ words[i], 0x9e3779b1);
      hashes[i >> 1] = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
    }
  }
  return hashes;
}

/**
 * Puts the rows of each file in the order of its variable in a sample of the copula, by the file's total loss (Iman and
 * Conover, 1982). Rows stay whole, so no figure of one file alone changes. Undefined if there is a fault.
 */
export function joinByCopula(
  model: Model,
  join: Join,
  files: readonly FileColumns[],
  store: ColumnStore,
  checker: Checker,
): { files: FileColumns[]; dependence: FileDependence } | undefined {
  const { count } = files[0];
  const labels = files.map(({ label }) => label);
  if (files.length !== join.correlation.length)
    refuse(
      "--scenarios",
      `the model's join has a row for each of ${join.correlation.length} files. Give as many, in the order of its list.`,
    );
  for (const { label, count: own } of files)
    if (own !== count)
      refuse(
        label,
        `it has ${counted(own, "scenario")}, but ${labels[0]} has ${count}. join only reorders rows, so every file needs as many.`,
      );
  const copula = copulaOf(labels, join, JOIN_CORRELATION, checker);
  if (!copula) return undefined;
  const sample = copulaSample(copula, join, count);
  const ordered = files.map((file, i) => {
    const losses =
      totalLoss(model, scenariosOfFile(file)) ??
      refuse(
        file.label,
        "join orders a file by the losses of its balance sheets, and this one holds none. Put its columns in the file that they were drawn with.",
      );
    const [from, to] = [ascendingOrder(losses, rowHashes(file)), ascendingOrder(sample[i])];
    const rows = new Uint32Array(count);
    const ranks = middleRanks(losses);
    // The sample has served, and its room takes the ranks that were reached.
    for (let rank = 0; rank < count; rank++) {
      rows[to[rank]] = from[rank];
      sample[i][to[rank]] = ranks[from[rank]];
    }
    return { ...inOrder(file, rows, store, "as joined"), ids: undefined };
  });
  const { seed, df = null } = join;
  return {
    files: ordered,
    dependence: {
      files: labels,
      join: { type: df === null ? "gaussian" : "t", df, seed },
      wanted: spearmanOf(copula, join.df),
      reached: correlations(sample),
      scenarios: count,
    },
  };
}
