import type { Result } from "../engine/results.js";
import type { Host } from "../io/host.js";
import type { Command, CommandContext } from "./command.js";
import { checkOptions } from "./option-table.js";

/** Checks a command's options, and computes its result on a host. Every door comes through here. */
export async function execute<Arguments extends readonly unknown[], Options, Outcome extends Result>(
  host: Host,
  command: Command<Arguments, Options, Outcome>,
  given: Arguments,
  options: Options,
  onAnswered?: CommandContext<Outcome>["onAnswered"],
): Promise<Outcome> {
  const context: CommandContext<Outcome> = {
    host,
    name: command.name,
    onAnswered,
    writeResult: async (loaded, result, folder) =>
      (await import("./publish.js")).publish(command, loaded, result, folder),
  };
  return command.compute(context, checkOptions(options, command.options), ...given);
}
