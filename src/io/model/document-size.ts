import { counted, refuse } from "../../model/faults.js";
import { LIMITS } from "../../model/limits.js";
import { RULE_FIELD_NAMES } from "../../model/rule-fields.js";

/** A comment, an opening bracket, or a scalar with the colon that makes it a key. */
const TOKEN = /#.*|[[{]|("[^"\n]*"|'[^'\n]*'|[^\s,:[\]{}-][^\n,:[\]{}]*) *(:)?/g;
/** What follows a key whose value is a list or a map. */
const COLLECTION = / *[[{\n#&]/y;
const NODE_KEYS = new Set<string>(["parent", "owners", ...RULE_FIELD_NAMES]);
/** Keys under which a model, or a file of cases, may hold any number of values. */
const BULK_KEYS = new Set(["sample", "percentiles", "correlation", "proxies", "stresses", "set"]);
/** More than a node has in the hierarchy, the solvency section and the plan together. */
const VALUES_PER_KEY = 30;

/** Refuses a text for the number of its values. */
export function refuseValues(label: string, values: number): never {
  return refuse(
    label,
    `the file holds about ${counted(values, "value")}, too many for a model. Save scenarios and other long lists as a table, such as CSV, and name that in the model: groupcap init DIR --from TABLE writes one.`,
  );
}

/**
 * Counts the values of a YAML or JSON text in one quick pass, and refuses more than its nodes and rules account for.
 * The YAML parser needs about a kilobyte for each value, so a pasted table must be found before it starts.
 */
export function countValues(text: string, label: string): number {
  let values = 0;
  let allowed: number = LIMITS.looseValues;
  for (const { 0: token, 1: scalar, 2: colon, index } of text.matchAll(TOKEN)) {
    if (!colon) {
      if (!token.startsWith("#")) values++;
      continue;
    }
    const key = scalar.replace(/["' ]/g, "");
    COLLECTION.lastIndex = index + token.length;
    if (NODE_KEYS.has(key)) allowed += key === "schedule" ? 3 * LIMITS.schedulePoints : VALUES_PER_KEY;
    else if (BULK_KEYS.has(key) && COLLECTION.test(text)) allowed = Infinity;
  }
  return values > allowed ? refuseValues(label, values) : values;
}
