import type { Finding, LeafColumn } from "../../../io/survey/findings.js";
import { askForNavs } from "../../../io/survey/one-file.js";
import { yearsOf } from "../../../io/survey/rows.js";
import type { Values } from "../../../model/model.js";
import { mean, totalOf } from "../../../numerics/statistics.js";
import { tailCount } from "../../../numerics/tail-count.js";
import { answerFor, type EntityAnswers } from "../answers.js";
import type { FoundColumn, FoundEntity, Outcome, Remark } from "../found.js";
import type { TableHierarchy } from "./hierarchy.js";
import type { ReadFile } from "./scenarios.js";

/** A finding as the guide shows it. */
export function remarkOf({ text, warning }: Finding): Remark {
  return { text, isDoubt: warning !== undefined };
}

/** Under changes and losses, a base case of 0 says nothing of today's NAV. */
const hasBase = ({ base }: LeafColumn, values: Values): boolean =>
  base !== undefined && (base !== 0 || values === "nav");

/** Gives a file the sign and the NAVs that the user chose, and returns what `init` guessed for the sign. */
export function setValues(file: ReadFile, answers: EntityAnswers, hierarchy?: TableHierarchy): FoundEntity["guess"] {
  const { survey } = file;
  const guessed = survey.settings.values as Values;
  const judged = survey.findings.find(({ topic }) => topic === "values");
  const { values = guessed, navs } = answers;
  if ((values === "loss") !== (guessed === "loss")) file.losses = file.losses.map((loss) => -loss);
  survey.settings.values = values;
  for (const leaf of survey.leaves) if (!hasBase(leaf, values)) leaf.nav = answerFor(navs, leaf.heading);
  const isStated = (leaf: LeafColumn): boolean =>
    !["base case", "mean", "zero"].includes(navUnder(values, leaf, 1, hierarchy).navFrom);
  const unstated = survey.leaves.filter((leaf) => !isStated(leaf));
  survey.findings = [
    ...survey.findings.filter((finding) => finding.topic !== "nav" && (finding !== judged || !answers.values)),
    ...(unstated.length > 0 ? askForNavs(values, unstated) : []),
  ];
  return { values: guessed, evidence: judged?.evidence ?? "", isSure: judged?.warning === undefined };
}

function navUnder(
  values: Values,
  leaf: LeafColumn,
  scale: number,
  hierarchy?: TableHierarchy,
): Pick<FoundColumn, "nav" | "navFrom"> {
  const node = hierarchy?.nodeOf(leaf);
  const guess = values === "nav" ? Number(leaf.mean.toPrecision(6)) : 0;
  if (hierarchy && !node) return { nav: hasBase(leaf, values) ? (leaf.base as number) : guess, navFrom: "unused" };
  if (typeof node?.nav === "number") return { nav: node.nav / scale, navFrom: "hierarchy" };
  if (hasBase(leaf, values)) return { nav: leaf.base as number, navFrom: "base case" };
  if (leaf.nav !== undefined) return { nav: leaf.nav, navFrom: "user" };
  return { nav: guess, navFrom: values === "nav" ? "mean" : "zero" };
}

function outcomeUnder(values: Values, sums: Float64Array, nav: number, confidence: number): Outcome {
  const { rank } = tailCount(sums.length, confidence);
  const [low, high, centre] = [sums[rank - 1], sums[sums.length - rank], mean(sums)];
  if (values === "loss") return { nav, worst: high, best: low, mean: centre };
  const from = values === "nav" ? nav : 0;
  return { nav, worst: from - low, best: from - high, mean: from - centre };
}

function navRemarks(columns: readonly FoundColumn[], findings: readonly Finding[]): Remark[] {
  const has = (from: FoundColumn["navFrom"]): boolean => columns.some(({ navFrom }) => navFrom === from);
  return [
    has("mean") &&
      "The table has no base case, so the mean stands in for today's NAV. Type the real one: own funds and the SCR both move with it.",
    has("zero") &&
      "The table does not give today's NAV. With 0, own funds are too low, and the SCR is right only while there are no rules.",
    findings.some(({ warning }) => warning === "navs-from-base") &&
      "The base case is read as today's NAV, although the scenarios are not NAVs. If it holds expected amounts, remove that row from the file.",
  ].flatMap((text) => (text ? [{ text, isDoubt: true }] : []));
}

/** An entity as the guide shows it, once its survey is settled. `multiple` is the model's. */
export function entityOf(
  { survey, label, sums, source }: ReadFile,
  guess: FoundEntity["guess"],
  { multiple, confidence, hierarchy }: { multiple?: number; confidence: number; hierarchy?: TableHierarchy },
): FoundEntity {
  const { name, count, leaves, findings, settings, unit } = survey;
  const { scale = 1, values = guess.values } = settings;
  const outcome = (reading: Values): Outcome =>
    outcomeUnder(
      reading,
      sums,
      totalOf(leaves, (leaf) => navUnder(reading, leaf, scale, hierarchy).nav),
      confidence,
    );
  const columns = leaves.map((leaf) => {
    const { heading, mean, spread, currency = unit.currency } = leaf;
    return { heading, mean, spread, currency, ...navUnder(values, leaf, scale, hierarchy) };
  });
  const about = (...topics: Finding["topic"][]): Finding[] => findings.filter(({ topic }) => topics.includes(topic));
  return {
    ...{ label, name, count, columns, values, guess, scale, years: settings.count, currency: unit.currency },
    lastYear: settings.count && yearsOf(source.shape).last,
    multiple: multiple && Number((multiple * scale).toPrecision(1)),
    outcomes: { nav: outcome("nav"), change: outcome("change"), loss: outcome("loss") },
    remarks: {
      values: about("values")
        .filter(({ evidence }) => evidence === undefined)
        .map(remarkOf),
      unit: about("scale", "currency")
        .map((finding) => remarkOf({ ...finding, text: finding.evidence ?? finding.text }))
        .filter(({ text }) => text),
      nav: navRemarks(columns, findings),
      other: about("file", "rows", "columns")
        .filter(({ warning }) => warning !== "files-stacked")
        .map(remarkOf),
    },
  };
}
