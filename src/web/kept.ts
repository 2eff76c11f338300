import { useLayoutEffect, useState } from "preact/hooks";
import type * as z from "zod/mini";

/**
 * Where a value is kept. A `tab` has its own until it is closed. `browser` is shared by all tabs, and lasts. With
 * `both`, each tab has its own, and a new tab starts from the last that was written.
 */
type Reach = "tab" | "browser" | "both";

function storesOf(reach: Reach): Storage[] {
  return [...(reach === "browser" ? [] : [sessionStorage]), ...(reach === "tab" ? [] : [localStorage])];
}

export interface Kept<T> {
  value: T;
  /** `next` is given the newest value, however soon it follows the last. */
  update(next: (value: T) => T): void;
  /** Whether the browser would not store the value, or gave back one that cannot be read. */
  hasFailed: boolean;
}

/** State that outlasts a reload. `name` must stay the same while the component lives. */
export function useKept<T>(name: string, reach: Reach, schema: z.ZodMiniType<T>, fresh: T): Kept<T> {
  const key = `groupcap ${name}`;
  const read = (): { value: T; hasFailed: boolean } => {
    try {
      const text = storesOf(reach)
        .map((store) => store.getItem(key))
        .find((found) => found !== null);
      return { value: text ? schema.parse(JSON.parse(text)) : fresh, hasFailed: false };
    } catch {
      return { value: fresh, hasFailed: true };
    }
  };
  const [state, setState] = useState(read);
  useLayoutEffect(() => {
    const follow = (event: StorageEvent): void => {
      if (reach === "browser" && event.key === key) setState(read());
    };
    addEventListener("storage", follow);
    return () => removeEventListener("storage", follow);
  });
  const update: Kept<T>["update"] = (next) =>
    setState((before) => {
      const value = next(before.value);
      try {
        for (const store of storesOf(reach)) store.setItem(key, JSON.stringify(value));
        return { value, hasFailed: false };
      } catch {
        return { value, hasFailed: true };
      }
    });
  return { ...state, update };
}
