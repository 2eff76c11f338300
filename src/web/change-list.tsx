import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { text } from "../model/fields.js";
import { usePaper } from "../report/page/paper.js";
import { MOST_CASES, type ModelState } from "../workbench/protocol.js";
import { changeWords, madeOver, movedUnder } from "./change-words.js";
import type { Edits } from "./edits.js";
import type { SavedCases } from "./saved-cases.js";

interface Props {
  model: ModelState;
  edits: Edits;
  cases: SavedCases;
}

/** What has moved in the model under some changes, until the user has seen it. */
export function MovedNotice({ moved, onSeen }: { moved: string[]; onSeen(): void }): JSX.Element | null {
  return moved.length === 0 ? null : (
    <p class="warnings moved" role="status">
      {moved.join(" ")}{" "}
      <button type="button" onClick={onSeen}>
        Keep my values
      </button>
    </p>
  );
}

function SaveCase({ edits, cases }: Props): JSX.Element {
  const [name, setName] = useState("");
  const [fault, setFault] = useState<string>();
  const read = text.safeParse(name);
  const isTaken = cases.all.some(({ id }) => id === read.data);
  const saved = cases.all.find(({ set }) => JSON.stringify(set) === JSON.stringify(edits.set));
  const save = (event: Event): void => {
    event.preventDefault();
    if (!read.success) setFault(name.trim() ? `The name ${read.error.issues[0].message}` : "Give the case a name.");
    else if (!isTaken && cases.all.length >= MOST_CASES)
      setFault(`The page keeps ${MOST_CASES} cases at most. Download them, and delete some.`);
    else {
      cases.save(read.data, edits);
      setName("");
      setFault(undefined);
    }
  };
  return (
    <form onSubmit={save}>
      <input
        type="text"
        aria-label="Name of the case"
        placeholder="Name of the case"
        maxLength={100}
        value={name}
        onInput={({ currentTarget }) => setName(currentTarget.value)}
      />
      <button type="submit">{isTaken ? "Replace case" : "Save case"}</button>
      <span class={fault ? "fault" : "note"} role="status">
        {fault ?? (saved && `Saved as “${saved.id}”.`)}
      </span>
    </form>
  );
}

/** Each change, with its amounts over `divisor`, and a button that takes it back. */
export function Changes({ model, edits, divisor }: Pick<Props, "model" | "edits"> & { divisor: number }): JSX.Element {
  return (
    <ul>
      {Object.entries(edits.set).map((change) => (
        <li key={change[0]}>
          {changeWords(model, change, divisor)}
          <button
            type="button"
            title="Take back"
            aria-label={`Take back ${change[0]}`}
            onClick={() => edits.change(change[0], undefined)}
          >
            ×
          </button>
        </li>
      ))}
    </ul>
  );
}

/** The changes that the figures include, each to be taken back, and all to be saved under a name. */
export function ChangeList(props: Props): JSX.Element | null {
  const { model, edits } = props;
  const { divisor } = usePaper().style;
  const changes = Object.entries(edits.set);
  return changes.length === 0 ? null : (
    <section class="changes" aria-label="Your changes">
      <Changes model={model} edits={edits} divisor={divisor} />
      <MovedNotice moved={movedUnder(model, edits)} onSeen={() => edits.replace(madeOver(model, edits))} />
      <SaveCase {...props} />
    </section>
  );
}
