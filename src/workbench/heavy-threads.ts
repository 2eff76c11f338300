import { InputError } from "../model/faults.js";
import type { Order, Reply } from "./protocol.js";

/** Each thread holds a copy of the model. Two let a view go on beside a sweep or a download. */
const MOST_THREADS = 2;

/** A thread that replies to each order, under Node or in a browser. */
interface HeavyThread {
  post(order: Order): void;
  stop(): void;
}

/** `onEnd` is told why, if the thread fails or ends. */
export type StartThread = (events: { onReply(reply: Reply): void; onEnd(why: string): void }) => HeavyThread;

/** The answer in a reply. It throws what the thread met instead. */
export function answerIn(reply: Reply): unknown {
  if ("answer" in reply) return reply.answer;
  throw "faults" in reply ? new InputError(reply.faults) : new Error(reply.failure);
}

interface Job {
  order: Order;
  settle(reply: Reply): void;
}

/**
 * The threads that answer slow questions, so that the first stays free for the headline. A calculation cannot
 * be interrupted, so it is cancelled by ending its thread. A thread that finishes is kept, with its model.
 */
export class HeavyThreads {
  private readonly jobOf = new Map<HeavyThread, Job | undefined>();
  private waiting: Job[] = [];

  constructor(private readonly start: StartThread) {}

  /** The answer, or undefined if `signal` cancels the question first. */
  async ask(order: Order, signal: AbortSignal): Promise<unknown> {
    if (signal.aborted) return undefined;
    const reply = await new Promise<Reply>((settle) => {
      const job = { order, settle };
      signal.addEventListener("abort", () => this.cancel(job), { once: true });
      this.waiting.push(job);
      this.handOut();
    });
    return answerIn(reply);
  }

  /** Cancels every question, and ends the threads. */
  close(): void {
    for (const job of this.waiting.splice(0)) job.settle({ answer: undefined });
    for (const thread of [...this.jobOf.keys()]) this.end(thread, { answer: undefined });
  }

  private cancel(job: Job): void {
    this.waiting = this.waiting.filter((other) => other !== job);
    const [thread] = [...this.jobOf].find(([, own]) => own === job) ?? [];
    if (thread) this.end(thread, { answer: undefined });
    else job.settle({ answer: undefined });
  }

  private end(thread: HeavyThread, reply: Reply): void {
    this.jobOf.get(thread)?.settle(reply);
    this.jobOf.delete(thread);
    thread.stop();
    this.handOut();
  }

  private handOut(): void {
    while (this.waiting.length > 0) {
      const [idle] = [...this.jobOf].find(([, job]) => !job) ?? [];
      if (!idle && this.jobOf.size >= MOST_THREADS) return;
      const [thread, job] = [idle ?? this.newThread(), this.waiting.shift() as Job];
      this.jobOf.set(thread, job);
      thread.post(job.order);
    }
  }

  private newThread(): HeavyThread {
    const thread: HeavyThread = this.start({
      onReply: (reply) => {
        if (!this.jobOf.has(thread)) return;
        this.jobOf.get(thread)?.settle(reply);
        this.jobOf.set(thread, undefined);
        this.handOut();
      },
      onEnd: (why) => this.end(thread, { failure: `The calculation stopped: ${why}` }),
    });
    return thread;
  }
}
