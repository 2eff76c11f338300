import { type Context, createContext } from "preact";
import { useContext, useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { isHeavy, type Question, type Routes } from "../workbench/protocol.js";
import type { Link, Sighting } from "./link.js";

/** `Workbench` provides it. */
export const LinkContext: Context<Link> = createContext(undefined as unknown as Link);

/** The model as the engine last read it, and why the engine cannot be reached, if it cannot. */
export function useModel(link: Link): Sighting {
  const [seen, setSeen] = useState<Sighting>({});
  useEffect(
    () =>
      link.watch((next) =>
        setSeen((last) =>
          last.model === next.model && last.failure === next.failure
            ? last
            : { ...next, model: next.model ?? last.model },
        ),
      ),
    [link],
  );
  return seen;
}

let lanes = 0;
/** Tells this page's lanes from those of another tab. */
const PAGE = Math.random().toString(36).slice(2);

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
  const link = useContext(LinkContext);
  const [last, setLast] = useState<{ key?: string; answer?: Routes[K]["answer"]; failure?: string }>({});
  const { current: lane } = useRef({
    name: `${PAGE} ${lanes++}`,
    isBusy: false,
    wanted: undefined as { key: string; body: string } | undefined,
  });
  const body = question && JSON.stringify({ ...question, lane: lane.name });
  const key = `${revision} ${body}`;
  const isSlow = question !== undefined && isHeavy(route, question as object);
  useLayoutEffect(() => {
    const send = async (sent: { key: string; body: string }, signal?: AbortSignal): Promise<void> => {
      try {
        const answer = await (await link.ask(route, sent.body, signal))?.json();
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
  }, [route, key, body, isSlow, lane, link]);
  return {
    answer: last.answer,
    failure: last.key === key ? last.failure : undefined,
    isCurrent: last.key === key && !last.failure,
  };
}

/** Has the browser save a file. */
export function save(name: string, contents: Blob): void {
  const anchor = document.createElement("a");
  anchor.href = URL.createObjectURL(contents);
  anchor.download = name;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}

/** Asks for a file that reflects the page's changes, and has the browser save it. It rejects with the reason. */
export function useDownload(): (question: Question & Routes["download"]["ask"]) => Promise<void> {
  const link = useContext(LinkContext);
  return async (question) => {
    const answer = await link.ask("download", JSON.stringify(question));
    if (answer) save(question.file, new Blob([await answer.blob()], { type: "application/octet-stream" }));
  };
}
