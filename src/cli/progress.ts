import type { Progress } from "../io/host.js";
import { inert, shortened } from "../report/terminal-text.js";

const QUIET_MS = 500;

/** A bar on standard error that appears only on a terminal, and only once work has gone on for a while. */
export async function progressBar(): Promise<{ update?: Progress; stop(): void }> {
  if (!process.stderr.isTTY) return { stop: () => {} };
  const { SingleBar } = (await import("cli-progress")).default;
  const bar = new SingleBar({
    format: "{task} {bar} {percentage}%",
    stream: process.stderr,
    clearOnComplete: true,
    linewrap: true,
    barsize: 24,
    barCompleteChar: "█",
    barIncompleteChar: "░",
  });
  const start = performance.now();
  let started = false;
  return {
    update(task, share) {
      if (performance.now() - start < QUIET_MS) return;
      const payload = { task: shortened(inert(task), 44) };
      if (started) bar.update(share, payload);
      else bar.start(1, share, payload);
      started = true;
    },
    stop: () => bar.stop(),
  };
}
