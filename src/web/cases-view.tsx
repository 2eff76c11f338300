import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Method } from "../engine/settings.js";
import { usePaper } from "../report/page/paper.js";
import { Parts, Warnings } from "../report/page/tables.js";
import { isAboutHeadline } from "../report/views/common.js";
import { casesView } from "../report/views/comparison.js";
import { flattersRatio, flatteryText } from "../whatif/flattery.js";
import type { CasesAnswer, ModelState } from "../workbench/protocol.js";
import { MovedNotice } from "./change-list.js";
import { changeWords, madeOver, movedUnder } from "./change-words.js";
import { useAnswer, useDownload } from "./client.js";
import type { Edits } from "./edits.js";
import type { SavedCase, SavedCases } from "./saved-cases.js";

interface Props {
  model: ModelState;
  method: Method;
  edits: Edits;
  cases: SavedCases;
}

function Comparison({ before, cases, refused }: CasesAnswer): JSX.Element {
  const doubts = cases.flatMap(({ id, after }) =>
    [
      ...after.warnings.filter(isAboutHeadline),
      ...(flattersRatio(after.group, before.group) ? [{ code: "flattery", message: flatteryText() }] : []),
    ].map(({ code, message }) => ({ code, message: `${id}: ${message}` })),
  );
  const [figures, ...details] = casesView({ version: before.version, warnings: [], before, cases }).parts;
  return (
    <>
      {refused.map(({ id, reason }) => (
        <p class="fault" role="alert">
          “{id}” is left out, since it does not fit the model: {reason}
        </p>
      ))}
      <Parts parts={[figures]} />
      <Warnings warnings={doubts} />
      <Parts parts={details} />
    </>
  );
}

/** The named cases beside the model as it stands, as `whatif --cases` shows them, and what each holds. */
export function CasesView({ model, method, edits, cases }: Props): JSX.Element {
  const { divisor } = usePaper().style;
  const [status, setStatus] = useState("");
  const [deleted, setDeleted] = useState<SavedCase>();
  const question = { set: {}, method, cases: cases.all.map(({ id, set }) => ({ id, set })) };
  const hasCases = cases.all.length > 0;
  const { answer, failure, isCurrent } = useAnswer("cases", hasCases ? question : undefined, model.revision);
  const download = useDownload();
  const save = (): void =>
    void download({ ...question, file: "cases.yaml" }).then(
      () => setStatus(""),
      (error: Error) => setStatus(error.message),
    );
  const remove = (one: SavedCase): void => {
    cases.remove(one.id);
    setDeleted(one);
  };
  return (
    <section aria-busy={hasCases && !isCurrent && !failure}>
      <h2>Named cases</h2>
      {hasCases ? (
        <div class={isCurrent || failure ? undefined : "stale"}>
          {answer && !failure ? <Comparison {...answer} /> : <p class="note">{failure ?? "Working…"}</p>}
        </div>
      ) : (
        <p>There are none yet. Change a rule, give the changes a name, and save them.</p>
      )}
      <ul class="cases">
        {cases.all.map((one) => (
          <li key={one.id}>
            <div>
              <strong>{one.id}</strong>
              {Object.entries(one.set).map((change) => (
                <p class="note">{changeWords(model, change, divisor)}</p>
              ))}
              <MovedNotice moved={movedUnder(model, one)} onSeen={() => cases.save(one.id, madeOver(model, one))} />
            </div>
            <button type="button" aria-label={`Open ${one.id}`} onClick={() => edits.replace(one)}>
              Open
            </button>
            <button type="button" aria-label={`Delete ${one.id}`} onClick={() => remove(one)}>
              Delete
            </button>
          </li>
        ))}
      </ul>
      <p class="toolbar">
        <button type="button" disabled={!hasCases} onClick={save}>
          Download cases
        </button>
        {deleted && !cases.all.some(({ id }) => id === deleted.id) && (
          <button type="button" onClick={() => cases.save(deleted.id, deleted)}>
            Bring back “{deleted.id}”
          </button>
        )}
        <span class="fault" role="status">
          {status}
        </span>
      </p>
      <p class="note">Only this browser keeps the cases. The file runs with groupcap whatif --cases.</p>
    </section>
  );
}
