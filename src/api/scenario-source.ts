import type { TableData } from "../io/table/memory.js";
import type { Diagnostics } from "../model/faults.js";
import { listed } from "../model/faults.js";
import { entriesNamed, stemOf } from "../model/file-names.js";
import type { Model } from "../model/model.js";
import type { ScenarioFile } from "../model/schema.js";
import type { LoadOptions } from "./load.js";
import type { ModelOptions } from "./options.js";

/** Whether `scenarios` is the data itself, rather than one path or several. */
export function isInMemory(scenarios: ModelOptions["scenarios"]): scenarios is TableData {
  return typeof scenarios === "object" && !Array.isArray(scenarios);
}

/** The settings of a file's entry that say what its numbers mean, as against how it was saved. */
const MEANINGS = ["scale", "values", "count", "where"] as const;

/**
 * The tables of --scenarios as entries of the model. Each keeps the meaning that the model gives the entry of its name
 * or, where the lists are equally long, the entry in its place.
 */
function entriesFor(
  paths: readonly string[],
  { files, tableSettings }: Model,
  diagnostics: Diagnostics,
): ScenarioFile[] {
  const ownMeanings = (entry: ScenarioFile): (typeof MEANINGS)[number][] =>
    MEANINGS.filter((key) => entry[key] !== tableSettings[key]);
  const named = paths.map((path) => {
    const alike = entriesNamed(stemOf(path), files);
    // Each entity may have a folder of its own, with files of one name.
    return alike.length > 1 ? entriesNamed(path.split(/[\\/]/).slice(-2).join("/"), files) : alike;
  });
  const areNamed = named.every(({ length }) => length === 1);
  const replaced = paths.map(
    (_, i) => files[areNamed ? named[i][0] : paths.length === files.length ? i : -1] as ScenarioFile | undefined,
  );
  for (const entry of files.filter((one) => ownMeanings(one).length > 0)) {
    const path = paths[replaced.indexOf(entry)];
    const settings = `${listed(ownMeanings(entry))} of ${entry.file}`;
    if (!path)
      diagnostics.warn(
        "settings-dropped",
        `No table of --scenarios has the ${settings}. If one needs that, name it in the model.`,
      );
    else if (!areNamed)
      diagnostics.warn("settings-kept", `${path} is read with the ${settings}, whose place it takes.`);
  }
  const entries = paths.map((file, i): ScenarioFile => {
    const { id, baseRow, count } = replaced[i] ?? {};
    const meanings = Object.fromEntries(MEANINGS.map((key) => [key, (replaced[i] ?? tableSettings)[key]]));
    // Beside other files, a table's base row and a year-loss table's ids belong to its meaning too.
    return {
      ...tableSettings,
      ...meanings,
      ...(paths.length > 1 && baseRow ? { baseRow } : {}),
      ...(count ? { id } : {}),
      file,
    };
  });
  // The matrix of a join follows the order of the model's list.
  return areNamed
    ? entries
        .map((entry, i) => ({ entry, at: named[i][0] }))
        .sort((a, b) => a.at - b.at)
        .map(({ entry }) => entry)
    : entries;
}

/** The model as the options change the source of its scenarios. */
export function withSource(
  model: Model,
  { scenarios, seed, sampler, columns = [] }: LoadOptions,
  diagnostics: Diagnostics,
): Model {
  let { simulate, inputs, files } = model;
  if (scenarios !== undefined) {
    // A table takes the place of the model's file or, if the model has no use for one, of its simulation.
    if (inputs.every(({ isSimulated }) => isSimulated) && files.length === 0)
      [simulate, inputs] = [undefined, inputs.map((input) => ({ ...input, isSimulated: false }))];
    files = entriesFor(isInMemory(scenarios) ? ["scenarios"] : [scenarios].flat(), model, diagnostics);
  }
  if (!simulate && ((seed !== undefined && !model.join) || sampler))
    diagnostics.warn("nothing-simulated", "Nothing is simulated, so the seed and the sampler do nothing.");
  const further = [...new Set(columns)].filter((column) => !inputs.some(({ name }) => name === column));
  return {
    ...model,
    inputs: [...inputs, ...further.map((name) => ({ name, path: ["scenarios"] }))],
    files,
    join: model.join && { ...model.join, seed: seed ?? model.join.seed },
    simulate: simulate && { ...simulate, seed: seed ?? simulate.seed, sampler: sampler ?? simulate.sampler },
  };
}
