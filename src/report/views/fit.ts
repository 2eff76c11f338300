import type { FitResult } from "../../api/commands/fit.js";
import { coefficientColumns } from "../../scenarios/fit/coefficients.js";
import { grid, largest, type Records, type View } from "../view.js";

/** The errors of each proxy, and its coefficients. */
export function fitView({ proxies, criterion, degree, factors }: FitResult): View {
  const [terms, ...columns] = coefficientColumns(proxies);
  const errors = proxies.map(({ id, terms, inSample, outOfSample }) => [
    id,
    terms.length,
    inSample.rootMeanSquare,
    outOfSample.points,
    outOfSample.rootMeanSquare,
    outOfSample.largest,
    outOfSample.r2,
  ]);
  return {
    title: `Polynomial proxies in ${factors.join(", ")}`,
    subtitle: `Terms up to degree ${degree}, chosen by ${criterion.toUpperCase()}, fitted to ${proxies[0].inSample.points} points`,
    magnitude: largest(proxies.map(({ outOfSample }) => outOfSample.largest)),
    parts: [
      grid(
        undefined,
        [
          ["Node", "text"],
          ["Terms", "count"],
          ["RMS error", "number", "In sample"],
          ["Points", "count", "Out of sample"],
          ["RMS error", "number", "Out of sample"],
          ["Largest", "number", "Out of sample"],
          ["R²", "percent", "Out of sample"],
        ],
        errors,
      ),
      grid(
        undefined,
        [["Term", "text"], ...proxies.map(({ id }) => [id, "number"] as const)],
        terms.map((term, i) => [term, ...columns.map((column) => column[i] || "")]),
        "--out writes these at full precision, for scenarios.proxies. A proxy holds only within the range of its points.",
      ),
    ],
  };
}

/** In the form that `scenarios.proxies` reads. */
export function fitRecords({ proxies }: FitResult): Records {
  const [terms, ...columns] = coefficientColumns(proxies);
  return terms.map((term, i) => ({ term, ...Object.fromEntries(proxies.map(({ id }, k) => [id, columns[k][i]])) }));
}
