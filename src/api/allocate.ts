import {
  type AllocationRequest,
  allocateOnce,
  allocationResult,
  coalitionsFor,
  partsFor,
  topOf,
} from "../allocation/allocate.js";
import { chooseMainFactor } from "../allocation/main-factor/choose.js";
import { PRINCIPLE_NAMES, type PrincipleName } from "../allocation/principles/names.js";
import type { Allocated, AllocationResult } from "../allocation/results.js";
import { refuseBiting } from "../engine/study.js";
import { doJobs } from "../jobs/job-list.js";
import { JobContext } from "../jobs/kinds.js";
import { refuse, shown, suggestion } from "../model/faults.js";
import { amount, choice, flag, integer } from "../model/fields.js";
import { answer } from "./answer.js";
import { runJobs, setsFor } from "./jobs.js";
import type { LoadedModel } from "./load.js";
import {
  checkOptions,
  filePath,
  type ModelSource,
  name,
  nameList,
  type OptionFields,
  type OutOption,
  QUEUE_OPTIONS,
  type QueueOptions,
  repeat,
  TAIL_OPTIONS,
  type TailOptions,
} from "./options.js";

interface SharingOptions extends TailOptions, OutOption, QueueOptions {
  /** The principles, or `["all"]`. */
  by?: readonly (PrincipleName | "all")[];
  /** The node whose capital is shared. The default is the root. */
  node?: string;
  /** The amount to share, in place of the node's own SCR. */
  capital?: number;
  /** Tests each principle against Valdez's criteria of fairness. */
  audit?: boolean;
  /** Gives means and deviations over so many independent sets of simulated scenarios. */
  repeat?: number;
}

export interface AllocateOptions extends SharingOptions {
  over?: "children" | "leaves";
  mainFactor?: string;
  /** Uses the multivariate normal closed forms instead of scenarios. */
  analytic?: boolean;
}

export interface FactorsOptions extends SharingOptions {
  decomposition?: "switch-off" | "hoeffding";
  /** 1, or 2 to add a term for each pair. */
  order?: number;
  /** Takes the factors of each `group` together. */
  groups?: boolean;
}

const SHARING_OPTIONS: OptionFields = {
  ...TAIL_OPTIONS,
  by: nameList,
  node: name,
  capital: amount,
  audit: flag,
  ...QUEUE_OPTIONS,
  out: filePath,
  repeat,
};
/** The coalitions in one job. */
const BATCH = 32;

function principlesOf(by: NonNullable<SharingOptions["by"]>): PrincipleName[] {
  const unknown = by.find((one) => one !== "all" && !PRINCIPLE_NAMES.includes(one));
  if (unknown)
    refuse(
      "--by",
      `${shown(unknown)} is not a principle.${suggestion(unknown, PRINCIPLE_NAMES, ` They are ${PRINCIPLE_NAMES.join(", ")}, or all.`)}`,
    );
  return [...new Set(by.flatMap((one) => (one === "all" ? PRINCIPLE_NAMES : [one])))];
}

async function onAllCores(loaded: LoadedModel, request: AllocationRequest): Promise<Allocated> {
  if (request.analytic) return allocateOnce(loaded.study, request);
  const parts = partsFor(loaded.study, request);
  const jobContext = new JobContext(loaded.study, { parts });
  const coalitions = coalitionsFor(parts.ids.length, request);
  const batches = Array.from({ length: Math.ceil(coalitions.length / BATCH) }, (_, i) =>
    coalitions.slice(i * BATCH, (i + 1) * BATCH),
  );
  for (const [i, risk] of (await doJobs(jobContext, "risks", batches, loaded.scanThreads)).flat().entries())
    jobContext.risks.learn(coalitions[i], risk);
  return allocateOnce(loaded.study, request, { parts, risks: jobContext.risks });
}

export async function shareOut(
  loaded: LoadedModel,
  asked: AllocationRequest,
  sets?: number,
): Promise<AllocationResult> {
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
export async function allocate(model: ModelSource, options: AllocateOptions = {}): Promise<AllocationResult> {
  const checked = checkOptions(options, {
    ...SHARING_OPTIONS,
    over: choice(["children", "leaves"]),
    mainFactor: name,
    analytic: flag,
  });
  const { node, over = "children", capital, mainFactor, analytic, audit } = checked;
  const by = principlesOf(
    checked.by ?? [
      "standalone",
      "pro-rata",
      "marginal",
      "euler",
      "covariance",
      ...(mainFactor ? (["main-factor"] as const) : []),
    ],
  );
  return answer("allocate", model, checked, (loaded) =>
    shareOut(loaded, { node, over, by, capital, mainFactor, analytic, audit }, checked.repeat),
  );
}

export const FACTOR_PRINCIPLES: PrincipleName[] = ["standalone", "marginal", "euler"];

/** Attributes a node's capital to the risk factors. The marginal value of a factor is what hedging it would save. */
export async function factors(model: ModelSource, options: FactorsOptions = {}): Promise<AllocationResult> {
  const checked = checkOptions(options, {
    ...SHARING_OPTIONS,
    decomposition: choice(["switch-off", "hoeffding"]),
    order: integer(1, 2),
    groups: flag,
  });
  const { node, capital, audit, decomposition: kind = "switch-off", order = 1, groups } = checked;
  const by = principlesOf(checked.by ?? FACTOR_PRINCIPLES);
  return answer("factors", model, checked, (loaded) =>
    shareOut(loaded, { node, over: "children", by, capital, audit, factors: { kind, order, groups } }, checked.repeat),
  );
}
