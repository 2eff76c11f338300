import type { Link, Sighting } from "../web/link.js";
import { answerIn, HeavyThreads, type StartThread } from "../workbench/heavy-threads.js";
import { isHeavy, type ModelState, type Order, type Reply, type Routes } from "../workbench/protocol.js";
import { startWorker } from "./engine-worker.js";
import type { SurveyOrder } from "./guide/answers.js";
import type { Found } from "./guide/found.js";
import type { Asking, Checksums, Opening, PreviousFiles, ToWorker } from "./messages.js";
import { advance, titleOf, type Work } from "./works.js";

const CANCELLED = "The calculation was cancelled.";

/** The way to the page's own workers, which run the script at the address `engine`. */
export class WorkerLink implements Link {
  /** The old model, if one has been chosen. */
  previous: PreviousFiles | undefined;
  /** Whether the first figures, or the first faults, are still to come. */
  isOpening = true;
  /** Why the light worker has been ended, if it has. Nothing is then answered until `resume`, or another draft. */
  halt: string | undefined;
  private light: Worker | undefined;
  private readonly heavy = new HeavyThreads((events) => this.startHeavy(events));
  /** The messages to the light worker that have no reply yet, in their order. */
  private readonly waiting: (Work & { settle(reply: Reply): void })[] = [];
  private readonly heavyWorks = new Map<Order, Work>();
  /** A new light worker counts its revisions from 1, and the page must not take them for those that it has seen. */
  private readonly revisions = { before: 0, last: 0 };
  private readonly checksums: Checksums = new Map();
  private readonly sleeping: (() => void)[] = [];
  private see: (sighting: Sighting) => void = () => {};

  constructor(
    private readonly engine: string,
    private readonly opening: Omit<Opening, "role">,
    private draft?: string,
  ) {}

  /** All that is under way. */
  get works(): Work[] {
    return [...this.waiting.slice(0, 1), ...this.heavyWorks.values()];
  }

  watch(see: (sighting: Sighting) => void): void {
    this.see = see;
    void this.resume();
  }

  async ask(route: keyof Routes, body: string, signal?: AbortSignal): Promise<Response | undefined> {
    if (this.halt) throw new Error(this.halt);
    const previous = route === "compare" || route === "download" ? this.previous : undefined;
    const order = { route, asked: JSON.parse(body), draft: this.draft, previous };
    try {
      const answer = await (isHeavy(route, order.asked) ? this.askHeavy(order, signal) : this.askLight({ order }));
      return answer === undefined ? undefined : new Response(answer as string);
    } finally {
      this.isOpening &&= route === "text";
    }
  }

  async setDraft(draft: string | undefined): Promise<void> {
    [this.draft, this.halt] = [draft, undefined];
    try {
      const model: ModelState = JSON.parse((await this.askLight({ state: { draft } })) as string);
      this.revisions.last = this.revisions.before + model.revision;
      this.isOpening &&= model.faults.length === 0;
      this.see({ model: { ...model, revision: this.revisions.last } });
    } catch (error) {
      this.see({ failure: (error as Error).message });
    }
  }

  /** What the guided set-up finds in some of the files, under the user's answers. It outlasts a halt. */
  async survey(survey: SurveyOrder): Promise<Found> {
    for (;;) {
      if (this.halt) await new Promise<void>((wake) => this.sleeping.push(wake));
      try {
        return (await this.askLight({ survey })) as Found;
      } catch (error) {
        if (!this.halt) throw error;
      } finally {
        this.isOpening = false;
      }
    }
  }

  /** Reads the model, with a new light worker if the last was ended. */
  resume(): Promise<void> {
    for (const wake of this.sleeping.splice(0)) wake();
    return this.setDraft(this.draft);
  }

  /** Stops all work at once, for good. */
  close(): void {
    this.see = () => {};
    this.end(CANCELLED);
  }

  private end(why: string): void {
    this.light?.terminate();
    [this.light, this.halt, this.revisions.before] = [undefined, why, this.revisions.last];
    for (const { settle } of this.waiting.splice(0)) settle({ failure: why });
    for (const work of this.heavyWorks.values()) work.cancel();
    // They borrow their tables from the light worker.
    this.heavy.close();
    this.see({ failure: why });
  }

  private lightWorker(): Worker {
    if (this.light) return this.light;
    this.light = startWorker(this.engine, {
      onReply: (reply) => this.waiting.shift()?.settle(reply),
      onProgress: (task, share) => advance(this.waiting[0], task, share),
      onEnd: (why) => this.end(why),
      checksums: this.checksums,
    });
    this.light.postMessage({ open: { ...this.opening, role: "light" } } satisfies ToWorker);
    this.light.postMessage({ checksums: this.checksums } satisfies ToWorker);
    return this.light;
  }

  private async askLight(message: Asking): Promise<unknown> {
    this.lightWorker().postMessage(message);
    const title = titleOf(message);
    const work = { title, since: performance.now(), cancel: () => this.end(CANCELLED) };
    return answerIn(await new Promise<Reply>((settle) => this.waiting.push({ ...work, settle })));
  }

  /** A question that the page withdraws has no answer. One that the user cancels is refused, so that its view says so. */
  private async askHeavy(order: Order, withdrawn?: AbortSignal): Promise<unknown> {
    if (withdrawn?.aborted) return undefined;
    const own = new AbortController();
    const cancel = (): void => own.abort();
    withdrawn?.addEventListener("abort", cancel);
    this.heavyWorks.set(order, { title: titleOf({ order }), since: performance.now(), cancel });
    const answer = await this.heavy.ask(order, own.signal).finally(() => this.heavyWorks.delete(order));
    if (answer !== undefined || withdrawn?.aborted) return answer;
    throw new Error(
      order.route === "download" ? "The download was cancelled." : `${CANCELLED} Open this view again to repeat it.`,
    );
  }

  private startHeavy({ onReply, onEnd }: Parameters<StartThread>[0]): ReturnType<StartThread> {
    let work: Work | undefined;
    const worker = startWorker(this.engine, {
      onReply,
      onEnd,
      checksums: this.checksums,
      onProgress: (task, share) => advance(work, task, share),
    });
    const { port1: lender, port2: borrower } = new MessageChannel();
    this.lightWorker().postMessage({ borrower } satisfies ToWorker, [borrower]);
    worker.postMessage({ open: { ...this.opening, role: "heavy" }, lender } satisfies ToWorker, [lender]);
    return {
      post: (order) => {
        work = this.heavyWorks.get(order);
        worker.postMessage({ checksums: this.checksums } satisfies ToWorker);
        worker.postMessage({ order } satisfies ToWorker);
      },
      stop: () => worker.terminate(),
    };
  }
}
