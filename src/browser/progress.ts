import type { Progress } from "../io/host.js";

/** The least time between two reports on one task. */
const PAUSE_MS = 100;

/** Passes on a new task at once, and otherwise no more reports than a bar can show. */
export function throttled(report: Progress, now: () => number = () => performance.now()): Progress {
  let last = { task: "", time: -Infinity };
  return (task, share) => {
    const time = now();
    if (task === last.task && time - last.time < PAUSE_MS) return;
    last = { task, time };
    report(task, share);
  };
}
