import type { Result } from "../engine/results.js";
import type { Contents, Host } from "../io/host.js";
import type { Model } from "../model/model.js";
import type { Provenance, SectionName, SectionResults } from "../report/report.js";
import type { Presenter } from "../report/view.js";
import type { LoadedModel } from "./load.js";
import type { OptionTable } from "./option-table.js";

/** What a computation is handed, beside its options and arguments. */
export interface CommandContext<Outcome> {
  host: Host;
  name: string;
  /** Is told of the model once the result stands, so that a door can show names and changes. */
  onAnswered?(loaded: LoadedModel): void;
  /** Writes the files that `out` asks for, while the model's own files are still open. */
  writeResult(loaded: LoadedModel, result: Outcome, folder: string): Promise<void>;
}

/** How one section of a run's report, and of the workbench, is worked out. */
export interface SectionSource<Name extends SectionName> {
  isIn(model: Model): boolean;
  /** `scr` is the group's, where it is known. */
  compute(loaded: LoadedModel, scr?: number): Promise<SectionResults[Name]>;
}

export type SectionSources = { [Name in SectionName]?: SectionSource<Name> };

/** report.html, and report.xlsx when it is asked for. */
export interface Documents {
  html: string;
  xlsx(): Promise<Uint8Array>;
}

/** A command as the help shows it. */
export interface CommandLine<Options> {
  name: string;
  /** As the help writes them, such as "<model>". */
  arguments: readonly string[];
  summary: string;
  /** Each without the word groupcap. */
  examples: readonly string[];
  options: OptionTable<Options>;
}

/**
 * All that there is to say of one command. The command line, the library, `out` and the report derive from it. Every
 * descriptor is loaded at start-up, so it imports its computation and its views only when they are called.
 */
export interface Command<Arguments extends readonly unknown[], Options, Outcome extends Result>
  extends CommandLine<Options> {
  /** The options have been checked. */
  compute(context: CommandContext<Outcome>, options: Options, ...given: Arguments): Promise<Outcome>;
  /** The result's view and records. */
  presenter(): Promise<Presenter<Outcome>>;
  /** The help of --depth, if the view can be folded. */
  depthHelp?: string;
  /** For a flag that stands for more than one option. */
  fromFlags?(options: Options): Options;
  /** Whether the input was valid, but its target cannot be met. */
  isUnmet?(result: Outcome): boolean;
  /** What it adds to the report of a run. */
  sections?: SectionSources;
  /** Where `out` writes something else than result.csv and the view as a page and a workbook. */
  out?: {
    recordsFile?: string;
    /** Works out what the documents need beyond the result. The inputs are hashed meanwhile. */
    documents?(
      loaded: LoadedModel,
      result: Outcome,
      sections: SectionSources,
    ): Promise<(provenance: Provenance) => Documents>;
    /** By name, so that other commands know what to clear from a folder that they use again. */
    furtherFiles?: Record<
      string,
      (loaded: LoadedModel, result: Outcome, folder: string, provenance: Provenance) => Promise<string>
    >;
    /** Files that other options ask for, by path. They are written in the same step as the folder's. */
    filesElsewhere?(loaded: LoadedModel, result: Outcome): Promise<Record<string, Contents>>;
  };
}

/** Any command, for code that treats them all alike. */
export type AnyCommand = Command<readonly unknown[], unknown, Result>;
