import type * as z from "zod/mini";
import { type Diagnostics, shown, suggestion } from "./faults.js";

export type Path = readonly PropertyKey[];
/** Where a value of the input was written, as `file:line`. */
export type Locate = (path: Path) => string;

/** Whether a value is an object of keys and values, as YAML and JSON give them: not null, a list or a `Map`. */
export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Map);
}

function valueAt(root: unknown, path: Path): unknown {
  return path.reduce((value, key) => (value as Record<PropertyKey, unknown> | undefined)?.[key], root);
}

/** A path as a user would write it: ["hierarchy", 2, "nav"] gives `hierarchy[2].nav`. */
export function dotted(path: Path): string {
  return path.map((key, i) => (typeof key === "number" ? `[${key}]` : `${i ? "." : ""}${String(key)}`)).join("");
}

/** Faults by the path of the value. A value is faulted once, since later checks would only repeat the first. */
export class Checker {
  private readonly faulted = new Set<string>();

  constructor(
    readonly diagnostics: Diagnostics,
    readonly locate: Locate,
    private readonly input: unknown,
    private readonly name = "the model",
  ) {}

  /** The name of a value as its author thinks of it: G.profitShare rather than rules.nodes.G.profitShare. */
  subject(path: Path): string {
    const id =
      path[0] === "hierarchy" && path.length > 2 ? valueAt(this.input, [...path.slice(0, 2), "id"]) : undefined;
    if (typeof id === "string" && id !== "" && path[2] !== "id") return dotted([id, ...path.slice(2)]);
    if (path[0] === "rules" && path[1] === "nodes" && path.length > 2) return dotted(path.slice(2));
    const [key, index] = path;
    if (typeof index === "number")
      return `${path.length > 2 ? `${dotted(path.slice(2))} of ` : ""}entry ${index + 1} of ${String(key)}`;
    return dotted(path) || this.name;
  }

  isFaulted(path: Path): boolean {
    return this.faulted.size > 0 && path.some((_, i) => this.faulted.has(JSON.stringify(path.slice(0, i + 1))));
  }

  fault(path: Path, message: string): void {
    if (this.isFaulted(path)) return;
    this.faulted.add(JSON.stringify(path));
    this.diagnostics.fault(this.locate(path), message, path);
  }

  /** Reports every fault of the input, and returns what is sound in it, so that later checks can go on. */
  parse<T>(schema: z.ZodMiniType<T>): T | undefined {
    let value = this.input;
    for (let round = 0; ; round++) {
      const result = schema.safeParse(value, { jitless: true, reportInput: true, error: describe });
      if (result.success) return result.data;
      const bad = result.error.issues.flatMap((issue) => this.report(issue, round === 0));
      if (round > 8 || bad.some((path) => path.length === 0)) return undefined;
      for (const path of bad) value = without(value, path);
    }
  }

  private report(issue: z.core.$ZodIssue, first: boolean): Path[] {
    if (issue.code !== "unrecognized_keys") {
      if (first) this.fault(issue.path, `${this.subject(issue.path)} ${issue.message}`);
      else this.faulted.add(JSON.stringify(issue.path));
      // What is missing cannot be taken out, so its parent goes.
      return [issue.input === undefined ? issue.path.slice(0, -1) : issue.path];
    }
    const known = issue.message.split(", ");
    const id = valueAt(this.input, [...issue.path, "id"]);
    const owner = issue.path[0] === "hierarchy" && typeof id === "string" ? id : this.subject(issue.path);
    return issue.keys.map((key) => {
      const hint = /^\d/.test(key)
        ? " A comma separates entries: write numbers as 1234.5."
        : suggestion(key, known, ` The keys are ${issue.message}.`);
      this.fault([...issue.path, key], `${owner} has the unknown key ${shown(key)}.${hint}`);
      const meant = /Did you mean (.*)\?/.exec(hint)?.[1];
      if (meant) this.faulted.add(JSON.stringify([...issue.path, meant]));
      return [...issue.path, key];
    });
  }
}

function describe(issue: z.core.$ZodRawIssue): string {
  if (issue.code === "unrecognized_keys")
    return Object.keys((issue.inst as unknown as z.ZodMiniObject).shape).join(", ");
  if (issue.input === undefined) return "is missing.";
  if (issue.code === "invalid_union" && "discriminator" in issue) {
    const options = [
      ...((issue.inst as z.core.$ZodDiscriminatedUnion)._zod.propValues[issue.discriminator as string] ?? []),
    ]
      .filter((option) => option !== undefined)
      .map(String);
    const given = (issue.input as Record<string, unknown>)[issue.discriminator as string];
    return `is ${given === undefined ? "missing" : shown(given)}; it must be one of ${options.join(", ")}.${suggestion(String(given), options)}`;
  }
  const expected =
    issue.code === "invalid_type" && /array|tuple/.test(issue.expected) ? "a list" : "a map of keys and values";
  return `is ${shown(issue.input)}; it must be ${expected}.`;
}

/** A copy without the value at the path. A list keeps its positions, with GAP in its place. */
function without(value: unknown, [key, ...rest]: Path): unknown {
  if (Array.isArray(value))
    return value.map((item, i) => (i !== key ? item : rest.length > 0 ? without(item, rest) : GAP));
  if (!isMap(value) || !((key as string) in value)) return value;
  const { [key as string]: inner, ...others } = value;
  return rest.length > 0 ? { ...value, [key]: without(inner, rest) } : others;
}

/** Stands in a list for an entry that was refused. */
export const GAP: unique symbol = Symbol("gap");
