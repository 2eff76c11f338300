import type { JSX } from "preact";
import { useContext, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { RunResult } from "../../engine/results.js";
import { InputError, listed } from "../../model/faults.js";
import { inert } from "../../model/inert.js";
import { draftName, type ModelState, type Question } from "../../workbench/protocol.js";
import { LinkContext } from "../client.js";
import type { Edits } from "../edits.js";
import { askText, type Draft } from "./draft.js";
import { DownloadModel } from "./draft-bar.js";
import { type Editing, EditingContext } from "./fields.js";
import { adoptChanges } from "./model-file.js";
import { edited } from "./node-edits.js";
import { NodesView } from "./nodes-view.js";
import { nameIn, type Outline, type OutlineNode, outlineOf } from "./outline.js";
import { type PlacedFault, placedFaults } from "./placed-faults.js";
import { isSetting, SettingsView } from "./settings-view.js";
import { FaultList, Figures, PendingChanges } from "./standing.js";
import { TextView } from "./text-view.js";

const VIEWS = ["Nodes", "Settings", "Text"] as const;

interface Props {
  model: ModelState;
  draft: Draft;
  edits: Edits;
  question: Question;
  run?: RunResult;
  /** Whether `run` is that of the text as it stands. */
  isCurrent: boolean;
  failures: readonly string[];
  onClose(): void;
}

/** A node is known by its id while rows come and go, and by its position when a rename is undone. */
function nodeFor({ nodes, byId, rows }: Outline, { id, position }: Partial<OutlineNode>): OutlineNode | undefined {
  const there = nodes[position ?? -1];
  return there?.id === id ? (there ?? rows[0]) : (byId.get(id as string) ?? there ?? rows[0]);
}

/** Until the engine has read a new text, the last faults stay where they are, unless the nodes have moved under them. */
function useFaults(model: ModelState, outline: Outline | undefined, isPending: boolean): PlacedFault[] {
  const ids = JSON.stringify(outline?.nodes.map(({ id }) => id));
  const last = useRef({ ids, faults: [] as PlacedFault[] });
  if (!isPending) last.current = { ids, faults: placedFaults(model, outline) };
  return last.current.ids === ids ? last.current.faults : [];
}

/** Why a model has no fields, where parts of it lie in other files. */
function Elsewhere({ outline, draft }: { outline: Outline; draft: Draft }): JSX.Element {
  const link = useContext(LinkContext);
  const [fault, setFault] = useState<string>();
  const copyIn = async (): Promise<void> => {
    const text = await askText(link, true);
    if (text && text !== draft.text) draft.commit(text);
    else setFault("They cannot be copied in while they have faults. Mend those in the files, and open them again.");
  };
  return (
    <div class="warnings">
      Parts of the model lie in {listed(outline.elsewhere.flatMap(({ files }) => files))}, so only its text can be
      edited.{" "}
      <button type="button" onClick={() => copyIn().catch((error: Error) => setFault(error.message))}>
        Copy them into the draft
      </button>
      <p class="fault" role="alert">
        {fault}
      </p>
    </div>
  );
}

/** The page on which a model is built and mended. It needs the model's text only, and no figures. */
export function Editor({ model, draft, edits, question, run, isCurrent, failures, onClose }: Props): JSX.Element {
  const { text, isPending } = draft;
  const outline = useMemo(() => (text === undefined ? undefined : outlineOf(text)), [text]);
  const hasFields = outline?.elsewhere.length === 0;
  const [wantedView, setView] = useState<(typeof VIEWS)[number]>("Nodes");
  const [wantedNode, setNode] = useState<Partial<OutlineNode>>({});
  const [wantedLine, setLine] = useState<{ line: number }>();
  const [said, setSaid] = useState<{ of?: string; words: string }>();
  const [focus, setFocus] = useState({ selector: "h1" });
  const root = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => root.current?.querySelector<HTMLElement>(focus.selector)?.focus(), [focus]);
  const showRow = (): void => setFocus({ selector: "tr.selected button" });
  const faults = useFaults(model, outline, isPending);
  const view = hasFields ? wantedView : "Text";
  const apply: Editing["apply"] = (change) => {
    try {
      const { text: next, notes = [], select, swap } = edited(text as string, outline as Outline, change);
      draft.commit(next, swap);
      setSaid({ of: next, words: notes.join(" ") });
      if (select) setNode({ id: select, position: swap && wantedNode.position });
      return undefined;
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  };
  const adopt = (): void => {
    const fault = apply(adoptChanges(edits.set));
    if (fault) setSaid({ of: text, words: fault });
    else edits.reset?.();
  };
  const wayTo = ({ node, path, line }: PlacedFault): { label: string; go(): void } | undefined => {
    const way = (label: string, to: typeof view, then: () => void) => ({
      label,
      go(): void {
        setView(to);
        then();
      },
    });
    const found = hasFields ? outline.nodes[node ?? -1] : undefined;
    const toField = (): void => setFocus({ selector: ".entry [aria-invalid=true]" });
    if (found)
      return way(found.id || "Node", "Nodes", () => {
        setNode(found);
        showRow();
      });
    if (hasFields && isSetting(path)) return way("Settings", "Settings", toField);
    // The lines of a file differ from those of its text once other files are copied in.
    if (line) return way(draft.isDraft ? `Line ${line}` : "Text", "Text", () => draft.isDraft && setLine({ line }));
    return undefined;
  };
  const name = nameIn(outline?.written.name);
  const title = `${draft.isDraft ? draftName(name) : (name ?? "Model")}: editor`;
  document.title = inert(title);
  const replaced = { ...(outline?.written.set as object), ...model.options.set, ...edits.set };
  return (
    <div id="editor" ref={root}>
      <header>
        <h1 tabIndex={-1}>{title}</h1>
        <div class="toolbar">
          <button type="button" title="Ctrl+Z" disabled={!draft.undo} onClick={draft.undo}>
            Undo
          </button>
          <button type="button" title="Ctrl+Y" disabled={!draft.redo} onClick={draft.redo}>
            Redo
          </button>
          <button type="button" class="leading" onClick={onClose}>
            Show the results
          </button>
          <DownloadModel model={model} draft={draft} question={question} label="Download model" />
        </div>
      </header>
      <div class={isPending && faults.length > 0 ? "standing checking" : "standing"}>
        {faults.length + failures.length > 0 ? (
          <FaultList faults={faults} failures={failures} wayTo={wayTo} />
        ) : run && model.faults.length === 0 ? (
          <Figures run={run} isCurrent={isCurrent} />
        ) : (
          <p class="note">Reading the model…</p>
        )}
      </div>
      <PendingChanges model={model} edits={edits} onAdopt={hasFields ? adopt : undefined} />
      <nav aria-label="Parts of the model">
        {VIEWS.map((one) => (
          <button
            type="button"
            aria-pressed={one === view}
            disabled={!hasFields && one !== "Text"}
            onClick={() => {
              setView(one);
              setLine(undefined);
            }}
          >
            {one}
          </button>
        ))}
        <p class="said" role="status">
          {said?.of === text && said?.words}
        </p>
      </nav>
      {outline && !hasFields && <Elsewhere outline={outline} draft={draft} />}
      {outline && view !== "Text" ? (
        <EditingContext.Provider value={{ outline, faults, replaced, apply }}>
          {view === "Nodes" ? (
            <NodesView selected={nodeFor(outline, wantedNode)} onSelect={setNode} showRow={showRow} />
          ) : (
            <SettingsView options={model.options} />
          )}
        </EditingContext.Provider>
      ) : (
        text !== undefined && <TextView path={model.path} text={text} wanted={wantedLine} onCommit={draft.commit} />
      )}
    </div>
  );
}
