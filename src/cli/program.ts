import { Command as Program } from "commander";
import type { AnyCommand, CommandLine } from "../api/command.js";
import { COMMANDS } from "../api/commands/all.js";
import { execute } from "../api/execute.js";
import type { Option } from "../api/option-table.js";
import { checkOptions, flagOf } from "../api/option-table.js";
import { subjectOf } from "../api/subject.js";
import { refuse, shown } from "../model/faults.js";
import { NODE_HOST } from "../node/host.js";
import { withoutSecrets } from "../node/queue/address.js";
import type { Subject } from "../report/subject.js";
import { inert } from "../report/terminal-text.js";
import { VERSION } from "../version.js";
import type { Display } from "./print.js";
import { FORMATS, printResult } from "./print.js";
import { progressBar } from "./progress.js";
import { SERVICES } from "./services.js";
import { write } from "./streams.js";

const EXIT_UNMET = 3;

function examplesText(lines: readonly string[]): string {
  return `\nExamples:\n${lines.map((line) => `  groupcap ${line}`).join("\n")}`;
}

function depthOf(text: string): number {
  if (text === "all") return Infinity;
  return /^\d+$/.test(text)
    ? Number(text)
    : refuse("--depth", `depth is ${shown(text)}; it must be a whole number, or all.`);
}

/** Adds a command with its flags. `act` gets the library's options, and apart from them how to show the result. */
function addCommand(
  program: Program,
  line: CommandLine<unknown> & Pick<AnyCommand, "depthHelp">,
  act: (given: string[], options: object, display: Display) => Promise<void>,
): void {
  const entry = program
    .command([line.name, ...line.arguments].join(" "))
    .description(line.summary)
    .addHelpText("after", examplesText(line.examples));
  for (const [key, { flag }] of Object.entries<Option<unknown>>(line.options)) {
    if (!flag) continue;
    const flags = [flagOf(key), flag.value].join(" ").trim();
    if (flag.read) entry.option(flags, flag.help, flag.read);
    else entry.option(flags, flag.help);
  }
  if (line.depthHelp) entry.option("--depth <levels>", line.depthHelp, depthOf);
  entry.option("--format <kind>", "table (default), json or csv");
  entry.action(() => {
    const { format = "table", depth, ...options } = entry.opts();
    if (!FORMATS.includes(format))
      refuse("--format", `format is ${shown(format)}; it must be one of ${FORMATS.join(", ")}.`);
    return act(entry.args, options, { format, depth });
  });
}

async function withProgress<T>(options: object, work: (options: object) => Promise<T>): Promise<T> {
  const bar = await progressBar();
  return work({ ...options, onProgress: bar.update }).finally(bar.stop);
}

async function perform(command: AnyCommand, given: string[], flags: object, display: Display): Promise<void> {
  let subject: Subject | undefined;
  const result = await withProgress(flags, async (options) =>
    execute(NODE_HOST, command, given, command.fromFlags?.(options) ?? options, (loaded) => {
      subject = subjectOf(loaded);
    }),
  );
  await printResult(command, result, display, subject);
  if (command.isUnmet?.(result)) process.exitCode = EXIT_UNMET;
}

/** The command line, from the descriptors of the commands. It throws where commander would exit. */
export function buildProgram(): Program {
  const program = new Program("groupcap")
    .description("Aggregates an insurance group's capital under transfer limits, and attributes its SCR.")
    .version(VERSION)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => write("stdout", text),
      writeErr: (text) => write("stderr", text),
      outputError: (text, print) => print(withoutSecrets(text).split("\n").map(inert).join("\n")),
    })
    .showHelpAfterError("(--help lists the options, with examples)")
    .addHelpText(
      "after",
      `${examplesText(["init my-group", "run my-group/model.yaml", "run --help"])}\n\nExit codes: 0 done, 2 bad input or usage, 3 target not met, 1 anything else.`,
    );
  for (const command of COMMANDS) addCommand(program, command, (...asked) => perform(command, ...asked));
  for (const service of SERVICES)
    addCommand(program, service, (given, flags) =>
      withProgress(flags, async (options) => service.start(checkOptions(options, service.options), ...given)),
    );
  return program;
}
