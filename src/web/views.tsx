import type { JSX } from "preact";
import type { RunResult } from "../engine/results.js";
import { Methods } from "../report/page/methods.js";
import { SECTIONS, SectionBody } from "../report/page/sections.js";
import { Parts } from "../report/page/tables.js";
import type { SectionName } from "../report/report.js";
import { moversPart } from "../report/views/comparison.js";
import { runTables } from "../report/views/run.js";
import type { ModelState, Question } from "../workbench/protocol.js";
import { useAnswer } from "./client.js";
import { Downloads, SECTION_FILES } from "./downloads.js";

export interface ViewProps {
  model: ModelState;
  question: Question;
  run: RunResult;
}

/** A section of the report, under the page's changes. */
export function SectionView({ name, model, question, run }: ViewProps & { name: SectionName }): JSX.Element {
  const { answer, failure, isCurrent } = useAnswer("topic", { ...question, name }, model.revision);
  const files = SECTION_FILES[name];
  return (
    <section class={isCurrent || failure ? undefined : "stale"} aria-busy={!isCurrent && !failure}>
      <h2>{SECTIONS[name].title}</h2>
      {files && answer && !failure && !("withheld" in answer.topic) && <Downloads files={files} question={question} />}
      {answer && !failure ? (
        <SectionBody name={name} run={run} result={answer.topic} />
      ) : (
        <p class="note">{failure ?? "Working…"}</p>
      )}
    </section>
  );
}

/** The SCR by node, and what the changes have moved. */
export function Attribution({ model, question, run, baseline }: ViewProps & { baseline: RunResult }): JSX.Element {
  const stressed = useAnswer("run", model.hasStresses ? { ...question, stresses: true } : undefined, model.revision);
  return (
    <section>
      <h2>The SCR attributed by three methods</h2>
      <Methods run={run} baseline={baseline} />
      <Parts
        parts={[
          ...(run === baseline ? [] : [moversPart(baseline, run)]),
          ...runTables((stressed.isCurrent && stressed.answer) || run),
        ]}
      />
    </section>
  );
}
