import type { CommandLine } from "../api/command.js";
import { filePath, numberOption, textOption } from "../api/option-table.js";
import type { ModelOptions, OpenOptions, QueueOptions } from "../api/options.js";
import { MODEL_OPTIONS, OPEN_OPTIONS, PROGRESS_OPTION, QUEUE_OPTIONS } from "../api/options.js";
import { refuse } from "../model/faults.js";
import { integer } from "../model/fields.js";
import { inert } from "../report/terminal-text.js";
import { write } from "./streams.js";

/** A command that runs until it is stopped, and has no result. Only the command line offers these. */
export interface Service<Options> extends CommandLine<Options> {
  /** Resolves once it is ready. The options have been checked. */
  start(options: Options, ...given: string[]): Promise<void>;
}

const SERVE: Service<OpenOptions & { port?: number; previous?: string }> = {
  name: "serve",
  arguments: ["<model>"],
  summary: "open the what-if workbench in a browser, on this machine only",
  examples: ["serve model.yaml", "serve model.yaml --port 8080", "serve q4.yaml --previous q3.yaml"],
  options: {
    port: numberOption(integer(0, 65_535), "<number>", "the port on 127.0.0.1 (default: any free one)"),
    previous: textOption(filePath, "<model>", "an earlier model, for the Compare view"),
    ...OPEN_OPTIONS,
  },
  async start({ port, previous, ...options }, model) {
    write("stdout", `${await (await import("../server/serve.js")).serve(model, options, port, previous)}\n`);
    write("stderr", "Open that address in a browser. Ctrl-C stops the server.\n");
  },
};

const WORKER: Service<QueueOptions & Pick<ModelOptions, "threads" | "onProgress">> = {
  name: "worker",
  arguments: [],
  summary: "take the jobs of sweeps, cases and repeats from a queue",
  examples: ["worker --queue redis://localhost:6379 --shared /data/q4"],
  options: {
    queue: textOption(
      QUEUE_OPTIONS.queue.schema,
      "<url>",
      "redis://[:PASSWORD@]HOST[:PORT][/DB], or rediss:// for TLS",
    ),
    shared: textOption(filePath, "<dir>", "the only folder from which inputs are read (default: this one)"),
    threads: numberOption(MODEL_OPTIONS.threads.schema, "<count>", "jobs at a time (default: one a core, up to 8)"),
    ...PROGRESS_OPTION,
  },
  async start({ queue, shared, threads }) {
    if (!queue) refuse("--queue", "a worker needs a queue, as in --queue redis://localhost:6379.");
    const log = (line: string): void => write("stderr", `${inert(line)}\n`);
    await (await import("../node/queue/worker.js")).takeJobs(queue, shared, threads, log);
  },
};

export const SERVICES = [SERVE, WORKER] as readonly Service<unknown>[];
