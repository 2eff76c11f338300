import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { WorkerLink } from "./worker-link.js";
import type { Work } from "./works.js";

const LOOK_MS = 150;
/** Shorter work is not shown: it would only flicker. */
const SHOWN_AFTER_MS = 400;
/** A step that has not been heard of for so long has ended, and one without a measure has begun. */
const STALE_MS = 1000;

/** Renders again at short intervals while there is work, and once after it. */
function useLooks(link: WorkerLink): void {
  const [, setTime] = useState(0);
  useEffect(() => {
    const look = (): void => setTime(link.works.length > 0 ? performance.now() : link.halt ? -1 : 0);
    const timer = setInterval(look, LOOK_MS);
    return () => clearInterval(timer);
  }, [link]);
}

function Row({ work, onCancel }: { work: Work; onCancel(): void }): JSX.Element {
  const { title, step } = work;
  const isKnown = step !== undefined && step.share > 0 && performance.now() - step.time < STALE_MS;
  const task = step && (isKnown || step.share === 0) ? step.task : "Working";
  return (
    <div class="work">
      <strong role="status">{title}</strong>
      {isKnown ? (
        <progress key="known" aria-label={title} value={step.share} />
      ) : (
        <progress key="open" aria-label={title} />
      )}
      <button type="button" onClick={onCancel}>
        Cancel
      </button>
      <span class="note">{isKnown ? `${task}: ${Math.floor(100 * step.share)}%` : `${task}…`}</span>
    </div>
  );
}

/** What the engine is at, with a way to stop each piece. `onCancel` is called if the first reading is cancelled. */
export function Activity({ link, onCancel }: { link: WorkerLink; onCancel(): void }): JSX.Element | null {
  useLooks(link);
  const cameFrom = useRef<HTMLElement>(null);
  const again = useRef<HTMLButtonElement>(null);
  const { isOpening, halt } = link;
  useLayoutEffect(() => again.current?.focus(), [halt]);
  const works = link.works.filter(({ since }) => isOpening || performance.now() - since > SHOWN_AFTER_MS);
  /** The button goes with what it does, so the keyboard returns to where it was. */
  const leaving = (act: () => unknown) => (): void => {
    cameFrom.current?.focus({ preventScroll: true });
    act();
  };
  const cancelOpening = (): void => {
    link.close();
    onCancel();
  };
  if (works.length === 0 && !halt) return null;
  return (
    <section
      class={isOpening ? "activity opening" : "activity"}
      aria-label="Work under way"
      onFocusIn={({ relatedTarget, currentTarget }) => {
        if (relatedTarget && !currentTarget.contains(relatedTarget as Node))
          cameFrom.current = relatedTarget as HTMLElement;
      }}
    >
      {halt ? (
        <div class="work">
          <strong>The engine has stopped</strong>
          <button type="button" ref={again} onClick={leaving(() => link.resume())}>
            Start again
          </button>
          <span class="note">{halt}</span>
        </div>
      ) : (
        works.map((work) => (
          <Row
            key={isOpening ? "opening" : work}
            work={work}
            onCancel={isOpening ? cancelOpening : leaving(work.cancel)}
          />
        ))
      )}
    </section>
  );
}
