// The library reads its source, and the command its bundle through a launcher. A fault can lie in either alone.
import { check, convert, InputError, run } from "../../src/index.js";
import { folderWith, groupcap } from "./harness.js";

/** The command's JSON result. Exit code 2 becomes the error that the library throws, with what the command printed. */
async function resultOf(...args) {
  const { status, stdout, stderr } = groupcap([...args, "--format", "json"]);
  if (status === 2) throw Object.assign(new InputError([]), { message: stderr.trimEnd() });
  if (status !== 0) throw new Error(`groupcap ended with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

const saved = (model) => folderWith({ "model.json": JSON.stringify(model) })("model.json");

/** The same calls by both ways in. A model is an object that names its files by their full paths. */
export const DOORS = [
  { name: "the library", run, check, convert },
  {
    name: "the built command",
    run: (model) => resultOf("run", saved(model)),
    check: (model) => resultOf("check", saved(model)),
    convert: (table, out) => resultOf("convert", table, out),
  },
];
