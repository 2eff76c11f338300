// The entry of a worker's thread: it loads the study that a job names, makes sure that it is the sender's, and does the job.
import { resolve } from "node:path";
import { workerData } from "node:worker_threads";
import type { LoadedModel, LoadOptions } from "../../api/load.js";
import { load } from "../../api/load.js";
import type { OptionTable } from "../../api/option-table.js";
import { anything, arePaths, checkOptions } from "../../api/option-table.js";
import type { TailOptions } from "../../api/options.js";
import { TAIL_OPTIONS } from "../../api/options.js";
import { fileFingerprints } from "../../io/hashes.js";
import { InputFiles } from "../../io/input-files.js";
import { doJob, JobContext } from "../../jobs/kinds.js";
import { InputError, refuse } from "../../model/faults.js";
import { VERSION } from "../../version.js";
import { diskWithin } from "../files.js";
import { NODE_HOST } from "../host.js";
import type { Order, QueuedJob } from "./order.js";
import { nameIn, QUEUED_KINDS, REFUSED } from "./order.js";

const ORDER_OPTIONS: OptionTable<TailOptions & Pick<LoadOptions, "columns">> = {
  ...TAIL_OPTIONS,
  scenarios: { schema: anything((value) => Array.isArray(value) && arePaths(value), "a list of paths") },
  columns: { schema: anything(Array.isArray, "a list") },
};

const folder: string = workerData;
let current: { key: string; loaded: LoadedModel; jobContext: JobContext } | undefined;

function checkInputs({ inputFiles }: LoadedModel, { inputs }: Order): void {
  const sent = new Map(inputs);
  for (const { path, sha256 } of fileFingerprints(inputFiles)) {
    const name = nameIn(folder, path);
    if (sent.get(name) !== sha256)
      refuse(
        name,
        "the worker's copy differs from the sender's. Bring the shared folder up to date, and check --shared on both sides.",
      );
  }
}

async function contextFor(order: Order): Promise<{ loaded: LoadedModel; jobContext: JobContext }> {
  if (order.version !== VERSION)
    refuse("", `it runs groupcap ${VERSION}, and the sender ${order.version}. Install the same version on both.`);
  const key = JSON.stringify(order);
  if (current?.key === key && !current.loaded.inputFiles.files.some((file) => file.hasChanged())) return current;
  await forget();
  const options = checkOptions(order.options, ORDER_OPTIONS);
  const scenarios = (options.scenarios as string[] | undefined)?.map((path) => resolve(folder, path));
  const loaded = await load(
    resolve(folder, order.model),
    { ...options, scenarios, threads: 1 },
    new InputFiles({ ...NODE_HOST, files: diskWithin(folder) }),
  );
  current = { key, loaded, jobContext: new JobContext(loaded.study) };
  checkInputs(loaded, order);
  return current;
}

async function forget(): Promise<void> {
  await current?.loaded.close();
  current = undefined;
}

/** BullMQ calls this with each job, and stores what it returns. */
export default async function perform({ data: { order, kind, input } }: { data: QueuedJob }): Promise<unknown> {
  try {
    const { loaded, jobContext } = await contextFor(order);
    const known = QUEUED_KINDS.find((one) => one === kind) ?? refuse("", `${kind} is not a kind of job for a queue.`);
    const output = doJob(jobContext, known, input as never);
    loaded.inputFiles.checkUnchanged();
    loaded.inputFiles.release();
    return output;
  } catch (error) {
    await forget();
    throw error instanceof InputError ? new Error(REFUSED + error.message) : error;
  }
}
