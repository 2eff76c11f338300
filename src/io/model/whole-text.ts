import { Diagnostics } from "../../model/faults.js";
import { inert } from "../../model/inert.js";
import { isMap } from "../../model/validate.js";
import type { InputFiles } from "../input-files.js";
import { documentText } from "./document.js";
import { isDocumentPath } from "./document-path.js";
import { countValues } from "./document-size.js";
import { partsElsewhere } from "./parts-elsewhere.js";
import { asPlain } from "./plain.js";
import { readModelSource } from "./source.js";
import { modelText } from "./write.js";
import { yamlDocument } from "./yaml-document.js";
import { YamlEdit } from "./yaml-edit.js";

async function withParts(text: string, path: string, inputFiles: InputFiles): Promise<string> {
  countValues(text, path);
  const parts = partsElsewhere(yamlDocument(text, path).value);
  if (parts.length === 0) return text;
  const { host, diagnostics } = inputFiles;
  const written = (await readModelSource(path, inputFiles)).value as Record<string, unknown>;
  // What was read of a table with faults lacks their cells.
  diagnostics.stopIfFaulty();
  const folder = host.files.folderOf(path);
  const edit = new YamlEdit(text);
  for (const { at, files } of parts) {
    const [key] = at;
    if (key === "scenarios")
      edit.graft(at, new YamlEdit(modelText({ scenarios: written.scenarios }, folder, host.files, "")), at);
    else if (isDocumentPath(files[0])) {
      const own = await documentText(host.files.resolve(folder, files[0]), inputFiles);
      const { value } = yamlDocument(own, files[0]);
      if (value === null) edit.set(at, {});
      else edit.graft(at, new YamlEdit(own), isMap(value) && Object.keys(value).join() === key ? at : []);
    } else edit.set(at, asPlain(written[key]));
    edit.comment(at, [inert(`Copied from ${files.join(" and ")}.`)]);
  }
  // The copy no longer gives these warnings, which say how the tables were taken.
  edit.comment(
    parts[0].at,
    diagnostics.warnings.map(({ message }) => inert(message)),
  );
  return edit.text;
}

/**
 * A model's text, with every part that names nodes copied in from its own file. Where one of those has faults, it is the
 * text as it stands, and null if the model's own file cannot be read.
 */
export async function wholeText(path: string, inputFiles: InputFiles): Promise<string | null> {
  // Loading the model reports the same faults.
  const unheard = new Diagnostics();
  const text = await unheard.attempt(() => documentText(path, inputFiles));
  return text === undefined ? null : ((await unheard.attempt(() => withParts(text, path, inputFiles))) ?? text);
}
