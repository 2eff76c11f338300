import { useState } from "preact/hooks";
import * as z from "zod/mini";
import type { ChangeValue } from "../model/changes.js";
import type { ModelState } from "../workbench/protocol.js";
import { type Made, madeSchema, modelValueText, type Swap, swapped } from "./change-words.js";
import { useKept } from "./kept.js";

const NONE: Made = { set: {}, over: {} };
const MOST_UNDOS = 100;
const historySchema = z.array(madeSchema).check(z.minLength(1));

export interface Edits extends Made {
  /** Without a value, the field goes back to the model's. While a slider moves, its steps make one edit. */
  change(key: string, value: ChangeValue | undefined, isDone?: boolean): void;
  /** Puts other changes in the place of all, as one edit. */
  replace(made: Made): void;
  /** Follows a node that is renamed, through all their history. */
  swap(ids: Swap): void;
  undo?(): void;
  reset?(): void;
  /** Whether the browser has failed to keep them. */
  hasFailed: boolean;
}

function withEntry<T>(entries: Record<string, T>, key: string, value: T | undefined): Record<string, T> {
  const { [key]: _, ...others } = entries;
  return value === undefined ? others : { ...entries, [key]: value };
}

/** The changes on the page, with their history. Both outlast a reload. */
export function useEdits(model: ModelState): Edits {
  const { value: history, update, hasFailed } = useKept(`changes ${model.path}`, "both", historySchema, [NONE]);
  const [draft, setDraft] = useState<Made>();
  const made = draft ?? history[history.length - 1];
  const edit = (next: (last: Made) => Made): void => {
    setDraft(undefined);
    update((before) => {
      const last = before[before.length - 1];
      return JSON.stringify(next(last)) === JSON.stringify(last) ? before : [...before.slice(-MOST_UNDOS), next(last)];
    });
  };
  return {
    ...made,
    hasFailed,
    change(key, value, isDone = true) {
      const changed = ({ set, over }: Made): Made => ({
        set: withEntry(set, key, value as Made["set"][string] | undefined),
        over: withEntry(over, key, value === undefined ? undefined : modelValueText(model, key)),
      });
      if (isDone) edit(changed);
      else setDraft(changed(made));
    },
    replace: ({ set, over }) => edit(() => ({ set, over })),
    swap: (ids) => update((before) => before.map((one) => swapped(one, ids))),
    undo: history.length > 1 ? () => update((before) => before.slice(0, Math.max(before.length - 1, 1))) : undefined,
    reset: Object.keys(made.set).length > 0 ? () => edit(() => NONE) : undefined,
  };
}
