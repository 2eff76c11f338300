import type { Order } from "../workbench/protocol.js";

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
  download: "Preparing the download",
};

/** The title of the work on an order or, without one, on the model's state. */
export function titleOf(order?: Order): string {
  const { file } = (order?.asked ?? {}) as { file?: string };
  return file ? `Preparing ${file}` : order ? TITLES[order.route] : "Opening the model";
}

/** Notes a report of the engine. */
export function advance(work: Work | undefined, task: string, share: number): void {
  if (work) work.step = { task, share, time: performance.now() };
}
