import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { StepField } from "../model/rule-fields.js";
import { SweepChart } from "../report/page/sweep.js";
import type { Question } from "../workbench/protocol.js";
import { nameOf } from "./change-words.js";
import { type ChosenNode, sliderEnd, without } from "./chosen-node.js";
import { useAnswer } from "./client.js";
import { FieldName } from "./rule-field.js";

/** In pixels. The two plots stand side by side, and shrink with the page. */
const PLOT_WIDTH = 400;

interface Props {
  chosen: ChosenNode;
  field: StepField;
  question: Question;
  revision: number;
  onClose(): void;
}

/** The group's figures over the range of a field. It stands under the headline, so the node's panel does not move. */
export function SweepView({ chosen, field, question, revision, onClose }: Props): JSX.Element {
  const key = `${chosen.node.id}.${field}`;
  // A sweep replaces its own field, so it is not asked for again when that changes.
  const asked = { ...without(question, chosen, [field]), field: key, to: sliderEnd(chosen, field) };
  const { answer, failure, isCurrent } = useAnswer("sweep", asked, revision);
  const frame = useRef<HTMLElement>(null);
  useEffect(() => void frame.current?.scrollIntoView({ block: "nearest" }), []);
  return (
    <section ref={frame} class="sweep" aria-busy={!isCurrent && !failure}>
      <h3>
        <span>
          {nameOf(chosen.node)}: <FieldName field={field} />
        </span>
        <button type="button" onClick={onClose}>
          Close
        </button>
      </h3>
      {answer && !failure ? (
        <div class={isCurrent ? undefined : "stale"}>
          <SweepChart
            field={key}
            points={answer.points}
            at={chosen.rule[field] <= asked.to ? chosen.rule[field] : undefined}
            width={PLOT_WIDTH}
            unitOfField={chosen.unit.name || undefined}
          />
        </div>
      ) : (
        <p class="note">{failure ?? "Sweeping…"}</p>
      )}
    </section>
  );
}
