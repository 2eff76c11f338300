import { timingSafeEqual } from "node:crypto";
import { setImmediate as nextTurn } from "node:timers/promises";
import { Hono, type MiddlewareHandler } from "hono";
import { bodyLimit } from "hono/body-limit";
import { InputError, refuse } from "../model/faults.js";
import { isMap } from "../model/validate.js";
import { answerQuestion, checkQuestion, ROUTES } from "../workbench/answers.js";
import type { HeavyThreads } from "../workbench/heavy-threads.js";
import type { OpenModel } from "../workbench/open-model.js";
import { isHeavy, type ModelState, TOKEN_HEADER } from "../workbench/protocol.js";

const MOST_BYTES = 256 * 1024;
const MOST_DRAFT_BYTES = 8 * 2 ** 20;
const MOST_WAITING = 64;
const HEADERS = {
  "Content-Security-Policy":
    "default-src 'none'; script-src 'self'; style-src 'unsafe-inline'; img-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "Cache-Control": "no-store",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
};

export interface Site {
  model: OpenModel;
  /** Under --previous. The old model is watched, so that a comparison is asked for again when its files change. */
  compared?: { paths: ModelState["compared"]; model: OpenModel };
  heavy: HeavyThreads;
  token: string;
  /** The page's program. It is the only file that is served, and it is read before any request. */
  script: string;
  port(): number;
}

function isSame(given: string, token: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b);
}

function limitedTo(maxSize: number): MiddlewareHandler {
  return bodyLimit({ maxSize, onError: (context) => context.text(`A request holds ${maxSize} bytes at most.`, 413) });
}

function shell(token: string): string {
  return `<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,"><title>groupcap</title><script type="module" src="/workbench.js?token=${token}"></script></head><body><noscript>The workbench needs JavaScript.</noscript></body></html>`;
}

/** The routes of the workbench, which answer only their own page, and only with the token. */
export function appFor({ model, compared, heavy, token, script, port }: Site): Hono {
  const app = new Hono();
  const newest = new Map<string, AbortController>();
  let waiting = 0;
  app.use(async (context, next) => {
    for (const [name, value] of Object.entries(HEADERS)) context.header(name, value);
    const [host, origin] = ["host", "origin"].map((name) => context.req.header(name));
    // Another site can reach this port through a name that it points here, or from a page of its own.
    const isOwn = ["127.0.0.1", "localhost"].some((name) => host === new URL(`http://${name}:${port()}`).host);
    if (!isOwn || (origin !== undefined && origin !== `http://${host}`))
      return context.text("This server answers its own page only.", 403);
    if (!isSame(context.req.header(TOKEN_HEADER) ?? context.req.query("token") ?? "", token))
      return context.text("Open the whole address that groupcap serve printed, with its token.", 401);
    return next();
  });
  app.get("/", (context) => context.html(shell(token)));
  app.get("/workbench.js", (context) =>
    context.body(script, 200, { "Content-Type": "text/javascript; charset=utf-8" }),
  );
  app.get("/api/model", async (context) => {
    const [own, old] = [await model.state(), await compared?.model.state()];
    const state = { ...own, revision: own.revision + (old?.revision ?? 0), compared: compared?.paths };
    return context.req.query("known") === String(state.revision) ? context.body(null, 204) : context.json(state);
  });
  app.post("/api/draft", limitedTo(MOST_DRAFT_BYTES), async (context) => {
    const body = await context.req.json().catch(() => refuse("request", "this is not JSON."));
    if (!isMap(body) || !(body.text === undefined || typeof body.text === "string"))
      refuse("request", "it must hold the model's text, or nothing.");
    model.setDraft(body.text);
    return context.body(null, 204);
  });
  for (const route of ROUTES) {
    app.post(`/api/${route}`, limitedTo(MOST_BYTES), async (context) => {
      const asked = checkQuestion(route, await context.req.json().catch(() => refuse("request", "this is not JSON.")));
      if (waiting >= MOST_WAITING) return context.text("Too many requests are waiting.", 429);
      if (route === "text") return context.json(await model.text(asked as object));
      const { lane } = asked;
      const own = new AbortController();
      if (lane) {
        newest.get(lane)?.abort();
        newest.set(lane, own);
      }
      // A page withdraws a question by closing its request.
      const { signal } = context.req.raw;
      signal.addEventListener("abort", () => own.abort());
      if (signal.aborted) own.abort();
      waiting++;
      try {
        const answer = isHeavy(route, asked as object)
          ? await heavy.ask({ route, asked, draft: model.draft }, own.signal)
          : await model.use(async (ready) => {
              // Lets the requests that came in during the last calculation be heard first.
              await nextTurn();
              await nextTurn();
              return own.signal.aborted ? undefined : answerQuestion(ready, route, asked);
            });
        if (answer === undefined) return context.body(null, 204);
        return route === "download"
          ? context.body(answer as string, 200, { "Content-Type": "application/octet-stream" })
          : context.json(answer);
      } finally {
        waiting--;
        if (lane && newest.get(lane) === own) newest.delete(lane);
      }
    });
  }
  app.onError((error, context) => context.text(error.message, error instanceof InputError ? 400 : 500));
  return app;
}
