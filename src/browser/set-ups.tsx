import type { JSX } from "preact";
import * as z from "zod/mini";
import { useKept } from "../web/kept.js";

const MOST_KEPT = 8;

const setUpSchema = z.object({ text: z.string(), time: z.number() });

/** A model as the guide made it. Its `time` tells it from the others, so each has its own draft, changes and cases. */
export type SetUp = z.output<typeof setUpSchema>;

/** The models that were made of the tables with this key, the newest first, and the way to keep another. */
export function useSetUps(key: string): [SetUp[], (text: string) => SetUp] {
  const { value, update } = useKept(`set-ups ${key}`, "browser", z.array(setUpSchema), []);
  const keep = (text: string): SetUp => {
    const made = { text, time: Date.now() };
    update((earlier) => [made, ...earlier].slice(0, MOST_KEPT));
    return made;
  };
  return [value, keep];
}

/** Offers to go on with a model of an earlier visit. */
export function EarlierSetUps({ all, onOpen }: { all: SetUp[]; onOpen(made: SetUp): void }): JSX.Element | null {
  if (all.length === 0) return null;
  return (
    <section class="missing" aria-label="Earlier models">
      <strong>You have made a model of these tables before.</strong> Go on with it and its edits, or make another below.
      <ul>
        {all.map((made) => (
          <li key={made.time}>
            <button type="button" onClick={() => onOpen(made)}>
              Go on with that of {new Date(made.time).toLocaleString()}
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}
