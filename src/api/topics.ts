import { distributionOf } from "../engine/distribution.js";
import { headlineOf } from "../engine/headline.js";
import type { RunResult } from "../engine/results.js";
import type { Scan, Scanner } from "../engine/scan.js";
import { InputError } from "../model/faults.js";
import { keysOf } from "../model/fields.js";
import type { Model } from "../model/model.js";
import type { Report, SectionName, SectionResults, WithheldSection } from "../report/report.js";
import { solvencyStatement } from "../solvency/statement.js";
import { rankedLimits } from "../whatif/limits.js";
import { waterfallOf } from "../whatif/waterfall.js";
import { FACTOR_PRINCIPLES, shareOut } from "./allocate.js";
import type { LoadedModel } from "./load.js";
import { planOf } from "./plan.js";

/** A report lists more factors than this by their groups. */
const MOST_FACTORS = 20;

const TOPICS: {
  [K in SectionName]: {
    isIn(model: Model): boolean;
    answer(loaded: LoadedModel, scanner: Scanner, scr?: number): Promise<SectionResults[K]>;
  };
} = {
  capital: {
    isIn: () => true,
    async answer({ study }, scanner, scr) {
      const scanned = await scanner(study, [study.group.root]);
      return {
        distribution: distributionOf(study, scanned),
        waterfall: await waterfallOf(study, scanner, scr ?? headlineOf(study, scanned).figures.scr),
      };
    },
  },
  limits: { isIn: () => true, answer: ({ study }, scanner) => rankedLimits(study, scanner) },
  solvency: { isIn: ({ solvency }) => solvency !== undefined, answer: async ({ study }) => solvencyStatement(study) },
  factors: {
    isIn: ({ factors, nodes }) => factors.length > 0 && nodes.some(({ sheet }) => sheet?.valuation),
    answer(loaded) {
      const { factors } = loaded.study.group.model;
      const groups = factors.length > MOST_FACTORS && factors.some(({ group }) => group);
      return shareOut(loaded, {
        over: "children",
        by: FACTOR_PRINCIPLES,
        factors: { kind: "switch-off", order: 1, groups },
      });
    },
  },
  plan: { isIn: ({ plan }) => plan !== undefined, answer: planOf },
};

export function topicsIn(model: Model): SectionName[] {
  return keysOf(TOPICS).filter((topic) => TOPICS[topic].isIn(model));
}

/** `scr` is the group's, where it is known. A topic that is refused gives its reason, and the others stand. */
export async function answerTopic<K extends SectionName>(
  loaded: LoadedModel,
  topic: K,
  scanner: Scanner = loaded.scanThreads.scan,
  scr?: number,
): Promise<SectionResults[K] | WithheldSection> {
  try {
    return await TOPICS[topic].answer(loaded, scanner, scr);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { withheld: error.faults.map(({ message }) => message).join(" ") };
  }
}

/** `scanned` is the pass for the root of the loaded study, which several topics start from. */
export async function reportOf(loaded: LoadedModel, run: RunResult, scanned: Scan): Promise<Report> {
  const scanner: Scanner = async (study, wanted) =>
    study === loaded.study && wanted.every((node) => scanned.standalone.has(node))
      ? scanned
      : loaded.scanThreads.scan(study, wanted);
  const report: Report = { run };
  for (const topic of topicsIn(loaded.study.group.model))
    Object.assign(report, { [topic]: await answerTopic(loaded, topic, scanner, run.group.scr) });
  return report;
}
