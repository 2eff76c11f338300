import type { ModelPlace } from "../workbench/open-model.js";
import type { Order, Reply } from "../workbench/protocol.js";
import type { SurveyOrder } from "./guide/answers.js";

/** The files that the user gave to the page, by their tidy paths. */
export type GivenFiles = ReadonlyMap<string, Blob>;

/**
 * The CRC-32 of each block of the files when it was first read, by path and number. Chromium refuses to read a file that
 * has been saved since it was given. Firefox gives its new bytes, cut to the old size, and only these show that.
 */
export type Checksums = Map<string, number>;

/** What a worker is told first. `path` is the model's, which need not be among the files if there is a draft. */
export interface Opening extends Pick<ModelPlace, "path" | "key" | "role"> {
  files: GivenFiles;
}

/** The old model of a comparison, and the files that it is read from. */
export interface PreviousFiles {
  path: string;
  files: GivenFiles;
}

/** What a worker replies to, in the order in which it comes. */
export type Asking =
  { order: Order & { previous?: PreviousFiles } } | { state: Pick<Order, "draft"> } | { survey: SurveyOrder };

/** `lender` and `borrower` are the ends of a channel through which a heavy worker gets the light one's tables. */
export type ToWorker =
  | Asking
  | { solver: Blob }
  | { checksums: Checksums }
  | { open: Opening; lender?: MessagePort }
  | { borrower: MessagePort };

/** A worker's answer is JSON, or the contents of a download. */
export type FromWorker =
  { reply: Reply } | { task: string; share: number } | { checksums: Checksums } | { hasStarted: true };
