import type { Diagnostics } from "../../model/faults.js";
import { isMap } from "../../model/validate.js";
import type { Document } from "./document.js";

const isEmpty = (value: unknown): boolean =>
  value === undefined || value === null || (isMap(value) && Object.values(value).every(isEmpty));

/** A file of rules that sets nothing is more often a failed export than a group without restrictions. */
export function warnOfNoRules({ value, locate }: Document, diagnostics: Diagnostics): void {
  if (isEmpty(value))
    diagnostics.warn(
      "no-rules",
      `${locate([])}: this file of rules sets no rule, so capital is taken as fully fungible. If it should hold rules, export it again. If not, take rules out of the model.`,
    );
}
