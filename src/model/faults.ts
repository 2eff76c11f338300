import { distance } from "fastest-levenshtein";

/** One thing wrong with the input. */
export interface Fault {
  /** A file and line such as `rules.yaml:7`, an option, or a path into a model object. It is empty if there is none. */
  place: string;
  /** The value, the rule that it breaks and, where one is known, the remedy. */
  message: string;
}

/** A doubt about the input or the result that did not stop the calculation. */
export interface Warning {
  /** A short name for the kind of doubt, such as `thin-tail`, for a program to test. Several warnings may share one. */
  code: string;
  /** What was found and what to do about it, in sentences for the reader. */
  message: string;
}

/** The input is wrong. It lists every fault that was found. */
export class InputError extends Error {
  override readonly name: string = "InputError";

  constructor(readonly faults: readonly Fault[]) {
    super(faults.map(({ place, message }) => (place ? `${place}: ${message}` : message)).join("\n"));
  }
}

/** Throws an `InputError` with one fault. Where checking can go on, use `Diagnostics.fault` instead. */
export function refuse(place: string, message: string): never {
  throw new InputError([{ place, message }]);
}

/** Whether an allocation has failed, in the words of V8, SpiderMonkey or JavaScriptCore. Firefox may throw a bare string. */
export function isOutOfMemory(error: unknown): boolean {
  return (
    !(error instanceof InputError) &&
    /out of memory|allocation failed|(unable|failed) to grow|(not|cannot) allocate|maximum memory size/i.test(
      String(error),
    )
  );
}

export const OUT_OF_MEMORY =
  "the memory has run out. Close other tabs and programs and try again, or use the command groupcap run, which needs less.";

/** Gathers faults and warnings, so that the user gets them all at once. */
export class Diagnostics {
  readonly faults: Fault[] = [];
  readonly warnings: Warning[] = [];
  /** The path of the value that a fault concerns, where it concerns one. */
  readonly paths: Map<Fault, readonly PropertyKey[]> = new Map();

  fault(place: string, message: string, path?: readonly PropertyKey[]): void {
    if (!this.faults.some((fault) => fault.place === place && fault.message === message)) {
      const fault = { place, message };
      this.faults.push(fault);
      if (path) this.paths.set(fault, path);
    }
    if (this.faults.length >= 200)
      throw new InputError([
        ...this.faults,
        { place: "", message: "Stopped after 200 faults. Mend these and try again." },
      ]);
  }

  warn(code: string, message: string): void {
    if (!this.warnings.some((warning) => warning.message === message)) this.warnings.push({ code, message });
  }

  /** Runs one step, and keeps the faults that stop it. */
  async attempt<T>(step: () => Promise<T> | T): Promise<T | undefined> {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const { place, message } of error.faults) this.fault(place, message);
      return undefined;
    }
  }

  /** As `attempt`, for a step that does not wait. */
  collect<T>(step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const { place, message } of error.faults) this.fault(place, message);
      return undefined;
    }
  }

  stopIfFaulty(): void {
    if (this.faults.length > 0) throw new InputError(this.faults);
  }
}

/** A user's value as it appears in a message. */
export function shown(value: unknown): string {
  if (value === null || value === "") return "empty";
  if (Array.isArray(value)) return "a list";
  if (value instanceof Map) return "a Map, not a plain object";
  if (typeof value === "object") return "a map";
  const text = String(value);
  return typeof value === "string" ? `"${text.length > 60 ? `${text.slice(0, 57)}...` : text}"` : text;
}

/** The first few of many names. */
export function listed(names: readonly string[], most = 8): string {
  return names.slice(0, most).join(", ") + (names.length > most ? ` and ${names.length - most} more` : "");
}

/** A count with its noun, for a message: "1 node", or "20,000 nodes". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? noun : plural}`;
}

/** " Did you mean X?" for a near miss, else the fallback. */
export function suggestion(word: string, choices: Iterable<string>, fallback = ""): string {
  let best: string | undefined;
  let least = Math.max(1, Math.min(3, Math.ceil(word.length / 3))) + 1;
  for (const choice of choices) {
    const edits = distance(word.toLowerCase(), choice.toLowerCase());
    if (edits < least && edits < Math.max(word.length, choice.length) && choice !== word)
      [best, least] = [choice, edits];
  }
  return best === undefined ? fallback : ` Did you mean ${best}?`;
}
