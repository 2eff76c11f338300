import type { Order } from "../workbench/protocol.js";
import type { Asking } from "./messages.js";

/** Something that the page is waiting for. */
export interface Work {
  /** What the user asked for, such as "Preparing report.html". */
  readonly title: string;
  /** As `performance.now()` gives it. */
  readonly since: number;
  /** The engine's last report: a step, the share of it that is done from 0 to 1, and when that came. */
  step?: { task: string; share: number; time: number };
  cancel(): void;
}

const TITLES: Record<Order["route"], string> = {
  run: "Calculating the figures",
  node: "Calculating the figures",
  sweep: "Calculating the sweep",
  topic: "Calculating this view",
  cases: "Comparing the cases",
  compare: "Comparing the models",
  text: "Opening the model",
  download: "Preparing the download",
};

/** What the page calls the work on a message. */
export function titleOf(message: Asking): string {
  if (!("order" in message)) return "survey" in message ? "Looking at your tables" : "Opening the model";
  const { file } = message.order.asked as { file?: string };
  return file ? `Preparing ${file}` : TITLES[message.order.route];
}

/** Notes a report of the engine. */
export function advance(work: Work | undefined, task: string, share: number): void {
  if (work) work.step = { task, share, time: performance.now() };
}
