import { resolve } from "node:path";
import { SECTION_SOURCES } from "../api/commands/all.js";
import { type LoadedModel, load } from "../api/load.js";
import { liveGroupOf } from "../api/open.js";
import type { OpenOptions } from "../api/options.js";
import { sectionsIn } from "../api/report-sections.js";
import { InputFiles } from "../io/input-files.js";
import { type Fault, InputError } from "../model/faults.js";
import { NODE_HOST } from "../node/host.js";
import type { LiveGroup } from "../whatif/live.js";
import type { ModelState } from "./protocol.js";
import { WatchedFiles } from "./watched-files.js";

export interface Ready {
  loaded: LoadedModel;
  live: LiveGroup;
}

/** A model that is read again when its files change. Work is done one piece at a time, and no file is open between. */
export class WatchedModel {
  private ready: Ready | undefined;
  private faults: readonly Fault[] = [];
  private watched: WatchedFiles | undefined;
  private revision = 0;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly path: string,
    private readonly options: OpenOptions,
    private readonly liveOf: (loaded: LoadedModel, memory?: number) => Promise<LiveGroup> | LiveGroup = liveGroupOf,
  ) {}

  /** Rejects with the model's faults, if it has any. */
  use<T>(work: (ready: Ready) => Promise<T> | T): Promise<T> {
    return this.inTurn(() => (this.ready ? work(this.ready) : Promise.reject(new InputError(this.faults))));
  }

  state(): Promise<ModelState> {
    return this.inTurn(() => {
      const model = this.ready?.live.study.group.model;
      return {
        revision: this.revision,
        faults: this.faults,
        method: this.options.method ?? "smoothed",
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
        path: resolve(this.path),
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
    if (this.watched && !this.watched.hasChanged()) return;
    await this.ready?.loaded.close();
    [this.ready, this.faults, this.watched] = [undefined, [], new WatchedFiles()];
    const inputFiles = new InputFiles(
      { ...NODE_HOST, files: this.watched.files },
      this.revision === 0 ? this.options.onProgress : undefined,
    );
    this.revision++;
    let loaded: LoadedModel | undefined;
    try {
      loaded = await load(this.path, { ...this.options, onProgress: undefined }, inputFiles);
      this.ready = { loaded, live: await this.liveOf(loaded, this.options.memory) };
    } catch (error) {
      await loaded?.close();
      this.faults =
        error instanceof InputError ? error.faults : [{ place: this.path, message: (error as Error).message }];
    }
  }

  async close(): Promise<void> {
    await this.queue;
    await this.ready?.loaded.close();
  }
}
