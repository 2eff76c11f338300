import { useState } from "preact/hooks";
import type { Changes, ChangeValue } from "../model/changes.js";

export interface Edits {
  set: Changes;
  /** Without a value, the field goes back to the model's. While a slider moves, its steps make one edit. */
  change(key: string, value: ChangeValue | undefined, isDone?: boolean): void;
  undo?(): void;
  reset?(): void;
}

/** The changes on the page, with their history. */
export function useEdits(): Edits {
  const [{ history, draft }, setState] = useState<{ history: Changes[]; draft?: Changes }>({ history: [{}] });
  const set = draft ?? history[history.length - 1];
  return {
    set,
    change: (key, value, isDone = true) =>
      setState(({ history: before }) => {
        const last = before[before.length - 1];
        const next = Object.fromEntries(
          Object.entries({ ...last, [key]: value }).filter(([, kept]) => kept !== undefined),
        ) as Changes;
        if (!isDone) return { history: before, draft: next };
        return { history: JSON.stringify(next) === JSON.stringify(last) ? before : [...before, next] };
      }),
    undo:
      history.length > 1
        ? () => setState(({ history: before }) => ({ history: before.slice(0, Math.max(before.length - 1, 1)) }))
        : undefined,
    reset: Object.keys(set).length > 0 ? () => setState({ history: [...history, {}] }) : undefined,
  };
}
