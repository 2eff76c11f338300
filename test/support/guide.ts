// The guide's side in the worker, on files on disk.
import { relative } from "node:path";
import { parse } from "yaml";
import { Readings } from "../../src/browser/guide/reading/readings.js";
import { setUp } from "../../src/browser/guide/reading/set-up.js";
import { run } from "../../src/index.js";
import { NODE_HOST } from "../../src/node/host.js";
import { folderWith } from "./harness.js";

export const COUNT = 400;
export const IDS = Array.from({ length: COUNT }, (_, i) => i + 1);
export const csv = (rows, delimiter = ",") => `${rows.map((row) => row.join(delimiter)).join("\n")}\n`;

/** `ask` takes answers about tables and entities by the files' bare names, and keeps what it has read, as the worker does. */
export function guideOn(files) {
  const at = folderWith(files);
  const path = (name) => `${relative(".", at())}/${name}`;
  const byPath = (answers = {}) => Object.fromEntries(Object.entries(answers).map(([name, own]) => [path(name), own]));
  const readings = new Readings(NODE_HOST);
  const ask = (answers = {}) =>
    setUp(
      {
        tables: Object.keys(files).map(path),
        answers: { ...answers, tables: byPath(answers.tables), entities: byPath(answers.entities) },
      },
      readings,
    );
  return { at, path, ask, figures: async (answers) => (await run(parse((await ask(answers)).model))).group };
}
