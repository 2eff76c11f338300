import { type ModelState, TOKEN_HEADER } from "../workbench/protocol.js";
import type { Link } from "./link.js";

const POLL_MS = 700;

/** The way to `groupcap serve`, whose token is in the page's address. */
export function serverLink(): Link {
  const headers = { [TOKEN_HEADER]: new URLSearchParams(location.search).get("token") ?? "" };
  /** Undefined if the server has nothing new to say. */
  const call = async (path: string, body?: string, signal?: AbortSignal): Promise<Response | undefined> => {
    const response = await fetch(`/api/${path}`, { method: body ? "POST" : "GET", headers, body, signal }).catch(() => {
      throw new Error("The server does not answer. Start groupcap serve again, and open the address that it prints.");
    });
    if (!response.ok) throw new Error(await response.text());
    return response.status === 204 ? undefined : response;
  };
  let look = async (): Promise<void> => {};
  return {
    watch(see) {
      let model: ModelState | undefined;
      look = async () => {
        try {
          const next: ModelState | undefined = await (await call(`model?known=${model?.revision ?? 0}`))?.json();
          // The look after a draft may overtake a poll.
          if (next && next.revision > (model?.revision ?? 0)) model = next;
          see({ model });
        } catch (error) {
          see({ model, failure: (error as Error).message });
        }
      };
      const poll = (): unknown => look().then(() => setTimeout(poll, POLL_MS));
      poll();
    },
    ask: call,
    async setDraft(text) {
      await call("draft", JSON.stringify({ text }));
      await look();
    },
  };
}
