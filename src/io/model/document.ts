import { type Fault, refuse } from "../../model/faults.js";
import { LIMITS } from "../../model/limits.js";
import { dotted, type Locate } from "../../model/validate.js";
import { bytesAt } from "../bytes.js";
import { decodeText } from "../encoding.js";
import type { InputFiles } from "../input-files.js";
import { countValues, refuseValues } from "./document-size.js";
import { NAME_KEYS } from "./name-keys.js";
import { yamlDocument } from "./yaml-document.js";

/** Plain values, and the way back to where each was written. */
export interface Document {
  value: unknown;
  locate: Locate;
  faults?: Fault[];
}

/** JSON.parse is far faster than a YAML parser, but drops a twin key and the text of a numeric id. Undefined then. */
function plainJson(text: string): unknown {
  if (!/^\s*[{[]/.test(text) || new RegExp(`__proto__|"(${[...NAME_KEYS].join("|")})"\\s*:\\s*[-\\d]`).test(text))
    return undefined;
  try {
    const value = JSON.parse(text);
    const keys = (json: string): number => json.replace(/"(?:[^"\\]|\\.)*"/g, "").split(":").length;
    return keys(text) === keys(JSON.stringify(value)) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** The text of a YAML or JSON file, with plain line ends. */
export async function documentText(path: string, inputFiles: InputFiles, place?: () => string): Promise<string> {
  const file = inputFiles.open(path, place);
  if (file.size > LIMITS.modelBytes)
    refuse(
      path,
      `the file is larger than the limit of ${LIMITS.modelBytes / 2 ** 20} MiB for YAML or JSON. If it holds scenarios, name it in a model: groupcap init writes one.`,
    );
  const text = (await decodeText(bytesAt(file, 0, file.size), path, inputFiles.diagnostics)).replace(/\r\n?/g, "\n");
  if (text.includes("\0"))
    refuse(
      path,
      "this is not a YAML or JSON file. If it holds scenarios, name it in a model: groupcap init DIR --from TABLE writes one.",
    );
  return text;
}

/** Reads a YAML or JSON file. */
export async function readDocument(path: string, inputFiles: InputFiles, place?: () => string): Promise<Document> {
  const text = await documentText(path, inputFiles, place);
  const values = countValues(text, path);
  const json = plainJson(text);
  if (json === undefined && values > LIMITS.yamlValues) refuseValues(path, values);
  let parsed = json === undefined ? yamlDocument(text, path) : undefined;
  if (!parsed)
    return {
      value: json,
      locate: (at) => {
        // Only the YAML parser knows lines, and it is too slow for a large file.
        if (values > LIMITS.looseValues) return at.length > 0 ? `${path} at ${dotted(at)}` : path;
        parsed ??= yamlDocument(text, path);
        return parsed.locate(at);
      },
    };
  if (parsed.value === null && !parsed.faults?.length)
    refuse(path, "the file is empty but for comments and blank lines.");
  for (const fault of parsed.faults ?? []) inputFiles.diagnostics.fault(fault.place, fault.message);
  return parsed;
}
