import { type Context, createContext, type JSX } from "preact";
import { useContext, useLayoutEffect } from "preact/hooks";
import * as z from "zod/mini";
import { counted } from "../model/faults.js";
import type { MovementResult } from "../movement/results.js";
import { SECTIONS, SectionBody } from "../report/page/sections.js";
import { useAnswer } from "./client.js";
import { Downloads, type Offer } from "./downloads.js";
import { useKept } from "./kept.js";
import { RenameChoices } from "./renames.js";
import type { ViewProps } from "./views.js";

/** The earlier model, where the page itself can choose one. */
export interface Earlier {
  /** The controls that choose it. */
  chooser: JSX.Element;
  /** The path of the model that is open. */
  current: string;
  /** `id` changes whenever the files behind `path` do. */
  chosen?: { path: string; id: string };
  /** Is told which files the chosen model has asked for, and which the open one has. */
  onAsked(old: readonly string[], current: readonly string[]): void;
}

/** The single file provides it. Under `serve`, only the command line names the earlier model. */
export const EarlierContext: Context<Earlier | undefined> = createContext<Earlier | undefined>(undefined);

const FILES: Offer = {
  "comparison.html": "Comparison report",
  "comparison.xlsx": "Comparison workbook",
  "comparison.json": "Comparison as JSON",
};

function about(side: Pick<MovementResult, "name" | "date"> | undefined): string {
  return [side?.name, side?.date && `valued at ${side.date}`].filter(Boolean).join(", ");
}

function Comparison({ model, question, run, old, next }: ViewProps & { old: string; next: string }): JSX.Element {
  const earlier = useContext(EarlierContext);
  const renames = useKept(`renames ${model.path} ${old}`, "tab", z.record(z.string(), z.string()), {});
  const asked = { ...question, ...(Object.keys(renames.value).length > 0 && { rename: renames.value }) };
  const { answer, failure, isCurrent } = useAnswer("compare", asked, model.revision);
  useLayoutEffect(() => answer && earlier?.onAsked(answer.files, model.files), [answer, earlier, model]);
  const movement = failure ? undefined : answer?.movement;
  const faults = failure ? [failure] : (answer?.faults.map(({ place, message }) => `${place}: ${message}`) ?? []);
  const changes = Object.keys(question.set).length;
  return (
    <div aria-busy={!isCurrent && !failure}>
      <dl class="sides">
        <div>
          <dt>From the old model</dt>
          <dd>
            <strong>{old}</strong> <span>{about(movement?.previous)}</span>
          </dd>
        </div>
        <div>
          <dt>To the new model{changes > 0 && `, with your ${counted(changes, "change")}`}</dt>
          <dd>
            <strong>{next}</strong> <span>{about(movement)}</span>
          </dd>
        </div>
      </dl>
      <RenameChoices movement={movement} renames={renames.value} onChange={(chosen) => renames.update(() => chosen)} />
      <div class={isCurrent || failure ? undefined : "stale"}>
        {faults.length > 0 ? (
          <div class="fault" role="alert">
            The two cannot be compared until this is mended:
            <ul>
              {faults.map((fault) => (
                <li>{fault}</li>
              ))}
            </ul>
          </div>
        ) : movement ? (
          <>
            <Downloads files={FILES} question={asked} />
            <SectionBody name="movement" run={run} result={movement} />
          </>
        ) : (
          <p class="note">Working…</p>
        )}
      </div>
    </div>
  );
}

/** Why the figures moved from an earlier model to the open one with the page's changes, as `compare` shows it. */
export function CompareView(props: ViewProps): JSX.Element {
  const earlier = useContext(EarlierContext);
  const { compared } = props.model;
  const [old, next] = earlier ? [earlier.chosen?.path, earlier.current] : [compared?.old, compared?.next];
  return (
    <section class="compare">
      <h2>{SECTIONS.movement.title}</h2>
      {earlier?.chooser}
      {old !== undefined && next !== undefined ? (
        <Comparison key={earlier?.chosen?.id} {...props} old={old} next={next} />
      ) : (
        !earlier && (
          <p>
            To compare this model with an earlier one, start the workbench again, as in{" "}
            <kbd>groupcap serve NEW --previous OLD</kbd>.
          </p>
        )
      )}
    </section>
  );
}
