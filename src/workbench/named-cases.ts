import type { LoadedModel } from "../api/load.js";
import { optionsOf } from "../api/provenance.js";
import type { RunResult } from "../engine/results.js";
import { allStresses } from "../engine/stresses.js";
import { yamlText } from "../io/model/write.js";
import { Diagnostics, InputError, refuse, shown } from "../model/faults.js";
import type { Model } from "../model/model.js";
import { underCase } from "../whatif/cases.js";
import { commandLine, draftFile } from "./command-line.js";
import type { Ready } from "./open-model.js";
import { type CasesAnswer, MOST_CASES, type PageCase, type Question } from "./protocol.js";

function checkNames(cases: readonly PageCase[]): void {
  if (cases.length === 0 || cases.length > MOST_CASES) refuse("request", `it must hold 1 to ${MOST_CASES} cases.`);
  const twice = cases.find(({ id }, i) => cases.findIndex((other) => other.id === id) < i);
  if (twice) refuse("request", `two cases are named ${shown(twice.id)}. Rename one.`);
}

/** The model under a case, just as `whatif --cases` makes it. */
function modelUnder(model: Model, { id, set }: PageCase): Model {
  return underCase(model, { id, written: { set } }, new Diagnostics(), () => `The case ${shown(id)}`);
}

/** The runs of the model and of each case. A case that does not fit the model is set aside, so that the others stand. */
export function comparedCases(
  { live, loaded }: Ready,
  model: Model,
  { method }: Question,
  cases: PageCase[],
): CasesAnswer {
  checkNames(cases);
  const runOf = (changed: Model): RunResult => ({
    ...live.run(changed, method).result,
    stresses: allStresses(live.studyOf(changed, method)),
  });
  const answer: CasesAnswer = { before: runOf(model), cases: [], refused: [] };
  for (const [i, one] of cases.entries()) {
    loaded.scanThreads.progress?.("Running the cases", (i + 1) / (cases.length + 1));
    try {
      answer.cases.push({ id: one.id, after: runOf(modelUnder(model, one)) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      answer.refused.push({ id: one.id, reason: error.faults.map(({ message }) => message).join(" ") });
    }
  }
  return answer;
}

/** The command that gives the page's figures, with the flags that the server was started with. */
function commandFor(loaded: LoadedModel): string {
  const file = loaded.inputFiles.hasDraft ? draftFile(String(loaded.source)) : String(loaded.source);
  return commandLine(["whatif", file, "--cases", "cases.yaml"], optionsOf(loaded));
}

/** The cases as a file for `whatif --cases`. It refuses a case that the command would refuse. */
export function casesText(loaded: LoadedModel, cases: readonly PageCase[]): string {
  checkNames(cases);
  for (const one of cases) modelUnder(loaded.study.group.model, one);
  return yamlText(
    { cases: Object.fromEntries(cases.map(({ id, set }) => [id, { set }])) },
    `Amounts are in the model's own unit, and in each node's currency. To compare these cases, ${loaded.inputFiles.hasDraft ? "download the draft that they were made on, and " : ""}run:\n ${commandFor(loaded)}`,
  );
}
