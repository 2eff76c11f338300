import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { isHeavy, type ModelState, type Question, type Routes, TOKEN_HEADER } from "../server/protocol.js";

const headers = { [TOKEN_HEADER]: new URLSearchParams(location.search).get("token") ?? "" };
const POLL_MS = 700;

/** Undefined if the server has nothing new to say. */
async function call(path: string, body?: string, signal?: AbortSignal): Promise<Response | undefined> {
  const response = await fetch(`/api/${path}`, { method: body ? "POST" : "GET", headers, body, signal }).catch(() => {
    throw new Error("The server does not answer. Start groupcap serve again, and open the address that it prints.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.status === 204 ? undefined : response;
}

/** The model as it stands on disk, and why the server cannot be reached, if it cannot. */
export function useModel(): { model?: ModelState; failure?: string } {
  const [model, setModel] = useState<ModelState>();
  const [failure, setFailure] = useState<string>();
  useEffect(() => {
    let known = 0;
    const poll = async (): Promise<void> => {
      try {
        const state: ModelState | undefined = await (await call(`model?known=${known}`))?.json();
        known = state?.revision ?? known;
        if (state) setModel(state);
        setFailure(undefined);
      } catch (error) {
        setFailure((error as Error).message);
      }
      setTimeout(poll, POLL_MS);
    };
    poll();
  }, []);
  return { model, failure };
}

export interface Latest<T> {
  /** The last answer, which may be to an earlier question. */
  answer?: T;
  failure?: string;
  isCurrent: boolean;
}

/** A heavy question waits until a slider has rested for this long. */
const REST_MS = 300;

/**
 * Follows a question as it changes. Of light ones, one request is under way at a time, and then only the newest is
 * sent, so a slider never builds a queue. A heavy one is withdrawn as soon as it is out of date, which stops the work.
 */
export function useAnswer<K extends keyof Routes>(
  route: K,
  question: (Question & Routes[K]["ask"]) | undefined,
  revision: number,
): Latest<Routes[K]["answer"]> {
  const [last, setLast] = useState<{ key?: string; answer?: Routes[K]["answer"]; failure?: string }>({});
  const { current: lane } = useRef({
    name: crypto.randomUUID(),
    isBusy: false,
    wanted: undefined as { key: string; body: string } | undefined,
  });
  const body = question && JSON.stringify({ ...question, lane: lane.name });
  const key = `${revision} ${body}`;
  const isSlow = question !== undefined && isHeavy(route, question as object);
  useLayoutEffect(() => {
    const send = async (sent: { key: string; body: string }, signal?: AbortSignal): Promise<void> => {
      try {
        const answer = await (await call(route, sent.body, signal))?.json();
        if (answer) setLast({ key: sent.key, answer });
      } catch (error) {
        if (!signal?.aborted) setLast(({ answer }) => ({ key: sent.key, answer, failure: (error as Error).message }));
      }
    };
    const sendNewest = async (): Promise<void> => {
      lane.isBusy = true;
      for (let next = lane.wanted; next; next = lane.wanted) {
        lane.wanted = undefined;
        await send(next);
      }
      lane.isBusy = false;
    };
    if (body && isSlow) {
      const request = new AbortController();
      const timer = setTimeout(() => send({ key, body }, request.signal), REST_MS);
      return () => {
        clearTimeout(timer);
        request.abort();
      };
    }
    lane.wanted = body ? { key, body } : undefined;
    if (!lane.isBusy) void sendNewest();
    return undefined;
  }, [route, key, body, isSlow, lane]);
  return {
    answer: last.answer,
    failure: last.key === key ? last.failure : undefined,
    isCurrent: last.key === key && !last.failure,
  };
}

/**
 * Asks the server for a file that reflects the page's changes, and has the browser save it. It rejects with the reason.
 */
export async function download(question: Question & Routes["download"]["ask"]): Promise<void> {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await ((await call("download", JSON.stringify(question))) as Response).blob());
  link.download = question.file;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
