import type { Result } from "../../engine/results.js";
import { choice } from "../../model/fields.js";
import type { Values } from "../../model/model.js";
import { VALUES } from "../../model/schema.js";
import { inOneSentence } from "../../report/view.js";
import type { Command } from "../command.js";
import { filePath, textOption } from "../option-table.js";
import type { TableOptions } from "../options.js";
import { TABLE_OPTIONS } from "../options.js";

export interface InitOptions extends TableOptions {
  /** A scenario table whose columns become the leaves. Without it, the model comes with constructed scenarios. */
  from?: string;
  values?: Values;
}

export interface InitResult extends Result {
  /** The path of the model file. */
  model: string;
  /** Every file that was written. */
  files: string[];
}

export const INIT: Command<[folder: string], InitOptions, InitResult> = {
  name: "init",
  arguments: ["<dir>"],
  summary: "write a commented starter model",
  examples: ["init my-group", "init my-group --from q4.xlsx --values loss"],
  options: {
    from: textOption(filePath, "<table>", "take the leaves from this scenario table"),
    values: textOption(choice(VALUES), "<kind>", "what the table holds: nav (default), change or loss"),
    ...TABLE_OPTIONS,
  },
  compute: async (...given) => (await import("../init.js")).computeInit(...given),
  presenter: async () =>
    inOneSentence(
      ({ model }) => `Wrote ${model}. Next: groupcap run ${/\s/.test(model) ? `"${model}"` : model}`,
      ({ model }) => ({ model }),
    ),
};
