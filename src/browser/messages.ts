import type { ModelPlace } from "../workbench/open-model.js";
import type { Order, Reply } from "../workbench/protocol.js";

/** The files that the user gave to the page, by their tidy paths. */
export type GivenFiles = ReadonlyMap<string, Blob>;

/** What a worker is told first. `path` is the model's, which need not be among the files if there is a draft. */
export interface Opening extends Pick<ModelPlace, "path" | "key" | "role"> {
  files: GivenFiles;
}

/**
 * From the page to a worker, which replies to each order and each wish for the state, in their order. `lender` and
 * `borrower` are the ends of a channel through which a heavy worker gets the light one's tables.
 */
export type ToWorker =
  | { open: Opening; lender?: MessagePort }
  | { borrower: MessagePort }
  | { order: Order }
  | { state: Pick<Order, "draft"> };

/** A worker's answer is JSON, or the contents of a download. */
export type FromWorker = { reply: Reply } | { task: string; share: number } | { hasStarted: true };
