import * as z from "zod/mini";
import type { ModelState } from "../workbench/protocol.js";
import { type Made, madeSchema, type Swap, swapped } from "./change-words.js";
import { useKept } from "./kept.js";

export interface SavedCase extends Made {
  id: string;
}

export interface SavedCases {
  all: SavedCase[];
  /** A case of the same name is replaced. */
  save(id: string, made: Made): void;
  remove(id: string): void;
  /** Follows a node that is renamed. */
  swap(ids: Swap): void;
  /** Whether the browser has failed to keep them. */
  hasFailed: boolean;
}

const casesSchema = z.array(z.extend(madeSchema, { id: z.string() }));

/** The model's named cases, which the browser keeps and all its tabs share. */
export function useSavedCases({ path }: ModelState): SavedCases {
  const { value, update, hasFailed } = useKept<SavedCase[]>(`cases ${path}`, "browser", casesSchema, []);
  return {
    all: value,
    hasFailed,
    save: (id, { set, over }) =>
      update((cases) => {
        const position = cases.findIndex((one) => one.id === id);
        return cases.toSpliced(position < 0 ? cases.length : position, 1, { id, set, over });
      }),
    swap: (ids) => update((cases) => cases.map((one) => swapped(one, ids))),
    remove: (id) => update((cases) => cases.filter((one) => one.id !== id)),
  };
}
