import { headingOf, type Study } from "../engine/study.js";
import { Diagnostics, listed } from "../model/faults.js";
import { deviation, mean, total } from "../numerics/statistics.js";
import { type AllocationRequest, topOf } from "./allocate.js";
import { warnOfDecomposition } from "./factors/terms.js";
import { PRINCIPLES } from "./principles/table.js";
import type { Allocated, AllocationResult } from "./results.js";

/** The first value's shape, with a statistic of the sets' numbers in place of each number; null if any set has none. */
function across<T>(values: readonly T[], statistic: (numbers: number[]) => number): T {
  const [first] = values;
  if (values.some((value) => value === null)) return null as T;
  if (typeof first === "number") return statistic(values as unknown as number[]) as T;
  if (Array.isArray(first))
    return first.map((_, i) =>
      across(
        values.map((value) => (value as unknown[])[i]),
        statistic,
      ),
    ) as T;
  return typeof first !== "object"
    ? first
    : (Object.fromEntries(
        Object.keys(first as object).map((key) => [
          key,
          across(
            values.map((value) => value[key as keyof T]),
            statistic,
          ),
        ]),
      ) as T);
}

function averaged(sets: readonly Allocated[]): Allocated {
  const { parts, ...figures } = across(
    sets.map(({ capital, diversification, parts, mainFactor }) => ({ capital, diversification, parts, mainFactor })),
    mean,
  );
  return {
    ...sets[0],
    ...figures,
    ...("eulerFallbacks" in sets[0] ? { eulerFallbacks: total(sets.map((set) => set.eulerFallbacks ?? 0)) } : {}),
    reasons: Object.assign({}, ...sets.map(({ reasons }) => reasons)),
    parts: parts.map((part, i) => ({
      ...part,
      deviations: across(
        sets.map((set) => set.parts[i].allocations),
        deviation,
      ),
    })),
  };
}

/** The result of one set, or the means and deviations of several. The audit is that of the first. */
export function allocationResult(
  study: Study,
  request: AllocationRequest,
  sets: readonly Allocated[],
): AllocationResult {
  const top = topOf(study, request);
  const { id, currency } = study.group.model.nodes[top];
  const { warnings: _, ...allocated } = sets.length > 1 ? averaged(sets) : sets[0];
  const diagnostics = new Diagnostics();
  // One set in many may warn by chance. Where a quarter do, the first speaks for all.
  const raised = sets.flatMap(({ warnings }) => warnings);
  for (const code of new Set(raised.map((warning) => warning.code))) {
    const alike = raised.filter((warning) => warning.code === code);
    if (4 * alike.length >= sets.length) diagnostics.warn(code, alike[0].message);
  }
  for (const [name, reason] of Object.entries(allocated.reasons))
    diagnostics.warn("no-answer", `${name} has no answer here: ${reason}.`);
  if (allocated.eulerFallbacks)
    diagnostics.warn(
      "parts-bend",
      `local-linear gives Euler's allocation${request.capital === undefined ? "" : ", scaled to the capital"}${sets.length > 1 ? `, in ${allocated.eulerFallbacks} of ${sets.length} sets` : ""}: no straight line fits near the capital, since the parts bend there or the totals are tied. More scenarios allow a narrower band.`,
    );
  const unscaled = request.capital === undefined ? [] : request.by.filter((name) => PRINCIPLES[name].ignoresCapital);
  if (unscaled.length > 0)
    diagnostics.warn("capital-unused", `By definition, --capital does not change ${listed(unscaled)}.`);
  if (request.mainFactor && !request.by.includes("main-factor"))
    diagnostics.warn("main-factor-unused", "--main-factor does nothing without --by main-factor.");
  if (request.factors) warnOfDecomposition(study, request.factors, diagnostics);
  const heading = headingOf(study, diagnostics);
  return {
    ...heading,
    warnings: heading.warnings.filter(({ code }) => code !== "sobol-errors"),
    currency: currency ?? null,
    node: id,
    over: request.factors ? "factors" : request.over,
    principles: request.by,
    analytic: request.analytic ?? false,
    ...(request.factors ? { decomposition: request.factors.kind, order: request.factors.order } : {}),
    repeat:
      sets.length > 1 ? { sets: sets.length, capitalDeviation: deviation(sets.map(({ capital }) => capital)) } : null,
    ...allocated,
  };
}
