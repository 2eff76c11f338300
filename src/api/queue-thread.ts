// The entry of a worker's thread: it loads the study that a job names, makes sure that it is the sender's, and does the job.
import { resolve } from "node:path";
import { workerData } from "node:worker_threads";
import { fileFingerprints } from "../io/hashes.js";
import { InputFiles } from "../io/input-files.js";
import { doJob, JobContext } from "../jobs/kinds.js";
import { nameIn, type Order, QUEUED_KINDS, type QueuedJob, REFUSED } from "../jobs/queue/order.js";
import { InputError, refuse } from "../model/faults.js";
import { VERSION } from "../version.js";
import { type LoadedModel, type LoadOptions, load } from "./load.js";
import { anything, checkOptions, filePath, TAIL_OPTIONS } from "./options.js";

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
  if (current?.key === key) return current;
  await forget();
  const options = checkOptions(order.options as LoadOptions, {
    ...TAIL_OPTIONS,
    scenarios: filePath,
    columns: anything(Array.isArray, "a list"),
  });
  const scenarios = options.scenarios && resolve(folder, options.scenarios as string);
  const loaded = await load(
    resolve(folder, order.model),
    { ...options, scenarios, threads: 1 },
    new InputFiles(undefined, folder),
  );
  current = { key, loaded, jobContext: new JobContext(loaded.study) };
  checkInputs(loaded, order);
  return current;
}

async function forget(): Promise<void> {
  await current?.loaded.close();
  current = undefined;
}

export default async function perform({ data: { order, kind, input } }: { data: QueuedJob }): Promise<unknown> {
  try {
    const { loaded, jobContext } = await contextFor(order);
    if (!QUEUED_KINDS.includes(kind)) refuse("", `${kind} is not a kind of job for a queue.`);
    const output = doJob(jobContext, kind, input as never);
    loaded.inputFiles.checkUnchanged();
    return output;
  } catch (error) {
    await forget();
    throw error instanceof InputError ? new Error(REFUSED + error.message) : error;
  }
}
