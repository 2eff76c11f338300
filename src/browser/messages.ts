import type { ModelPlace } from "../workbench/open-model.js";
import type { Order, Reply } from "../workbench/protocol.js";

/** The files that the user gave to the page, by their tidy paths. */
export type GivenFiles = ReadonlyMap<string, Blob>;

/** What a worker is told first. `path` is the model's, which need not be among the files if there is a draft. */
export interface Opening extends Pick<ModelPlace, "path" | "key" | "role"> {
  files: GivenFiles;
}

/** What a worker replies to, in the order in which it comes. */
export type Asking = { order: Order } | { state: Pick<Order, "draft"> };

/** `lender` and `borrower` are the ends of a channel through which a heavy worker gets the light one's tables. */
export type ToWorker = Asking | { solver: Blob } | { open: Opening; lender?: MessagePort } | { borrower: MessagePort };

/** A worker's answer is JSON, or the contents of a download. */
export type FromWorker = { reply: Reply } | { task: string; share: number } | { hasStarted: true };
