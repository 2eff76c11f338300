import type { Result } from "../engine/results.js";
import { type Presentation, present, type Results } from "../report/presentation.js";
import type { Records } from "../report/view.js";

/** Options as the library takes them. It checks them itself, so the command line only passes them on. */
export type Options = never;

export interface Flag {
  /** As commander writes it, such as "--depth <levels>". */
  flags: string;
  help: string;
  /** Turns the text into the value. `before` is the value so far of a flag that is repeated. */
  read?: (text: string, before: never) => unknown;
}

/** How the command line shows a result; it never reaches the library. */
export interface Display {
  format: "table" | "json" | "csv";
  depth?: number;
}

export interface Outcome {
  result: Result;
  present(): Promise<Presentation>;
  /** The input was valid, but its target cannot be met. */
  unmet?: boolean;
}

export interface Command {
  /** The name and the arguments. */
  usage: string;
  summary: string;
  flags: Flag[];
  examples: string[];
  /** A command that runs until it is stopped has no outcome. */
  run(args: string[], options: Options, display: Display): Promise<Outcome | undefined>;
}

/** An outcome that is told in a sentence. */
export function told(result: Result, sentence: string, record: Records[number]): Outcome {
  return {
    result,
    present: async () => ({ view: () => ({ title: sentence, magnitude: 0, parts: [] }), records: () => [record] }),
  };
}

export function outcomeOf<K extends keyof Results>(command: K, result: Results[K], { depth }: Display): Outcome {
  return { result, present: () => present(command, result, depth) };
}
