import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import * as z from "zod/mini";
import { METHODS } from "../engine/settings.js";
import type { ModelState } from "../workbench/protocol.js";
import { Board } from "./board.js";
import { LinkContext, useAnswer, useModel } from "./client.js";
import { useEdits } from "./edits.js";
import { useKept } from "./kept.js";
import type { Link } from "./link.js";

function Faults({ faults }: { faults: readonly string[] }): JSX.Element | null {
  return faults.length === 0 ? null : (
    <div class="faults" role="alert">
      <strong>The figures below are out of date until this is mended:</strong>
      <ul>
        {[...new Set(faults.flatMap((fault) => fault.split("\n")))].map((fault) => (
          <li>{fault}</li>
        ))}
      </ul>
    </div>
  );
}

function ModelPage({ model, failure }: { model: ModelState; failure?: string }): JSX.Element {
  const edits = useEdits(model);
  const { value: method, update } = useKept(`method ${model.path}`, "tab", z.enum(METHODS), model.method);
  const isSound = model.faults.length === 0;
  const isChanged = edits.reset !== undefined;
  const baseline = useAnswer("run", isSound ? { set: {}, method } : undefined, model.revision);
  const changed = useAnswer("run", isSound && isChanged ? { set: edits.set, method } : undefined, model.revision);
  // Not useEffect, which waits for a frame: a key pressed before then would meet the handler of the last render.
  useLayoutEffect(() => {
    document.onkeydown = (event) => {
      if (
        event.key !== "z" ||
        !(event.ctrlKey || event.metaKey) ||
        (event.target as Element).matches("[type=text], [type=search], textarea")
      )
        return;
      event.preventDefault();
      edits.undo?.();
    };
  });
  const faults = [
    failure,
    ...model.faults.map(({ place, message }) => `${place}: ${message}`),
    baseline.failure ?? changed.failure,
  ].filter((fault) => fault !== undefined);
  const run = (isChanged && changed.answer) || baseline.answer;
  return (
    <>
      <Faults faults={faults} />
      <div
        id="board"
        class={faults.length > 0 ? "outdated" : undefined}
        aria-busy={!baseline.isCurrent || (isChanged && !changed.isCurrent)}
      >
        {run && baseline.answer ? (
          <Board
            model={model}
            question={{ set: edits.set, method }}
            run={run}
            baseline={baseline.answer}
            edits={edits}
            onMethod={(chosen) => update(() => chosen)}
          />
        ) : (
          <p class="note">Reading the model…</p>
        )}
      </div>
    </>
  );
}

/** The whole page. */
export function Workbench({ link }: { link: Link }): JSX.Element {
  const { model, failure } = useModel(link);
  if (model)
    return (
      <LinkContext.Provider value={link}>
        <ModelPage model={model} failure={failure} />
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
