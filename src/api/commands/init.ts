import type { Result } from "../../engine/results.js";
import { choice } from "../../model/fields.js";
import type { Values } from "../../model/model.js";
import { VALUES } from "../../model/schema.js";
import { inOneSentence } from "../../report/view.js";
import type { Command } from "../command.js";
import { anything, arePaths, textOption, withPath } from "../option-table.js";
import type { TableOptions } from "../options.js";
import { TABLE_OPTIONS } from "../options.js";

export interface InitOptions extends TableOptions {
  /** Scenario tables, as files, folders or patterns. Each becomes an entity. Without any, the model comes with constructed scenarios. */
  from?: string | string[];
  /** What every table holds. By default each is judged by its words and figures. */
  values?: Values;
}

export interface InitResult extends Result {
  /** The path of the model file. */
  model: string;
  /** Every file that was written. */
  files: string[];
}

export const INIT: Command<[folder: string, ...tables: string[]], InitOptions, InitResult> = {
  name: "init",
  arguments: ["<dir>", "[tables...]"],
  summary: "write a commented starter model",
  examples: [
    "init my-group",
    "init my-group --from delivered",
    "init my-group --from life.csv motor.xlsx",
    "init my-group --from q4.xlsx --values loss",
  ],
  options: {
    from: {
      schema: anything(arePaths, "a path, or a list of paths"),
      flag: {
        value: "<table>",
        help: "scenario tables, a folder or a pattern: each file becomes an entity",
        read: withPath,
      },
    },
    values: textOption(
      choice(VALUES),
      "<kind>",
      "what every table holds: nav, change or loss (default: as each suggests)",
    ),
    ...TABLE_OPTIONS,
  },
  compute: async (...given) => (await import("../init.js")).computeInit(...given),
  presenter: async () =>
    inOneSentence(
      ({ model }) => `Wrote ${model}. Next: groupcap run ${/\s/.test(model) ? `"${model}"` : model}`,
      ({ model }) => ({ model }),
    ),
};
