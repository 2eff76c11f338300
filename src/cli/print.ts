import type { AnyCommand } from "../api/command.js";
import type { Result } from "../engine/results.js";
import { counted, InputError } from "../model/faults.js";
import { withoutSecrets } from "../node/queue/address.js";
import { inert } from "../report/terminal-text.js";
import { withSheetsNamed } from "../report/view.js";
import { withCautions } from "../report/views/common.js";

export const FORMATS = ["table", "json", "csv"] as const;

/** How the command line shows a result; it never reaches the library. */
export interface Display {
  format: (typeof FORMATS)[number];
  depth?: number;
}

async function textOf({ presenter }: AnyCommand, result: Result, { format, depth }: Display): Promise<string> {
  // JSON escapes the C0 controls itself, but not these, which a terminal also obeys.
  if (format === "json") return `${JSON.stringify(result, null, 2).replace(/[\u007f-\u009f]/g, inert)}\n`;
  const { view, records } = await presenter();
  if (format === "table")
    return (await import("../report/terminal.js")).terminalText(
      withSheetsNamed(withCautions(view(result, depth), result), result),
    );
  const csv = (await import("../report/csv.js")).csvText(records(result));
  return process.stdout.isTTY ? csv.split("\n").map(inert).join("\n") : csv;
}

/** Prints a result to standard output, and its warnings to standard error. */
export async function printResult(command: AnyCommand, result: Result, display: Display): Promise<void> {
  process.stdout.write(await textOf(command, result, display));
  for (const { message } of result.warnings) process.stderr.write(`warning: ${inert(message)}\n`);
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
