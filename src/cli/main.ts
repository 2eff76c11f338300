import { CommanderError, Command as Program } from "commander";
import { unfinished } from "../io/output.js";
import { withoutSecrets } from "../jobs/queue/address.js";
import { refuse, shown } from "../model/faults.js";
import { inert } from "../report/terminal-text.js";
import { VERSION } from "../version.js";
import type { Command, Display, Options } from "./command.js";
import { allocate, factors } from "./commands/allocation.js";
import { plan, whatif } from "./commands/decisions.js";
import { convert, fit, init, simulate } from "./commands/files.js";
import { check, explain, run, solvency } from "./commands/model.js";
import { serve, worker } from "./commands/services.js";
import { FORMAT } from "./flags.js";
import { printError, printOutcome } from "./print.js";
import { progressBar } from "./progress.js";

const COMMANDS: Command[] = [
  init,
  check,
  run,
  explain,
  whatif,
  plan,
  allocate,
  factors,
  solvency,
  serve,
  convert,
  simulate,
  fit,
  worker,
];

const examples = (lines: readonly string[]): string =>
  `\nExamples:\n${lines.map((line) => `  groupcap ${line}`).join("\n")}`;

async function perform(
  command: Command,
  args: string[],
  { format = "table", depth, ...options }: Record<string, unknown>,
): Promise<void> {
  if (format !== "table" && format !== "json" && format !== "csv")
    refuse("--format", `format is ${shown(format)}; it must be one of table, json, csv.`);
  const display: Display = { format, depth: depth as number | undefined };
  const bar = await progressBar();
  const outcome = await command.run(args, { ...options, onProgress: bar.update } as Options, display).finally(bar.stop);
  if (!outcome) return;
  await printOutcome(outcome, display);
  if (outcome.unmet) process.exitCode = 3;
}

function buildProgram(): Program {
  const program = new Program("groupcap")
    .description("Aggregates an insurance group's capital under transfer limits, and attributes its SCR.")
    .version(VERSION)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(withoutSecrets(text).split("\n").map(inert).join("\n")) })
    .showHelpAfterError("(--help lists the options, with examples)")
    .addHelpText(
      "after",
      `${examples(["init my-group", "run my-group/model.yaml", "run --help"])}\n\nExit codes: 0 done, 2 bad input or usage, 3 target not met, 1 anything else.`,
    );
  for (const command of COMMANDS) {
    const entry = program
      .command(command.usage)
      .description(command.summary)
      .addHelpText("after", examples(command.examples));
    for (const { flags, help, read } of [...command.flags, FORMAT]) {
      if (read) entry.option(flags, help, read as (text: string, before: unknown) => unknown);
      else entry.option(flags, help);
    }
    entry.action(() => perform(command, entry.args, entry.opts()));
  }
  return program;
}

function stop(signal: NodeJS.Signals): void {
  unfinished.discard();
  process.exit(signal === "SIGINT" ? 130 : 143);
}

// A handler is set only while files are written: at other times it would keep Ctrl-C from stopping a long calculation.
unfinished.onChange = (writing) => {
  for (const signal of ["SIGINT", "SIGTERM"]) process[writing ? "on" : "off"](signal, stop);
};
// A reader such as head may stop listening.
process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  process.exit(error.code === "EPIPE" ? 0 : printError(error)),
);

buildProgram()
  .parseAsync()
  .catch((error) => {
    process.exitCode = error instanceof CommanderError ? (error.exitCode === 0 ? 0 : 2) : printError(error);
  });
