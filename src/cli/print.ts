import { withoutSecrets } from "../jobs/queue/address.js";
import { counted, InputError } from "../model/faults.js";
import { inert } from "../report/terminal-text.js";
import type { Display, Outcome } from "./command.js";

async function textOf({ result, present }: Outcome, { format }: Display): Promise<string> {
  // JSON escapes the C0 controls itself, but not these, which a terminal also obeys.
  if (format === "json") return `${JSON.stringify(result, null, 2).replace(/[\u007f-\u009f]/g, inert)}\n`;
  if (format === "table") return (await import("../report/terminal.js")).terminalText((await present()).view());
  const csv = (await import("../report/csv.js")).csvText((await present()).records());
  return process.stdout.isTTY ? csv.split("\n").map(inert).join("\n") : csv;
}

export async function printOutcome(outcome: Outcome, display: Display): Promise<void> {
  process.stdout.write(await textOf(outcome, display));
  for (const { message } of outcome.result.warnings) process.stderr.write(`warning: ${inert(message)}\n`);
}

/** Prints an error without a stack trace, and returns the exit code. */
export function printError(error: unknown): number {
  if (!(error instanceof InputError)) {
    process.stderr.write(
      `error: ${process.env.GROUPCAP_DEBUG ? (error as Error).stack : inert((error as Error).message ?? String(error))}\n`,
    );
    return 1;
  }
  const lines = error.faults.map(({ place, message }) => inert(`${place || "error"}: ${message}`));
  process.stderr.write(
    `${withoutSecrets(lines.join("\n"))}\n${lines.length > 1 ? `${counted(lines.length, "fault")}.\n` : ""}`,
  );
  return 2;
}
