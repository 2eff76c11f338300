import type { ModelState, Routes } from "../workbench/protocol.js";

/** The model as the engine last read it, or why the engine cannot be reached. */
export interface Sighting {
  model?: ModelState;
  failure?: string;
}

/** The page's way to the engine: through a server, or to workers of its own. */
export interface Link {
  /** Calls back whenever there is something new. */
  watch(see: (sighting: Sighting) => void): void;
  /** Sends a question as JSON. Undefined if it was withdrawn, or overtaken; it rejects with the reason for a refusal. */
  ask(route: keyof Routes, body: string, signal?: AbortSignal): Promise<Response | undefined>;
  /** Puts a text in the place of the model's file or, without one, goes back to the file. */
  setDraft(text: string | undefined): Promise<void>;
}
