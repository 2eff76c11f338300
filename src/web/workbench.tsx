import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import * as z from "zod/mini";
import { METHODS } from "../engine/settings.js";
import type { ModelState } from "../workbench/protocol.js";
import { Board } from "./board.js";
import { LinkContext, useAnswer, useModel } from "./client.js";
import { useDraft } from "./editor/draft.js";
import { DownloadModel, DraftBar } from "./editor/draft-bar.js";
import { Editor } from "./editor/editor.js";
import { useEdits } from "./edits.js";
import { useKept } from "./kept.js";
import type { Link } from "./link.js";
import { useSavedCases } from "./saved-cases.js";

interface Props {
  link: Link;
  /** Opens on the editor, and not on the figures. */
  startsInEditor?: boolean;
}

function Faults({ faults, onEdit }: { faults: readonly string[]; onEdit?(): void }): JSX.Element | null {
  return faults.length === 0 ? null : (
    <div class="faults" role="alert">
      <strong>The figures below are out of date until this is mended:</strong>{" "}
      {onEdit && (
        <button type="button" id="mend-model" onClick={onEdit}>
          Mend it in the editor
        </button>
      )}
      <ul>
        {[...new Set(faults.flatMap((fault) => fault.split("\n")))].map((fault) => (
          <li>{fault}</li>
        ))}
      </ul>
    </div>
  );
}

/** Ctrl+Z and Ctrl+Y, outside the boxes, which have their own. */
function useUndoKeys({ undo, redo }: { undo?(): void; redo?(): void }): void {
  // Not useEffect, which waits for a frame: a key pressed before then would meet the handler of the last render.
  useLayoutEffect(() => {
    document.onkeydown = (event) => {
      if (
        !["z", "y"].includes(event.key) ||
        !(event.ctrlKey || event.metaKey) ||
        (event.target as Element).matches("[type=text], [type=search], textarea")
      )
        return;
      event.preventDefault();
      (event.key === "z" ? undo : redo)?.();
    };
    return () => {
      document.onkeydown = null;
    };
  });
}

/** Whether the editor is open. When it closes, the focus goes to the button that opens it. */
function useEditing({ path }: ModelState, startsOpen = false): [boolean, (isOpen: boolean) => void] {
  const kept = useKept(`editing ${path}`, "tab", z.boolean(), false);
  const [asked, setAsked] = useState<boolean>();
  useLayoutEffect(() => {
    if (asked === false) document.querySelector<HTMLElement>("#mend-model, #edit-model")?.focus();
  }, [asked]);
  const set = (isOpen: boolean): void => {
    setAsked(isOpen);
    kept.update(() => isOpen);
  };
  return [asked ?? (startsOpen || kept.value), set];
}

function ModelPage({
  model,
  failure,
  startsInEditor,
}: {
  model: ModelState;
  failure?: string;
  startsInEditor?: boolean;
}): JSX.Element {
  const edits = useEdits(model);
  const cases = useSavedCases(model);
  const [isEditing, setEditing] = useEditing(model, startsInEditor);
  const draft = useDraft(model, isEditing, (ids) => {
    edits.swap(ids);
    cases.swap(ids);
  });
  const { value: method, update } = useKept(`method ${model.path}`, "tab", z.enum(METHODS), model.method);
  const question = { set: edits.set, method };
  const isSound = model.faults.length === 0 && !draft.isPending;
  const isChanged = edits.reset !== undefined;
  const baseline = useAnswer("run", isSound ? { set: {}, method } : undefined, model.revision);
  const changed = useAnswer("run", isSound && isChanged ? question : undefined, model.revision);
  useUndoKeys(isEditing ? draft : edits);
  const failures = [failure ?? draft.failure, baseline.failure ?? changed.failure].filter((one) => one !== undefined);
  const faults = [
    ...(draft.isPending ? [] : model.faults).map(({ place, message }) => `${place}: ${message}`),
    ...failures,
  ];
  const run = (isChanged && changed.answer) || baseline.answer;
  const isCurrent = baseline.isCurrent && (!isChanged || changed.isCurrent);
  const edit = (): void => setEditing(true);
  const discard = (): void => {
    draft.discard();
    // Undo is there, should it have been a slip.
    edit();
  };
  const bar = <DraftBar model={model} draft={draft} isEditing={isEditing} onDiscard={discard} />;
  if (isEditing)
    return (
      <>
        {bar}
        <Editor {...{ model, draft, edits, question, run, isCurrent, failures }} onClose={() => setEditing(false)} />
      </>
    );
  return (
    <>
      {bar}
      <Faults faults={faults} onEdit={model.faults.length > 0 ? edit : undefined} />
      <div id="board" class={faults.length > 0 || draft.isPending ? "outdated" : undefined} aria-busy={!isCurrent}>
        {run && baseline.answer ? (
          <Board
            {...{ model, question, run, edits, cases }}
            baseline={baseline.answer}
            tools={
              <>
                <DownloadModel model={model} draft={draft} question={question} label="Model" />
                <button type="button" id="edit-model" class="leading" onClick={edit}>
                  Edit model
                </button>
              </>
            }
            onMethod={(chosen) => update(() => chosen)}
          />
        ) : (
          <p class="note">{faults.length > 0 ? "There are no figures yet." : "Reading the model…"}</p>
        )}
      </div>
    </>
  );
}

function LinkedPage({ link, startsInEditor }: Props): JSX.Element {
  const { model, failure } = useModel(link);
  if (model)
    return (
      <LinkContext.Provider value={link}>
        <ModelPage model={model} failure={failure} startsInEditor={startsInEditor} />
      </LinkContext.Provider>
    );
  return (
    <>
      <Faults faults={failure ? [failure] : []} />
      <p id="board" class="note">
        Reading the model…
      </p>
    </>
  );
}

/** The whole page. Another link starts it afresh, since nothing that one engine said holds for the next. */
export function Workbench(props: Props): JSX.Element {
  const key = useMemo(() => Symbol(), [props.link]);
  return <LinkedPage key={key} {...props} />;
}
