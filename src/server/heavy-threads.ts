import { SHARE_ENV, Worker } from "node:worker_threads";
import type { OpenOptions } from "../api/options.js";
import { type Fault, InputError } from "../model/faults.js";
import type { Question, Routes } from "./protocol.js";

/** Each thread holds a copy of the model. Two let a view go on beside a sweep or a download. */
const MOST_THREADS = 2;

/** What a thread is started with: the model that it reads for itself. */
export interface HeavyStart {
  path: string;
  options: OpenOptions;
}

export interface HeavyOrder {
  route: keyof Routes;
  asked: Question;
}

export type HeavyReply = { answer: unknown } | { faults: readonly Fault[] } | { failure: string };

interface Job {
  order: HeavyOrder;
  settle(reply: HeavyReply): void;
}

/**
 * The threads that answer slow questions, so that the server's own stays free for the headline. A calculation cannot
 * be interrupted, so it is cancelled by ending its thread. A thread that finishes is kept, with its model.
 */
export class HeavyThreads {
  private readonly jobOf = new Map<Worker, Job | undefined>();
  private waiting: Job[] = [];

  constructor(
    private readonly entry: string,
    private readonly start: HeavyStart,
  ) {}

  /** The answer, or undefined if `signal` cancels the question first. */
  async ask(order: HeavyOrder, signal: AbortSignal): Promise<unknown> {
    if (signal.aborted) return undefined;
    const reply = await new Promise<HeavyReply>((settle) => {
      const job = { order, settle };
      signal.addEventListener("abort", () => this.cancel(job), { once: true });
      this.waiting.push(job);
      this.handOut();
    });
    if ("answer" in reply) return reply.answer;
    throw "faults" in reply ? new InputError([...reply.faults]) : new Error(reply.failure);
  }

  private cancel(job: Job): void {
    this.waiting = this.waiting.filter((other) => other !== job);
    const [worker] = [...this.jobOf].find(([, own]) => own === job) ?? [];
    if (worker) this.end(worker, { answer: undefined });
    else job.settle({ answer: undefined });
  }

  private end(worker: Worker, reply: HeavyReply): void {
    this.jobOf.get(worker)?.settle(reply);
    this.jobOf.delete(worker);
    void worker.terminate();
    this.handOut();
  }

  private handOut(): void {
    while (this.waiting.length > 0) {
      const [idle] = [...this.jobOf].find(([, job]) => !job) ?? [];
      if (!idle && this.jobOf.size >= MOST_THREADS) return;
      const [worker, job] = [idle ?? this.newWorker(), this.waiting.shift() as Job];
      this.jobOf.set(worker, job);
      worker.postMessage(job.order);
    }
  }

  private newWorker(): Worker {
    const worker = new Worker(this.entry, { workerData: this.start, execArgv: [], env: SHARE_ENV });
    const failure = (why: string): HeavyReply => ({ failure: `The calculation stopped: ${why}` });
    worker
      .on("message", (reply: HeavyReply) => {
        if (!this.jobOf.has(worker)) return;
        this.jobOf.get(worker)?.settle(reply);
        this.jobOf.set(worker, undefined);
        this.handOut();
      })
      .on("error", (error) => this.end(worker, failure(error.message)))
      .on("exit", () => this.end(worker, failure("its thread ended.")))
      .unref();
    return worker;
  }
}
