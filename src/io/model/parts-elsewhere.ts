import { isMap } from "../../model/validate.js";
import { isDocumentPath } from "./document-path.js";

/** A part of a model that names nodes, and lies in files of its own. */
export interface PartElsewhere {
  at: string[];
  files: string[];
}

function filesIn(value: unknown): string[] {
  const file = isMap(value) ? value.file : value;
  return typeof file === "string" ? [file] : [];
}

/** Those of a model as it is written. */
export function partsElsewhere(written: unknown): PartElsewhere[] {
  if (!isMap(written)) return [];
  const { hierarchy, rules, scenarios } = written;
  return [
    { at: ["hierarchy"], files: filesIn(hierarchy) },
    { at: ["rules"], files: filesIn(rules) },
    {
      at: ["scenarios"],
      files: typeof scenarios === "string" && isDocumentPath(scenarios) ? [scenarios] : [],
    },
    { at: ["scenarios", "proxies"], files: isMap(scenarios) ? [scenarios.proxies].flat().flatMap(filesIn) : [] },
  ].filter(({ files }) => files.length > 0);
}
