import { useEffect, useMemo, useState } from "preact/hooks";
import type { WorkerLink } from "../worker-link.js";
import type { Answers } from "./answers.js";
import type { Found } from "./found.js";

/** The last reply, which is kept while a newer one is awaited. */
export interface SurveyState {
  found?: Found;
  failure?: string;
  /** Whether it is the reply to the answers as they now stand. */
  isCurrent: boolean;
}

/** Asks the worker about the tables whenever the answers change. Answers that change while it works are skipped. */
export function useSurvey(link: Pick<WorkerLink, "survey">, tables: readonly string[], answers: Answers): SurveyState {
  const paths = tables.join("\n");
  const order = useMemo(() => ({ tables, answers }), [link, paths, answers]);
  const [reply, setReply] = useState<Omit<SurveyState, "isCurrent"> & { order?: typeof order }>({});
  const queue = useMemo(() => ({ last: Promise.resolve() }), [link]);
  useEffect(() => {
    let isWanted = true;
    queue.last = queue.last.then(async () => {
      if (!isWanted) return;
      const outcome = await link.survey(order).then(
        (found) => ({ found, failure: undefined }),
        (error: Error) => ({ failure: error.message }),
      );
      setReply((last) => ({ ...last, ...outcome, order }));
    });
    return () => {
      isWanted = false;
    };
  }, [order]);
  return { found: reply.found, failure: reply.failure, isCurrent: reply.order === order };
}
