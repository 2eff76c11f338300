import { SECTION_SOURCES } from "../api/commands/all.js";
import { type LoadedModel, load } from "../api/load.js";
import { liveGroupOf } from "../api/open.js";
import type { OpenOptions } from "../api/options.js";
import { optionsOf } from "../api/provenance.js";
import { sectionsIn } from "../api/report-sections.js";
import { subjectOf } from "../api/subject.js";
import type { Host, Progress } from "../io/host.js";
import { InputFiles } from "../io/input-files.js";
import { type Borrow, type KeptTable, KeptTables } from "../io/scenarios/kept-tables.js";
import { type Fault, InputError } from "../model/faults.js";
import { LiveGroup } from "../whatif/live.js";
import { withDraft } from "./drafts.js";
import { ModelTexts } from "./model-texts.js";
import type { ModelState, Routes } from "./protocol.js";
import { reasonOf } from "./reason.js";

/** The earlier model of a comparison. It may lie among other files than the open one, so it has a host of its own. */
export interface Previous {
  path: string;
  host: Host;
}

export interface Ready {
  loaded: LoadedModel;
  live: LiveGroup;
  previous?: Previous;
}

/** A host for one reading of a model, and whether anything that was read through it has changed since. */
interface Watch {
  host: Host;
  hasChanged(): boolean;
}

/** Where a model lies, and how it is opened. */
export interface ModelPlace {
  path: string;
  /** Tells it from other models: see `ModelState.path`. */
  key: string;
  options: OpenOptions;
  /** A heavy copy is thrown away at every cancellation, so it leaves out the passes that make a slider quick. */
  role: "light" | "heavy";
  watch(): Watch;
  /** Hears of all long work, while `options.onProgress` hears only of the first reading of the files. */
  progress?: Progress;
  /** Gives a table that another copy of the model has decoded. */
  borrow?: Borrow;
}

/** A model that is read again when its files change. Work is done one piece at a time, and no file is open between. */
export class OpenModel {
  private ready: Ready | undefined;
  private faults: readonly Fault[] = [];
  private watched: Watch | undefined;
  private draftText: string | undefined;
  private draftRead: string | undefined;
  private asked: ReadonlySet<string> = new Set();
  private revision = 0;
  private queue: Promise<unknown> = Promise.resolve();
  private readonly kept: KeptTables;
  private faultPaths: ModelState["faultPaths"] = [];
  private readonly texts: ModelTexts;

  constructor(private readonly place: ModelPlace) {
    this.texts = new ModelTexts(place.path, () => place.watch());
    this.kept = new KeptTables(place.borrow);
  }

  /** The decoded tables that another copy could borrow, by their keys. */
  get tablesInMemory(): Map<string, KeptTable> {
    return this.kept.inMemory;
  }

  get draft(): string | undefined {
    return this.draftText;
  }

  /** From the next piece of work on, this text stands in the place of the model's file. */
  setDraft(text: string | undefined): void {
    this.draftText = text;
  }

  /** Rejects with the model's faults, if it has any. */
  use<T>(work: (ready: Ready) => Promise<T> | T): Promise<T> {
    return this.inTurn(() => (this.ready ? work(this.ready) : Promise.reject(new InputError(this.faults))));
  }

  /** The model as one text to edit, whatever its faults. */
  text({ ofDraft }: Routes["text"]["ask"]): Promise<Routes["text"]["answer"]> {
    return this.inTurn(async () => ({
      text: await (ofDraft && this.draftRead !== undefined ? this.texts.ofDraft(this.draftRead) : this.texts.ofFiles()),
    }));
  }

  state(): Promise<ModelState> {
    return this.inTurn(() => {
      const model = this.ready?.live.study.group.model;
      return {
        revision: this.revision,
        faults: this.faults,
        method: this.place.options.method ?? "smoothed",
        topics: model ? sectionsIn(model, SECTION_SOURCES) : [],
        hasStresses: Boolean(model?.stresses.length),
        rules: model?.nodes.map(({ rule }) => ({ ...rule })) ?? [],
        nodes:
          model?.nodes.map(({ id, name, currency }) => ({
            id,
            name: name ?? null,
            currency: currency ?? model.currency ?? null,
          })) ?? [],
        unit: model?.unit ?? null,
        path: this.place.key,
        changes: this.ready ? subjectOf(this.ready.loaded).changes : [],
        files: [...this.asked],
        hasDraft: this.draftRead !== undefined,
        draft: this.draftRead,
        faultPaths: this.faults.map((_, i) => this.faultPaths[i]),
        file: this.place.path,
        options: optionsOf(this.place),
      };
    });
  }

  private inTurn<T>(work: () => Promise<T> | T): Promise<T> {
    const done = this.queue
      .then(() => this.refresh())
      .then(work)
      .finally(() => this.ready?.loaded.inputFiles.release());
    this.queue = done.catch(() => {});
    return done;
  }

  private async refresh(): Promise<void> {
    if (this.texts.noticeChange()) this.revision++;
    if (this.watched && !this.watched.hasChanged() && this.draftRead === this.draftText) return;
    await this.ready?.loaded.close();
    const { path, options, role, progress } = this.place;
    [this.ready, this.faults, this.watched, this.draftRead] = [undefined, [], this.place.watch(), this.draftText];
    const { host } = this.watched;
    const inputFiles = new InputFiles(
      this.draftRead === undefined ? host : { ...host, files: withDraft(host.files, path, this.draftRead) },
      progress ?? (this.revision === 0 ? options.onProgress : undefined),
    );
    this.asked = inputFiles.paths;
    this.revision++;
    let loaded: LoadedModel | undefined;
    try {
      loaded = await load(path, { ...options, onProgress: progress, kept: this.kept }, inputFiles);
      const live =
        role === "light" ? await liveGroupOf(loaded, options.memory) : new LiveGroup(loaded.study, options.memory);
      this.ready = { loaded, live };
    } catch (error) {
      await loaded?.close();
      this.faults = error instanceof InputError ? error.faults : [{ place: path, message: reasonOf(error) }];
      this.faultPaths = this.faults.map((fault) => inputFiles.diagnostics.paths.get(fault) ?? null);
    }
  }

  async close(): Promise<void> {
    await this.queue;
    await this.ready?.loaded.close();
    this.kept.keepOnly([]);
  }
}
