import { finishAlone, type Passing } from "../engine/pass.js";
import { nodeNamed, type Study } from "../engine/study.js";
import { Diagnostics } from "../model/faults.js";
import { total } from "../numerics/statistics.js";
import { audit, auditedCoalitions } from "./audit.js";
import { type Coalition, distinctCoalitions, everyone } from "./coalitions.js";
import { warnOfRareParts, warnOfSharedTail } from "./doubts.js";
import { type Decomposition, factorParts } from "./factors/terms.js";
import { mainFactorAnswer } from "./main-factor/choose.js";
import { normalPortfolio } from "./normal.js";
import { type Over, type Parts, partsOf } from "./parts.js";
import { coverage } from "./passes/coverage.js";
import { type SurveyOptions, samplePortfolio, survey } from "./passes/survey.js";
import { type Answer, type FullPortfolio, NoAnswer } from "./portfolio.js";
import { betasOf } from "./principles/moments.js";
import type { ByPrinciple, PrincipleName } from "./principles/names.js";
import { PRINCIPLES } from "./principles/table.js";
import type { Allocated, PartFigures } from "./results.js";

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

/** That node's loss, cut as the request asks: by risk factor, by child or by leaf. */
function partsFor(study: Study, request: AllocationRequest): Parts {
  const top = topOf(study, request);
  return request.factors ? factorParts(study, top, request.factors) : partsOf(study.group, top, request.over);
}

/** The coalitions that a request will need, in the order in which they are best worked out. */
function coalitionsFor(size: number, request: AllocationRequest): Coalition[] {
  return distinctCoalitions([
    ...everyone(size).map((part) => [part]),
    ...request.by.flatMap((name) => PRINCIPLES[name].needs?.(size) ?? []),
    ...(request.audit ? auditedCoalitions(size) : []),
  ]);
}

type Answers = ReadonlyMap<PrincipleName, Answer | NoAnswer>;

function answersTo({ by }: AllocationRequest, portfolio: FullPortfolio): Answers {
  return new Map(by.map((name) => [name, PRINCIPLES[name].allocate(portfolio)]));
}

function answeredIn(answers: Answers): Answer[] {
  return [...answers.values()].filter((answer): answer is Answer => !(answer instanceof NoAnswer));
}

/** For each part, what each principle with an answer gives it. */
function amountsIn(answers: Answers, { ids }: FullPortfolio): number[][] {
  return ids.map((_, part) => answeredIn(answers).map(({ values }) => values[part]));
}

function partFigures(portfolio: FullPortfolio, answers: Answers, confidences: readonly number[][]): PartFigures[] {
  const { noise } = portfolio;
  const betas = betasOf(portfolio);
  const answered = answeredIn(answers);
  return portfolio.ids.map((id, part) => {
    const [mean, deviation, standalone] = [portfolio.means[part], portfolio.deviations[part], portfolio.risk([part])];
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
      confidence: each((_, answer) => confidences[part][answered.indexOf(answer)]),
    };
  });
}

/** `confidences` go with the amounts of `amountsIn`. */
function figuresOf(
  request: AllocationRequest,
  portfolio: FullPortfolio,
  answers: Answers,
  confidences: readonly number[][],
  mainFactor?: string,
): Omit<Allocated, "warnings"> {
  const parts = partFigures(portfolio, answers, confidences);
  const kalberer = answers.get("main-factor");
  const line = answers.get("local-linear");
  return {
    capital: portfolio.capital,
    diversification: total(parts.map(({ standalone }) => standalone)) - portfolio.capital,
    parts,
    reasons: Object.fromEntries(
      [...answers].flatMap(([name, answer]) => (answer instanceof NoAnswer ? [[name, answer.reason]] : [])),
    ),
    mainFactor:
      !kalberer || kalberer instanceof NoAnswer
        ? null
        : { id: mainFactor ?? null, capital: kalberer.capital ?? portfolio.capital },
    ...(line ? { eulerFallbacks: !(line instanceof NoAnswer) && line.fellBack ? 1 : 0 } : {}),
    ...(request.audit
      ? {
          audit: Object.fromEntries(
            [...answers].flatMap(([name, answer]) =>
              answer instanceof NoAnswer ? [] : [[name, audit(portfolio, PRINCIPLES[name], answer)]],
            ),
          ),
        }
      : {}),
  };
}

/** Allocates on the study's own scenarios, by passes that the caller makes. */
export function* allocationSteps(
  study: Study,
  request: AllocationRequest,
  options: SurveyOptions = {},
): Passing<Allocated> {
  const top = topOf(study, request);
  if (request.analytic) {
    const portfolio = normalPortfolio(study, top, request.over, request.capital);
    const answers = answersTo(request, portfolio);
    const confidences = amountsIn(answers, portfolio).map((amounts, part) => portfolio.confidenceOf(part, amounts));
    return { warnings: [], ...figuresOf(request, portfolio, answers, confidences) };
  }
  const parts = partsFor(study, request);
  const readsBand = request.by.some((name) => FROM_THE_BAND.includes(name));
  const coalitions = coalitionsFor(parts.ids.length, request);
  const surveyed = yield* survey(study, parts, { coalitions, readsBand, holds: request.audit }, options);
  const diagnostics = new Diagnostics();
  warnOfSharedTail(study, surveyed, diagnostics);
  if (readsBand) warnOfRareParts(study, surveyed, diagnostics);
  let main: ReturnType<typeof mainFactorAnswer> | undefined;
  const portfolio = samplePortfolio(study, surveyed, request.capital, () => {
    main ??= mainFactorAnswer(study, top, request, portfolio.capital);
    return main.answer;
  });
  const answers = answersTo(request, portfolio);
  const confidences = yield* coverage(study, surveyed.parts, amountsIn(answers, portfolio), portfolio.noise);
  return { warnings: diagnostics.warnings, ...figuresOf(request, portfolio, answers, confidences, main?.factor) };
}

/** The same, on this thread alone. */
export function allocateOnce(study: Study, request: AllocationRequest, options?: SurveyOptions): Allocated {
  return finishAlone(allocationSteps(study, request, options));
}
