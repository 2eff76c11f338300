import type { JSX } from "preact";
import { useState } from "preact/hooks";
import * as z from "zod/mini";
import type { RunResult } from "../engine/results.js";
import type { Method } from "../engine/settings.js";
import { inert } from "../model/inert.js";
import { isTransferField, type StepField } from "../model/rule-fields.js";
import { Methods } from "../report/page/methods.js";
import { PaperContext, paperFor } from "../report/page/paper.js";
import { SECTIONS } from "../report/page/sections.js";
import { Tiles, Warnings } from "../report/page/tables.js";
import { changesSentence, whatIfTitle } from "../report/subject.js";
import { headline, isAboutHeadline, settingsLine, titleOf } from "../report/views/common.js";
import { runMagnitude } from "../report/views/run.js";
import { flattersRatio, flatteryText } from "../whatif/flattery.js";
import { draftName } from "../workbench/protocol.js";
import { boxUnit } from "./box-text.js";
import { CasesView } from "./cases-view.js";
import { ChangeList } from "./change-list.js";
import { nodeOfKey } from "./change-words.js";
import { chosenNode, firstChoice } from "./chosen-node.js";
import { CompareView } from "./compare-view.js";
import type { Edits } from "./edits.js";
import { GroupTree } from "./group-tree.js";
import { useKept } from "./kept.js";
import { NodePanel } from "./node-panel.js";
import type { SavedCases } from "./saved-cases.js";
import { SweepView } from "./sweep-view.js";
import { Toolbar } from "./toolbar.js";
import { Attribution, SectionView, type ViewProps } from "./views.js";

interface Props extends ViewProps {
  baseline: RunResult;
  edits: Edits;
  cases: SavedCases;
  /** Further controls for the toolbar. */
  tools: JSX.Element;
  onMethod(method: Method): void;
}

/** The page once there are figures: the headline, the chosen view, and the chosen node. */
export function Board({ model, question, run, baseline, edits, cases, tools, onMethod }: Props): JSX.Element {
  const keptTab = useKept(`view ${model.path}`, "tab", z.string(), "Group");
  const [first] = useState(() => firstChoice(baseline));
  const wanted = useKept(`node ${model.path}`, "tab", z.string(), first);
  const [sweep, setSweep] = useState<{ id: string; field?: StepField }>();
  const select = (id: string): void => wanted.update(() => id);
  const tabs = ["Group", "Attribution", ...model.topics.map((name) => SECTIONS[name].tab), "Compare", "Cases"];
  const tab = tabs.includes(keptTab.value) ? keptTab.value : "Group";
  const section = model.topics.find((name) => SECTIONS[name].tab === tab);
  const plain = paperFor(document, runMagnitude(baseline), baseline);
  const { divisor } = plain.style;
  const shownIn = boxUnit(baseline.currency, baseline.unit, divisor).name;
  const paper = { ...plain, unit: shownIn || plain.unit };
  const before = baseline.nodes.find(({ id }) => id === wanted.value) ?? baseline.nodes[0];
  const chosen = chosenNode(before, model, question, run, divisor);
  const isReplaced = chosen.rule.schedule && isTransferField(sweep?.field ?? "");
  const swept = sweep?.id === before.id && !isReplaced ? sweep.field : undefined;
  const props = { model, question, run };
  const named = titleOf(model.hasDraft ? { ...run, name: draftName(run.name) } : run, "workbench");
  const title = model.changes.length > 0 ? whatIfTitle(named) : named;
  document.title = inert(title);
  return (
    <PaperContext.Provider value={paper}>
      <header>
        <div>
          <h1>{title}</h1>
          <p class="note">
            {settingsLine(run)}. {paper.style.note}
          </p>
        </div>
        <Toolbar nodes={baseline.nodes} question={question} edits={edits} onMethod={onMethod} onFind={select}>
          {tools}
        </Toolbar>
      </header>
      <div class="columns">
        <main>
          <div class="pinned">
            <Tiles figures={headline(run.group)} against={headline(baseline.group)} />
            {model.changes.length > 0 && <p class="warnings">{changesSentence(model.changes)}</p>}
            {flattersRatio(run.group, baseline.group) && (
              <p class="note" role="status">
                {flatteryText()}
              </p>
            )}
            <Warnings warnings={run.warnings.filter(isAboutHeadline)} />
            <nav aria-label="Views">
              {tabs.map((name) => (
                <button type="button" aria-pressed={name === tab} onClick={() => keptTab.update(() => name)}>
                  {name === "Cases" && cases.all.length > 0 ? `Cases (${cases.all.length})` : name}
                </button>
              ))}
            </nav>
          </div>
          {(edits.hasFailed || cases.hasFailed) && (
            <p class="fault" role="alert">
              This browser could not store or read back your changes and cases. Download the cases before you reload.
            </p>
          )}
          {swept && (
            <SweepView
              key={`${before.id}.${swept}`}
              chosen={chosen}
              field={swept}
              question={question}
              revision={model.revision}
              onClose={() => setSweep(undefined)}
            />
          )}
          <ChangeList model={model} edits={edits} cases={cases} />
          {section ? (
            <SectionView key={section} name={section} {...props} />
          ) : tab === "Attribution" ? (
            <Attribution {...props} baseline={baseline} />
          ) : tab === "Compare" ? (
            <CompareView {...props} />
          ) : tab === "Cases" ? (
            <CasesView model={model} method={question.method} edits={edits} cases={cases} />
          ) : (
            <>
              <GroupTree
                key={model.revision}
                run={run}
                selected={before.id}
                changed={new Set(Object.keys(edits.set).map(nodeOfKey))}
                onSelect={select}
              />
              <h2>The SCR attributed by three methods</h2>
              <Methods run={run} baseline={baseline} />
            </>
          )}
          <Warnings warnings={run.warnings.filter((warning) => !isAboutHeadline(warning))} />
        </main>
        <NodePanel
          key={before.id}
          chosen={chosen}
          question={question}
          revision={model.revision}
          edits={edits}
          swept={swept}
          onSweep={(field) => setSweep({ id: before.id, field })}
        />
      </div>
    </PaperContext.Provider>
  );
}
