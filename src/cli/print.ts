import type { AnyCommand } from "../api/command.js";
import type { Result } from "../engine/results.js";
import { counted, InputError } from "../model/faults.js";
import { withoutSecrets } from "../node/queue/address.js";
import { jsonText } from "../report/json.js";
import { namesOf, withNames } from "../report/names.js";
import { type Subject, withChangesListed } from "../report/subject.js";
import { inert } from "../report/terminal-text.js";
import { withSheetsNamed } from "../report/view.js";
import { withCautions } from "../report/views/common.js";
import { write } from "./streams.js";

export const FORMATS = ["table", "json", "csv"] as const;

/** How the command line shows a result; it never reaches the library. */
export interface Display {
  format: (typeof FORMATS)[number];
  depth?: number;
}

async function textOf(
  { presenter }: AnyCommand,
  result: Result,
  { format, depth }: Display,
  subject?: Subject,
): Promise<string> {
  if (format === "json") return jsonText(result);
  const { view, records } = await presenter();
  if (format === "table") {
    // The ids stand beside the names, since they are what the next command takes.
    const named = view(withNames(result, namesOf(subject?.nodes ?? [], true)), depth);
    return (await import("../report/terminal.js")).terminalText(
      withChangesListed(withSheetsNamed(withCautions(named, result), result), subject?.changes),
    );
  }
  return (await import("../report/csv.js")).csvText(records(result));
}

/** Prints a result to standard output, and its warnings to standard error. */
export async function printResult(
  command: AnyCommand,
  result: Result,
  display: Display,
  subject?: Subject,
): Promise<void> {
  write("stdout", await textOf(command, result, display, subject));
  for (const { message } of result.warnings) write("stderr", `warning: ${inert(message)}\n`);
}

/** Prints an error without a stack trace, and returns the exit code. */
export function printError(error: unknown): number {
  if (!(error instanceof InputError)) {
    write(
      "stderr",
      `error: ${process.env.GROUPCAP_DEBUG ? (error as Error).stack : inert((error as Error).message ?? String(error))}\n`,
    );
    return 1;
  }
  const lines = error.faults.map(({ place, message }) => inert(`${place || "error"}: ${message}`));
  write(
    "stderr",
    `${withoutSecrets(lines.join("\n"))}\n${lines.length > 1 ? `${counted(lines.length, "fault")}.\n` : ""}`,
  );
  return 2;
}
