import { counted, listed, shown } from "../../model/faults.js";
import { normalQuantile } from "../../numerics/normal.js";
import { correlations, middleRanks } from "../../numerics/rank-correlation.js";
import type { IdList } from "../../scenarios/ids.js";
import type { ApartSurvey } from "./findings.js";
import type { SurveyedFile } from "./one-file.js";

/** Fewer scenarios cannot show that a dependence is absent, and more are not needed. */
const LEAST_ROWS = 200;
const MOST_ROWS = 20_000;
/** How often an independent file may pass for dependent by chance. */
const CHANCE = 0.002;

function firstUnshared(ids: IdList, others: IdList): string | undefined {
  for (let row = 0; row < ids.length; row++) if (others.rowOf(ids.at(row)) === undefined) return ids.at(row);
  return undefined;
}

/** The file whose number of scenarios, and first id, most others share. */
function leadOf(files: readonly SurveyedFile[]): SurveyedFile {
  const following = ({ survey, ids }: SurveyedFile): number =>
    files.filter((other) => other.survey.count === survey.count).length * files.length +
    files.filter((other) => ids && other.ids?.rowOf(ids.at(0)) !== undefined).length;
  return files.toSorted((a, b) => following(b) - following(a))[0];
}

/** A file that numbers as many scenarios in another way goes by position, if it can be read without its ids. */
function pairWith(lead: SurveyedFile, file: SurveyedFile): void {
  const { settings, findings, count } = file.survey;
  const { layout, id } = file.source.shape;
  const cannotRun = (text: string): void =>
    void findings.push({
      topic: "file",
      text: `${text} The model cannot run until then.`,
      warning: "scenarios-differ",
    });
  if (count !== lead.survey.count) {
    cannotRun(
      `It has ${counted(count, "scenario")}, but ${lead.survey.name} has ${lead.survey.count}. Ask for as many in every file.`,
    );
    return;
  }
  const stray = file.ids && lead.ids && firstUnshared(file.ids, lead.ids);
  if (stray === undefined) return;
  const evidence = `Its ids, such as ${shown(stray)}, are not those of ${lead.survey.name}.`;
  const skip = [...(settings.skip ?? []), ...(settings.baseRow === undefined ? [] : [settings.baseRow])];
  if (layout !== "wide" || settings.count || settings.where || (skip.length > 0 && id !== 0)) {
    cannotRun(`${evidence} Give the files the same ids, or set scenarios.join.`);
    return;
  }
  Object.assign(settings, { id: "none", baseRow: undefined, skip: skip.length > 0 ? skip : undefined });
  file.ids = undefined;
  const text = `${evidence} Its rows are paired by position. Are they the same scenarios, in the same order?`;
  findings.push({ topic: "rows", text, warning: "joined-by-position" });
}

/** Entities tend to lose together, so one that gains whenever several others lose may have been read upside down. */
function doubtSign({ survey }: SurveyedFile, withOthers: readonly (number | null)[]): void {
  const clear = withOthers.flatMap((rho) => rho ?? []);
  if (clear.length < 2 || clear.some((rho) => rho > 0)) return;
  const text = `Is its sign right? As read, it gains when the others lose: the rank correlations are ${listed(clear.map((rho) => rho.toFixed(2)))}.`;
  survey.findings.push({ topic: "values", text, warning: "sign-in-doubt" });
}

/** Settles how the rows of the files are paired, and finds the entities that then show no dependence on any other. */
export function pairFiles(files: readonly SurveyedFile[]): ApartSurvey | undefined {
  const lead = leadOf(files);
  for (const file of files) if (file !== lead) pairWith(lead, file);
  const entities = files.filter(({ survey }) => survey.kind === "entity");
  const rows = Math.min(lead.survey.count, MOST_ROWS);
  if (entities.length < 2 || rows < LEAST_ROWS || entities.some(({ survey }) => survey.count !== lead.survey.count))
    return undefined;
  const measured = correlations(
    entities.map(({ ids, losses }) =>
      middleRanks(
        Float64Array.from({ length: rows }, (_, row) => losses[(lead.ids && ids?.rowOf(lead.ids.at(row))) ?? row]),
      ),
    ),
  );
  const chance = -normalQuantile(CHANCE / 2 / (entities.length - 1)) / Math.sqrt(rows);
  const clear = measured.map((row) => row.map((rho) => (Math.abs(rho ?? 0) > chance ? rho : null)));
  for (const [i, file] of entities.entries()) doubtSign(file, clear[i].toSpliced(i, 1));
  const apart = entities.filter(
    ({ survey }, i) => survey.spread > 0 && clear[i].every((rho, j) => j === i || rho === null),
  );
  if (apart.length === 0) return undefined;
  const text = `Were the scenarios of ${listed(apart.map(({ survey }) => survey.name))} drawn apart? Their rank correlation with every other file is within ${chance.toFixed(2)} of 0, as by chance. If so, the SCR is too low until scenarios.join states their dependence.`;
  const evidence = `${listed(apart.map(({ survey }) => survey.name))} may have been drawn apart: the rank correlation with every other file is within ${chance.toFixed(2)} of 0, as by chance. Pairing the rows then treats the entities as independent, which makes the SCR too low.`;
  return { correlations: clear, finding: { topic: "file", text, warning: "independent-files", evidence } };
}
