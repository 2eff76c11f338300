import type { ModelPlace } from "../workbench/open-model.js";
import type { Order, Reply } from "../workbench/protocol.js";
import type { SurveyOrder } from "./guide/answers.js";

/** The files that the user gave to the page, by their tidy paths. */
export type GivenFiles = ReadonlyMap<string, Blob>;

/** What a worker is told first. `path` is the model's, which need not be among the files if there is a draft. */
export interface Opening extends Pick<ModelPlace, "path" | "key" | "role"> {
  files: GivenFiles;
}

/** The old model of a comparison, and the files that it is read from. */
export interface PreviousFiles {
  path: string;
  files: GivenFiles;
}

/** From the page to a worker, which replies to each order and each wish for the state, in their order. */
export type ToWorker =
  | { open: Opening }
  | { order: Order & { previous?: PreviousFiles } }
  | { state: Pick<Order, "draft"> }
  | { survey: SurveyOrder };

/** A worker's answer is JSON, or the contents of a download. */
export type FromWorker = { reply: Reply } | { task: string; share: number };
