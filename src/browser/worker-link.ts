import type { Progress } from "../io/host.js";
import type { Link, Sighting } from "../web/link.js";
import { answerIn, HeavyThreads } from "../workbench/heavy-threads.js";
import { isHeavy, type Reply, type Routes } from "../workbench/protocol.js";
import type { SurveyOrder } from "./guide/answers.js";
import type { Found } from "./guide/found.js";
import type { FromWorker, Opening, PreviousFiles, ToWorker } from "./messages.js";

/** The way to the page's own workers, which run the script at the address `engine`. */
export class WorkerLink implements Link {
  /** The old model, if one has been chosen. */
  previous: PreviousFiles | undefined;
  private readonly light: Worker;
  private readonly heavy: HeavyThreads;
  /** For the messages to the light worker that have no reply yet. */
  private readonly waiting: ((reply: Reply) => void)[] = [];
  private see: (sighting: Sighting) => void = () => {};

  constructor(
    private readonly engine: string,
    private readonly opening: Omit<Opening, "role">,
    private readonly onProgress: Progress,
    private draft?: string,
  ) {
    const fail = (failure: string): void => {
      for (const settle of this.waiting.splice(0)) settle({ failure });
    };
    this.light = this.start("light", (reply) => this.waiting.shift()?.(reply), fail);
    this.heavy = new HeavyThreads(({ onReply, onEnd }) => {
      const worker = this.start("heavy", onReply, onEnd);
      return { post: (order) => worker.postMessage({ order } satisfies ToWorker), stop: () => worker.terminate() };
    });
  }

  watch(see: (sighting: Sighting) => void): void {
    this.see = see;
    void this.setDraft(this.draft);
  }

  async ask(route: keyof Routes, body: string, signal = new AbortController().signal): Promise<Response | undefined> {
    const previous = route === "compare" || route === "download" ? this.previous : undefined;
    const order = { route, asked: JSON.parse(body), draft: this.draft, previous };
    const answer = await (isHeavy(route, order.asked) ? this.heavy.ask(order, signal) : this.askLight({ order }));
    return answer === undefined ? undefined : new Response(answer as string);
  }

  async setDraft(draft: string | undefined): Promise<void> {
    this.draft = draft;
    this.see(
      await this.askLight({ state: { draft } }).then(
        (state) => ({ model: JSON.parse(state as string) }),
        (error: Error) => ({ failure: error.message }),
      ),
    );
  }

  /** What the guided set-up finds in some of the files, under the user's answers. */
  async survey(survey: SurveyOrder): Promise<Found> {
    return (await this.askLight({ survey })) as Found;
  }

  /** Stops all work at once. */
  close(): void {
    this.light.terminate();
    this.heavy.close();
  }

  private async askLight(message: ToWorker): Promise<unknown> {
    this.light.postMessage(message);
    return answerIn(await new Promise<Reply>((settle) => this.waiting.push(settle)));
  }

  private start(role: Opening["role"], onReply: (reply: Reply) => void, onEnd: (why: string) => void): Worker {
    const worker = new Worker(this.engine);
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) =>
      "reply" in data ? onReply(data.reply) : this.onProgress(data.task, data.share);
    worker.onerror = ({ message }) => onEnd(message || "The engine could not start in this browser.");
    worker.postMessage({ open: { ...this.opening, role } } satisfies ToWorker);
    return worker;
  }
}
