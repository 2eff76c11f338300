import type { Changes } from "../model/changes.js";
import { inert } from "../model/inert.js";
import { changeText } from "../report/subject.js";

/** A command as it is typed, with a flag for each option. */
export function commandLine(words: readonly string[], options: Record<string, unknown>): string {
  const flags = Object.entries(options).flatMap(([key, value]) =>
    (key === "set" ? Object.entries(value as Changes).map(changeText) : [value].flat()).flatMap((one) => [
      `--${key}`,
      String(one),
    ]),
  );
  return ["groupcap", ...words, ...flags]
    .map((word) => (/^[\w./=%:-]+$/.test(word) ? word : `"${inert(word)}"`))
    .join(" ");
}

/** The path of a model's draft once it is downloaded, which does not overwrite the model. */
export function draftFile(path: string): string {
  return `${path.replace(/\.(ya?ml|json)$/i, "")}-draft.yaml`;
}
