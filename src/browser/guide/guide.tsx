import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { counted } from "../../model/faults.js";
import type { WorkerLink } from "../worker-link.js";
import { type Answers, answerFor, type EntityAnswers } from "./answers.js";
import { EntityCard } from "./entity-card.js";
import { GroupQuestions } from "./group-questions.js";
import { GUIDE_STYLE } from "./style.js";
import { TableList } from "./table-list.js";
import { useSurvey } from "./use-survey.js";

export interface GuideProps {
  /** On the given files. Its model need not exist. */
  link: Pick<WorkerLink, "survey">;
  /** The paths of the tables among those files. */
  tables: readonly string[];
  /** Takes the model's YAML, whose paths start from the top of the given files. */
  onDone(text: string): void;
}

/** The set-up from tables alone: what `init` finds, with its guesses as questions. */
export function Guide({ link, tables, onDone }: GuideProps): JSX.Element {
  const [answers, setAnswers] = useState<Answers>({});
  const [isPressed, setPressed] = useState(false);
  const { found, failure, isCurrent } = useSurvey(link, tables, answers);
  const page = useRef<HTMLElement>(null);
  const onAnswers = (change: Answers): void => setAnswers((last) => ({ ...last, ...change }));
  const focusOn = (control: string): void =>
    [...(page.current?.querySelectorAll<HTMLElement>("[data-control]") ?? [])]
      .find(({ dataset }) => dataset.control === control)
      ?.focus();

  useLayoutEffect(() => page.current?.querySelector("h1")?.focus(), []);
  // A press waits for the reply to the last answer, so that the model never lacks what was typed just before.
  useEffect(() => {
    if (!isPressed || !isCurrent) return;
    setPressed(false);
    const invalid = page.current?.querySelector<HTMLElement>("[aria-invalid=true]");
    if (invalid) invalid.focus();
    else if (failure || !found) return;
    else if (found.model === undefined) focusOn(found.open[0].control);
    else onDone(found.model);
  }, [isPressed, isCurrent]);

  return (
    <main id="guide" ref={page} aria-busy={!isCurrent}>
      <style>{GUIDE_STYLE}</style>
      <h1 tabIndex={-1}>Set up a model from your tables</h1>
      <p>
        Every question starts from a guess, with its evidence. Check above all{" "}
        <span class="to-check">what is marked like this</span>. The hierarchy, holdings and rules come in the next step.
      </p>
      {failure && (
        <p class="faults" role="alert">
          The tables could not be read: {failure}
        </p>
      )}
      {!found && !failure && (
        <p class="note" role="status">
          Reading {counted(tables.length, "file")}…
        </p>
      )}
      {found && (
        <>
          <h2>Your tables</h2>
          <TableList tables={found.tables} answers={answers} onAnswers={onAnswers} />
          {found.entities.length > 0 && (
            <>
              <h2>What the numbers mean</h2>
              {found.entities.map((entity) => {
                const own = answerFor(answers.entities, entity.label) ?? {};
                const onAnswer = (change: EntityAnswers): void =>
                  onAnswers({ entities: { ...answers.entities, [entity.label]: { ...own, ...change } } });
                return (
                  <EntityCard key={entity.label} entity={entity} model={found} answers={own} onAnswer={onAnswer} />
                );
              })}
              <h2>The group</h2>
              <GroupQuestions found={found} answers={answers} onAnswers={onAnswers} />
            </>
          )}
          <footer>
            <button type="button" class="main" aria-describedby="guide-open" onClick={() => setPressed(true)}>
              Make the model
            </button>
            <div id="guide-open" role="alert">
              {found.open.map(({ text, control }) => (
                <button key={control} type="button" onClick={() => focusOn(control)}>
                  {text}
                </button>
              ))}
            </div>
            <span class="note working">Working…</span>
          </footer>
        </>
      )}
    </main>
  );
}
