import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { RunResult } from "../engine/results.js";
import type { Method } from "../engine/settings.js";
import { inert } from "../model/inert.js";
import { Methods } from "../report/page/methods.js";
import { PaperContext, paperFor } from "../report/page/paper.js";
import { SECTIONS, SectionBody } from "../report/page/sections.js";
import { Parts, Tiles, Warnings } from "../report/page/tables.js";
import type { SectionName } from "../report/report.js";
import { changeText } from "../report/subject.js";
import { headline, isAboutHeadline, settingsLine, titleOf } from "../report/views/common.js";
import { moversPart } from "../report/views/comparison.js";
import { runMagnitude, runTables } from "../report/views/run.js";
import type { ModelState, Question } from "../server/protocol.js";
import { flattersRatio, flatteryText } from "../whatif/flattery.js";
import { useAnswer, useModel } from "./client.js";
import { type Edits, useEdits } from "./edits.js";
import { GroupTree } from "./group-tree.js";
import { NodePanel } from "./node-panel.js";
import { Toolbar } from "./toolbar.js";

/** A view that needs passes of its own waits until a slider has rested for this long. */
const REST_MS = 300;

interface ViewProps {
  model: ModelState;
  question: Question;
  run: RunResult;
}

function SectionView({ name, model, question, run }: ViewProps & { name: SectionName }): JSX.Element {
  const { answer, failure, isCurrent } = useAnswer("topic", { ...question, name }, model.revision, REST_MS);
  return (
    <section class={isCurrent ? undefined : "stale"} aria-busy={!isCurrent}>
      <h2>{SECTIONS[name].title}</h2>

      {answer && !failure ? (
        <SectionBody name={name} run={run} result={answer.topic} />
      ) : (
        <p class="note">{failure ?? "Working…"}</p>
      )}
    </section>
  );
}

function Attribution({ model, question, run, baseline }: ViewProps & { baseline: RunResult }): JSX.Element {
  const stressed = useAnswer(
    "run",
    model.hasStresses ? { ...question, stresses: true } : undefined,
    model.revision,
    REST_MS,
  );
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

/** The node whose limits bind most in the tail, since that is the one to try first. */
function firstChoice({ nodes }: RunResult): string {
  const weight = ({ limits, owners }: RunResult["nodes"][number]): number =>
    owners.length + Math.max(0, ...limits.map(({ bindingInTail }) => 10 * bindingInTail));
  return nodes.reduce((best, node) => (weight(node) > weight(best) ? node : best)).id;
}

function Board({
  model,
  question,
  run,
  baseline,
  edits,
  onMethod,
}: ViewProps & { baseline: RunResult; edits: Edits; onMethod(method: Method): void }): JSX.Element {
  const [tab, setTab] = useState<string>("Group");
  const [wanted, select] = useState(() => firstChoice(baseline));
  const position = Math.max(
    baseline.nodes.findIndex(({ id }) => id === wanted),
    0,
  );
  const before = baseline.nodes[position];
  const paper = paperFor(document, runMagnitude(baseline), baseline);
  const section = model.topics.find((name) => SECTIONS[name].tab === tab);
  const changes = Object.entries(edits.set);
  const props = { model, question, run };
  document.title = inert(titleOf(run, "workbench"));
  return (
    <PaperContext.Provider value={paper}>
      <header>
        <div>
          <h1>{titleOf(run, "workbench")}</h1>
          <p class="note">
            {settingsLine(run)}. {paper.style.note}
          </p>
        </div>
        <Toolbar nodes={baseline.nodes} question={question} edits={edits} onMethod={onMethod} onFind={select} />
      </header>
      <div class="columns">
        <main>
          <div class="pinned">
            <Tiles figures={headline(run.group)} against={headline(baseline.group)} />
            {flattersRatio(run.group, baseline.group) && (
              <p class="note" role="status">
                {flatteryText()}
              </p>
            )}
            <Warnings warnings={run.warnings.filter(isAboutHeadline)} />
            <nav aria-label="Views">
              {["Group", "Attribution", ...model.topics.map((name) => SECTIONS[name].tab)].map((name) => (
                <button type="button" aria-pressed={name === tab} onClick={() => setTab(name)}>
                  {name}
                </button>
              ))}
            </nav>
          </div>
          {section ? (
            <SectionView key={section} name={section} {...props} />
          ) : tab === "Attribution" ? (
            <Attribution {...props} baseline={baseline} />
          ) : (
            <>
              <GroupTree
                key={model.revision}
                run={run}
                selected={before.id}
                changed={new Set(changes.map(([key]) => key.slice(0, key.lastIndexOf("."))))}
                onSelect={select}
              />
              <h2>The SCR attributed by three methods</h2>
              <Methods run={run} baseline={baseline} />
            </>
          )}
          <Warnings warnings={run.warnings.filter((warning) => !isAboutHeadline(warning))} />
        </main>
        <aside aria-label="The selected node">
          <NodePanel
            key={before.id}
            node={run.nodes.find(({ id }) => id === before.id) ?? before}
            run={run}
            before={before}
            written={model.rules[position] ?? {}}
            question={question}
            revision={model.revision}
            edits={edits}
          />
          <p class="note">
            {changes.length > 0 ? `Changed: ${changes.map(changeText).join(", ")}. ` : ""}Your files are never written
            to.
          </p>
        </aside>
      </div>
    </PaperContext.Provider>
  );
}

/** The whole page. */
export function Workbench(): JSX.Element {
  const { model, failure } = useModel();
  const edits = useEdits();
  const [chosen, setMethod] = useState<Method>();
  const method = chosen ?? model?.method ?? "smoothed";
  const isSound = model?.faults.length === 0;
  const isChanged = edits.reset !== undefined;
  const baseline = useAnswer("run", isSound ? { set: {}, method } : undefined, model?.revision ?? 0);
  const changed = useAnswer("run", isSound && isChanged ? { set: edits.set, method } : undefined, model?.revision ?? 0);
  // Not useEffect, which waits for a frame: a key pressed before then would meet the handler of the last render.
  useLayoutEffect(() => {
    document.onkeydown = (event) => {
      if (
        event.key !== "z" ||
        !(event.ctrlKey || event.metaKey) ||
        (event.target as Element).matches("[type=text], [type=search]")
      )
        return;
      event.preventDefault();
      edits.undo?.();
    };
  });
  const faults = [
    failure,
    ...(model?.faults ?? []).map(({ place, message }) => `${place}: ${message}`),
    baseline.failure ?? changed.failure,
  ].filter((fault) => fault !== undefined);
  const run = (isChanged && changed.answer) || baseline.answer;
  return (
    <>
      {faults.length > 0 && (
        <div class="faults" role="alert">
          <strong>The figures below are out of date until this is mended:</strong>
          <ul>
            {[...new Set(faults.flatMap((fault) => fault.split("\n")))].map((fault) => (
              <li>{fault}</li>
            ))}
          </ul>
        </div>
      )}
      <div
        id="board"
        class={faults.length > 0 ? "outdated" : undefined}
        aria-busy={!baseline.isCurrent || (isChanged && !changed.isCurrent)}
      >
        {model && run && baseline.answer ? (
          <Board
            model={model}
            question={{ set: edits.set, method }}
            run={run}
            baseline={baseline.answer}
            edits={edits}
            onMethod={setMethod}
          />
        ) : (
          <p class="note">Reading the model…</p>
        )}
      </div>
    </>
  );
}
