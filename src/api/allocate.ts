import { type AllocationRequest, allocationSteps, topOf } from "../allocation/allocate.js";
import { chooseMainFactor } from "../allocation/main-factor/choose.js";
import { PRINCIPLE_NAMES, type PrincipleName } from "../allocation/principles/names.js";
import type { Allocated, AllocationResult } from "../allocation/results.js";
import { allocationResult } from "../allocation/sets.js";
import { finishOn } from "../engine/pass.js";
import { refuseBiting } from "../engine/study.js";
import { refuse, shown, suggestion } from "../model/faults.js";
import { answer } from "./answer.js";
import type { CommandContext } from "./command.js";
import type { AllocateOptions, SharingOptions } from "./commands/allocate.js";
import type { FactorsOptions } from "./commands/factors.js";
import { runJobs, setsFor } from "./jobs.js";
import type { LoadedModel } from "./load.js";
import type { ModelSource } from "./options.js";

function principlesOf(by: NonNullable<SharingOptions["by"]>): PrincipleName[] {
  const unknown = by.find((one) => one !== "all" && !PRINCIPLE_NAMES.includes(one));
  if (unknown)
    refuse(
      "--by",
      `${shown(unknown)} is not a principle.${suggestion(unknown, PRINCIPLE_NAMES, ` They are ${PRINCIPLE_NAMES.join(", ")}, or all.`)}`,
    );
  return [...new Set(by.flatMap((one) => (one === "all" ? PRINCIPLE_NAMES : [one])))];
}

function onAllCores({ study, scanThreads }: LoadedModel, request: AllocationRequest): Promise<Allocated> {
  const onBlock = (share: number): void => scanThreads.progress?.("Aggregating", share);
  return finishOn(scanThreads.pass, allocationSteps(study, request, { onBlock }));
}

async function shareOut(loaded: LoadedModel, asked: AllocationRequest, sets?: number): Promise<AllocationResult> {
  const { study } = loaded;
  refuseBiting(study, asked.factors ? "factors" : "allocate");
  if (sets && asked.analytic)
    refuse("--repeat", "the closed forms have no sampling error to measure. Leave out --repeat or --analytic.");
  const top = topOf(study, asked);
  const request =
    asked.by.includes("main-factor") && !asked.analytic
      ? { ...asked, mainFactor: chooseMainFactor(study, top, asked) }
      : asked;
  if (!sets) return allocationResult(study, request, [await onAllCores(loaded, request)]);
  return allocationResult(
    study,
    request,
    await runJobs(
      loaded,
      "allocation",
      setsFor(loaded, sets).map((set) => ({ request: { ...request, audit: request.audit && set === 0 }, set })),
    ),
  );
}

/** Shares a node's capital among its children or its leaves, by several principles side by side. */
export function computeAllocate(
  context: CommandContext<AllocationResult>,
  options: AllocateOptions,
  model: ModelSource,
): Promise<AllocationResult> {
  const { node, over = "children", capital, mainFactor, analytic, audit } = options;
  const by = principlesOf(
    options.by ?? [
      "standalone",
      "pro-rata",
      "marginal",
      "euler",
      "covariance",
      ...(mainFactor ? (["main-factor"] as const) : []),
    ],
  );
  return answer(context, model, options, (loaded) =>
    shareOut(loaded, { node, over, by, capital, mainFactor, analytic, audit }, options.repeat),
  );
}

const FACTOR_PRINCIPLES: PrincipleName[] = ["standalone", "marginal", "euler"];

/** Attributes a node's capital to the risk factors. The marginal value of a factor is what hedging it would save. */
export function computeFactors(
  context: CommandContext<AllocationResult>,
  options: FactorsOptions,
  model: ModelSource,
): Promise<AllocationResult> {
  const { node, capital, audit, decomposition: kind = "switch-off", order = 1, groups } = options;
  const by = principlesOf(options.by ?? FACTOR_PRINCIPLES);
  return answer(context, model, options, (loaded) =>
    shareOut(loaded, { node, over: "children", by, capital, audit, factors: { kind, order, groups } }, options.repeat),
  );
}

/** A report lists more factors than this by their groups. */
const MOST_FACTORS = 20;

/** The risk factors as a report shows them. */
export function factorsSection(loaded: LoadedModel): Promise<AllocationResult> {
  const { factors } = loaded.study.group.model;
  const groups = factors.length > MOST_FACTORS && factors.some(({ group }) => group);
  return shareOut(loaded, {
    over: "children",
    by: FACTOR_PRINCIPLES,
    factors: { kind: "switch-off", order: 1, groups },
  });
}
