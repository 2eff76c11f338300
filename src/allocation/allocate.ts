import { headingOf, headlineWeights, nodeNamed, type Study } from "../engine/study.js";
import { Diagnostics, listed } from "../model/faults.js";
import { deviation, mean, total } from "../numerics/statistics.js";
import { audit, auditedCoalitions } from "./audit.js";
import { type Coalition, CoalitionRisks, distinctCoalitions, everyone } from "./coalitions.js";
import { warnOfRareParts, warnOfSharedTail } from "./doubts.js";
import { type Decomposition, factorParts, warnOfDecomposition } from "./factors/terms.js";
import { mainFactorAnswer } from "./main-factor/choose.js";
import { normalPortfolio } from "./normal.js";
import { type Over, type Parts, partsOf } from "./parts.js";
import { type Answer, type FullPortfolio, NoAnswer, samplePortfolio } from "./portfolio.js";
import { betasOf } from "./principles/moments.js";
import type { ByPrinciple, PrincipleName } from "./principles/names.js";
import { PRINCIPLES } from "./principles/table.js";
import type { Allocated, AllocationResult, PartFigures } from "./results.js";

/** The principles that read a part's share from the scenarios near the quantile. */
const FROM_THE_BAND: readonly PrincipleName[] = ["euler", "local-linear"];
/** A return on less capital than this part of the loss's deviation is a division by nearly nothing. */
const LEAST_CAPITAL = 0.01;

/** One question about allocation. It is plain data, so it can be sent with a job. */
export interface AllocationRequest {
  node?: string;
  over: Over;
  by: PrincipleName[];
  capital?: number;
  mainFactor?: string;
  analytic?: boolean;
  audit?: boolean;
  /** Cuts the loss by risk factor instead of by node. */
  factors?: Decomposition;
}

/** The position of the node whose capital is shared: the one that the request names, or else the root. */
export function topOf({ group }: Study, { node }: AllocationRequest): number {
  return node === undefined ? group.root : nodeNamed(group, node, "--node");
}

/** That node's loss in every scenario, cut as the request asks: by risk factor, by child or by leaf. */
export function partsFor(study: Study, request: AllocationRequest): Parts {
  const top = topOf(study, request);
  return request.factors
    ? factorParts(study, top, request.factors)
    : partsOf(study.group, study.scenarios, top, request.over);
}

/** The coalitions that a request will need, in the order in which they are best worked out. */
export function coalitionsFor(size: number, request: AllocationRequest): Coalition[] {
  return distinctCoalitions([
    ...everyone(size).map((part) => [part]),
    ...request.by.flatMap((name) => PRINCIPLES[name].needs?.(size) ?? []),
    ...(request.audit ? auditedCoalitions(size) : []),
  ]);
}

function partFigures(portfolio: FullPortfolio, answers: ReadonlyMap<PrincipleName, Answer | NoAnswer>): PartFigures[] {
  const { noise } = portfolio;
  const betas = betasOf(portfolio);
  const answered = [...answers.values()].filter((answer): answer is Answer => !(answer instanceof NoAnswer));
  return portfolio.ids.map((id, part) => {
    const [mean, deviation, standalone] = [portfolio.means[part], portfolio.deviations[part], portfolio.risk([part])];
    const confidences = portfolio.confidenceOf(
      part,
      answered.map(({ values }) => values[part]),
    );
    const each = (figure: (value: number, answer: Answer) => number | null): ByPrinciple<number | null> =>
      Object.fromEntries(
        [...answers].map(([name, answer]) => [
          name,
          answer instanceof NoAnswer ? null : figure(answer.values[part] + 0, answer),
        ]),
      );
    return {
      id,
      mean,
      deviation,
      standalone,
      beta: betas?.[part] ?? null,
      allocations: each((value) => value),
      ...(answered.some(({ standardErrors }) => standardErrors)
        ? { standardErrors: each((_, { standardErrors }) => standardErrors?.[part] ?? null) }
        : {}),
      diversification: each((value) => standalone - value),
      rorac: each((value) => (value > Math.max(noise, LEAST_CAPITAL * deviation) ? -mean / value : null)),
      priceOfRisk: each((value) => (deviation > noise ? (value - mean) / deviation : null)),
      confidence: each((_, answer) => confidences[answered.indexOf(answer)]),
    };
  });
}

/** Allocates on the study's own scenarios. `prepared` holds parts whose coalitions have been worked out already. */
export function allocateOnce(
  study: Study,
  request: AllocationRequest,
  prepared?: { parts: Parts; risks: CoalitionRisks },
): Allocated {
  const top = topOf(study, request);
  let main: ReturnType<typeof mainFactorAnswer> | undefined;
  const diagnostics = new Diagnostics();
  const fromSample = (parts: Parts): FullPortfolio => {
    warnOfSharedTail(study, top, parts, diagnostics);
    if (request.by.some((name) => FROM_THE_BAND.includes(name)))
      warnOfRareParts(study, top, parts, request.factors !== undefined, diagnostics);
    const weights = headlineWeights(study);
    const portfolio = samplePortfolio(
      parts,
      prepared?.risks ?? new CoalitionRisks(parts, weights),
      { measure: study.settings.measure, tail: study.estimators.tail, weights },
      request.capital,
      () => {
        main ??= mainFactorAnswer(study, top, request, portfolio.capital);
        return main.answer;
      },
    );
    return portfolio;
  };
  const portfolio = request.analytic
    ? normalPortfolio(study, top, request.over, request.capital)
    : fromSample(prepared?.parts ?? partsFor(study, request));
  const answers = new Map(request.by.map((name) => [name, PRINCIPLES[name].allocate(portfolio)]));
  const parts = partFigures(portfolio, answers);
  const kalberer = answers.get("main-factor");
  const line = answers.get("local-linear");
  return {
    warnings: diagnostics.warnings,
    capital: portfolio.capital,
    diversification: total(parts.map(({ standalone }) => standalone)) - portfolio.capital,
    parts,
    reasons: Object.fromEntries(
      [...answers].flatMap(([name, answer]) => (answer instanceof NoAnswer ? [[name, answer.reason]] : [])),
    ),
    mainFactor:
      !kalberer || kalberer instanceof NoAnswer
        ? null
        : { id: main?.factor ?? null, capital: kalberer.capital ?? portfolio.capital },
    ...(line ? { eulerFallbacks: !(line instanceof NoAnswer) && line.fellBack ? 1 : 0 } : {}),
    ...(request.audit
      ? {
          audit: Object.fromEntries(
            [...answers].flatMap(([name, answer]) =>
              answer instanceof NoAnswer ? [] : [[name, audit(portfolio, PRINCIPLES[name].allocate, answer)]],
            ),
          ),
        }
      : {}),
  };
}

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
