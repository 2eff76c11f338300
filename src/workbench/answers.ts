import * as z from "zod/mini";
import type { SectionSource } from "../api/command.js";
import { SECTION_SOURCES } from "../api/commands/all.js";
import { RENAME_OPTION } from "../api/commands/compare.js";
import type { LoadedModel } from "../api/load.js";
import { provenanceOf } from "../api/provenance.js";
import { sectionResult, sectionsIn } from "../api/report-sections.js";
import { fullRun } from "../api/run.js";
import { METHODS } from "../engine/settings.js";
import { allStresses } from "../engine/stresses.js";
import { nodeNamed } from "../engine/study.js";
import { rulesText } from "../io/model/write.js";
import { Diagnostics, refuse } from "../model/faults.js";
import { choice, flag, positive, section, text } from "../model/fields.js";
import type { Model } from "../model/model.js";
import { changesSchema } from "../model/schema.js";
import { Checker } from "../model/validate.js";
import { type Histogram, histogramOf } from "../numerics/histogram.js";
import type { SectionName } from "../report/report.js";
import { applyChanges } from "../scenarios/apply-changes.js";
import { sweepPoints } from "../whatif/sweep.js";
import { casesText, comparedCases } from "./named-cases.js";
import type { Ready } from "./open-model.js";
import { draftName, FILES, isResultFile, type Question, type Routes } from "./protocol.js";
import { comparison, RESULT_CONTENTS } from "./result-files.js";

const SWEEP_POINTS = 25;
const MOST_CHANGES = 2000;
const casesSchema = z.array(section({ id: text, set: changesSchema }, {}));
const renameSchema = z.optional(RENAME_OPTION.schema);

type Asked<K extends keyof Routes> = Question & Routes[K]["ask"];

/** The loaded model as if the command line had been given the page's changes and method. */
function asLoaded({ loaded, live }: Ready, model: Model, { set, method }: Question): LoadedModel {
  return {
    ...loaded,
    study: live.studyOf(model, method),
    options: { ...loaded.options, method, set: { ...loaded.options.set, ...set } },
  };
}

/** The same, without options that nobody would type, since a result's files repeat them. */
function asTyped(ready: Ready, model: Model, question: Question): LoadedModel {
  const loaded = asLoaded(ready, model, question);
  const { method, set = {}, ...others } = loaded.options;
  const isTyped = method !== "smoothed" || ready.loaded.options.method !== undefined;
  return { ...loaded, options: { ...others, ...(Object.keys(set).length > 0 && { set }), ...(isTyped && { method }) } };
}

/** The routes that need a model without faults. `OpenModel` answers the other. */
type FigureRoute = Exclude<keyof Routes, "text">;

const ANSWERS: {
  [K in FigureRoute]: {
    fields: z.core.$ZodLooseShape;
    answer(ready: Ready, model: Model, asked: Asked<K>): Promise<Routes[K]["answer"]> | Routes[K]["answer"];
  };
} = {
  run: {
    fields: { stresses: z.optional(flag) },
    answer: ({ live }, model, { method, stresses }) => ({
      ...live.run(model, method).result,
      stresses: stresses ? allStresses(live.studyOf(model, method)) : [],
    }),
  },
  node: {
    fields: { id: text },
    answer({ live }, model, { id }) {
      const { group } = live.studyOf(model);
      let histogram: Histogram | undefined;
      live.eachNav(group, [nodeNamed(group, id, "request")], (node, navs) => {
        histogram = histogramOf(navs, [group.nodes[node].base.nav]);
      });
      return histogram as Histogram;
    },
  },
  sweep: {
    fields: { field: text, to: positive },
    answer: ({ live, loaded }, model, { field, to, method }) => ({
      field,
      points: sweepPoints(model, { [field]: { from: 0, to, points: SWEEP_POINTS } }).map((set, i) => {
        loaded.scanThreads.progress?.("Sweeping", i / SWEEP_POINTS);
        return { set, group: live.figures(applyChanges(model, set, "request"), method) };
      }),
    }),
  },
  topic: {
    fields: { name: text },
    async answer(ready, model, asked) {
      const names = sectionsIn(model, SECTION_SOURCES);
      if (!names.includes(asked.name)) refuse("request", `the model's topics are ${names.join(", ")}.`);
      const source = SECTION_SOURCES[asked.name] as SectionSource<SectionName>;
      return { name: asked.name, topic: await sectionResult(source, asLoaded(ready, model, asked)) };
    },
  },
  cases: {
    fields: { cases: casesSchema },
    answer: (ready, model, asked) => comparedCases(ready, model, asked, asked.cases),
  },
  compare: {
    fields: { rename: renameSchema },
    answer: (ready, model, asked) =>
      comparison(asTyped(ready, model, asked), { previous: ready.previous, rename: asked.rename }),
  },
  download: {
    fields: { file: choice(FILES), cases: z.optional(casesSchema), rename: renameSchema },
    async answer(ready, model, asked) {
      const { hasDraft } = ready.loaded.inputFiles;
      if (asked.file === "rules.yaml") return rulesText(model, hasDraft);
      const named = hasDraft ? { ...model, name: draftName(model.name) } : model;
      if (isResultFile(asked.file))
        return RESULT_CONTENTS[asked.file](asTyped(ready, named, asked), {
          previous: ready.previous,
          rename: asked.rename,
        });
      const loaded = asLoaded(ready, named, asked);
      if (asked.file === "cases.yaml") return casesText(loaded, asked.cases ?? []);
      const { runDocuments } = await import("../api/run-report.js");
      const documents = await runDocuments(loaded, (await fullRun(loaded)).result, SECTION_SOURCES);
      const { html, xlsx } = documents(provenanceOf(loaded, "run"));
      return asked.file === "report.html" ? html : xlsx();
    },
  },
};

const QUESTIONS = { ...ANSWERS, text: { fields: { ofDraft: z.optional(flag) } } };

export const ROUTES = Object.keys(QUESTIONS) as (keyof Routes)[];

/** The body of a request as its route takes it, or else an `InputError`. */
export function checkQuestion<K extends keyof Routes>(route: K, body: unknown): Asked<K> {
  const diagnostics = new Diagnostics();
  const asked = new Checker(diagnostics, () => "request", body, "the request").parse(
    section({ set: changesSchema, method: choice(METHODS), ...QUESTIONS[route].fields }, { lane: text }),
  ) as Asked<K> | undefined;
  if (Object.keys(asked?.set ?? {}).length > MOST_CHANGES)
    diagnostics.fault(
      "request",
      `it holds more than ${MOST_CHANGES} changes. Download the rules, and go on from those.`,
    );
  diagnostics.stopIfFaulty();
  return asked as Asked<K>;
}

/** The answer for the model under the page's changes. */
export async function answerQuestion<K extends FigureRoute>(
  ready: Ready,
  route: K,
  asked: Asked<K>,
): Promise<Routes[K]["answer"]> {
  const answer = await ANSWERS[route].answer(
    ready,
    applyChanges(ready.live.study.group.model, asked.set, "Your change"),
    asked,
  );
  ready.loaded.inputFiles.checkUnchanged();
  return answer;
}
