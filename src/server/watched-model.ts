import { statSync } from "node:fs";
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

export interface Ready {
  loaded: LoadedModel;
  live: LiveGroup;
}

/** Changes when a file is written, replaced, removed or created. */
function stampOf(path: string): string {
  try {
    const { ino, size, mtimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs}`;
  } catch {
    return "";
  }
}

/** Input files that note how each file stood just before it was opened. */
class StampedFiles extends InputFiles {
  readonly stamps: Map<string, string> = new Map();

  override open(...[path, place]: Parameters<InputFiles["open"]>): ReturnType<InputFiles["open"]> {
    if (!this.stamps.has(path)) this.stamps.set(path, stampOf(path));
    return super.open(path, place);
  }
}

/** A model that is read again when one of its files has changed. Work on it is done one piece at a time. */
export class WatchedModel {
  private ready: Ready | undefined;
  private faults: readonly Fault[] = [];
  private stamps: ReadonlyMap<string, string> | undefined;
  private revision = 0;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly path: string,
    private readonly options: OpenOptions,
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
      };
    });
  }

  private inTurn<T>(work: () => Promise<T> | T): Promise<T> {
    const done = this.queue.then(() => this.refresh()).then(work);
    this.queue = done.catch(() => {});
    return done;
  }

  private async refresh(): Promise<void> {
    if (this.stamps && [...this.stamps].every(([path, stamp]) => stampOf(path) === stamp)) return;
    await this.ready?.loaded.close();
    const inputFiles = new StampedFiles(NODE_HOST, this.revision === 0 ? this.options.onProgress : undefined);
    [this.ready, this.faults, this.stamps] = [undefined, [], inputFiles.stamps];
    this.revision++;
    let loaded: LoadedModel | undefined;
    try {
      loaded = await load(this.path, { ...this.options, onProgress: undefined }, inputFiles);
      this.ready = { loaded, live: await liveGroupOf(loaded, this.options.memory) };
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
