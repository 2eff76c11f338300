import { useContext, useLayoutEffect, useRef, useState } from "preact/hooks";
import * as z from "zod/mini";
import type { ModelState } from "../../workbench/protocol.js";
import type { Swap } from "../change-words.js";
import { LinkContext, useAnswer } from "../client.js";
import { useKept } from "../kept.js";
import type { Link } from "../link.js";

const MOST_UNDOS = 100;

const versionSchema = z.object({
  /** Without one, the model is that of its files. */
  text: z.optional(z.string()),
  /** The text of the files when the draft began: null if there were none, and left out until it is known. */
  over: z.optional(z.nullable(z.string())),
  /** The renames since then, which the page's changes and cases have followed. */
  swaps: z.array(z.readonly(z.tuple([z.string(), z.string()]))),
});
type Version = z.output<typeof versionSchema>;

const keptSchema = z.object({
  now: versionSchema,
  /** The draft that the page was opened with, if it was opened with one. */
  opened: z.optional(z.string()),
  /** A draft of an earlier visit, which that one has pushed aside. */
  earlier: z.optional(versionSchema),
});
type KeptDraft = z.output<typeof keptSchema>;

const NO_DRAFT: Version = { swaps: [] };

/** A version, and the renames on the way to it from its neighbour in the history. */
interface Step {
  version: Version;
  swaps: Swap[];
}

export interface Draft {
  /** The text to edit: the draft, or else that of the files. Undefined until the editor asks for it. */
  text?: string;
  isDraft: boolean;
  /** Whether the model has a file that can be read. Undefined until that is known. */
  hasFile?: boolean;
  /** Whether the engine has yet to read the text, so that its figures and faults are out of date. */
  isPending: boolean;
  /** Whether the files have changed since the draft began. */
  isOvertaken: boolean;
  hasFailed: boolean;
  failure?: string;
  commit(text: string, swap?: Swap): void;
  discard(): void;
  /** Takes the draft as made over the files as they now stand. */
  keep(): void;
  undo?(): void;
  redo?(): void;
  earlier?: { restore(): void; forget(): void };
}

/** The model's files, or its draft, as one text. Null if there is no file. */
export async function askText(link: Link, ofDraft = false): Promise<string | null> {
  const answer = await link.ask("text", JSON.stringify({ set: {}, method: "smoothed", ofDraft }));
  return (await answer?.json())?.text ?? null;
}

/** The draft to start from, of the one that the browser kept and the one that the engine holds. */
function atOpening(kept: KeptDraft, held: string | undefined): KeptDraft {
  const { now, opened, earlier } = kept;
  if (held === undefined || held === now.text || (held === opened && now.text !== undefined)) return kept;
  return { now: { text: held, swaps: [] }, opened: held, earlier: now.text === undefined ? earlier : now };
}

/** Has the engine read a text. While it reads one, only the newest waits. */
function useSending(text: string | undefined, model: ModelState, onOther: (text?: string) => void): string | undefined {
  const link = useContext(LinkContext);
  const [failure, setFailure] = useState<string>();
  const { current: line } = useRef({ wanted: text, sent: model.draft, isBusy: false });
  line.wanted = text;
  useLayoutEffect(() => {
    if (line.isBusy || line.sent === text) return;
    line.isBusy = true;
    const send = async (): Promise<void> => {
      while (line.sent !== line.wanted) {
        line.sent = line.wanted;
        await link.setDraft(line.sent).then(
          () => setFailure(undefined),
          (error: Error) => setFailure(error.message),
        );
      }
      line.isBusy = false;
    };
    void send();
  }, [text, line, link]);
  // A server has one draft, which another tab may change.
  useLayoutEffect(() => {
    if (line.isBusy || model.draft === line.sent) return;
    line.sent = model.draft;
    onOther(model.draft);
  }, [model.draft]);
  return failure;
}

/** The model's draft, which outlasts a reload. `onSwap` is told of each rename, and of each that is taken back. */
export function useDraft(model: ModelState, isEditing: boolean, onSwap: (swap: Swap) => void): Draft {
  const kept = useKept<KeptDraft>(`draft ${model.path}`, "both", keptSchema, { now: NO_DRAFT });
  const [state, setState] = useState(() => atOpening(kept.value, model.draft));
  const [{ past, future }, setHistory] = useState<{ past: Step[]; future: Step[] }>({ past: [], future: [] });
  const { now, earlier } = state;
  const store = (change: Partial<KeptDraft>): void => {
    setState((before) => ({ ...before, ...change }));
    kept.update(() => ({ ...state, ...change }));
  };
  const go = ({ version, swaps }: Step, also?: Partial<KeptDraft>): Step => {
    store({ now: version, ...also });
    for (const swap of swaps) onSwap(swap);
    return { version: now, swaps: swaps.toReversed() };
  };
  const step = (version: Version, swaps: Swap[] = [], also?: Partial<KeptDraft>): void =>
    setHistory({ past: [...past.slice(1 - MOST_UNDOS), go({ version, swaps }, also)], future: [] });
  const failure = useSending(now.text, model, (text) => step(text === undefined ? NO_DRAFT : { ...now, text }));
  // It may take a second reading of a workbook, which the first figures should not wait for.
  const isNeeded = isEditing || now.text !== undefined;
  const files = useAnswer("text", isNeeded ? { set: {}, method: model.method } : undefined, model.revision);
  const ofFiles = isNeeded ? files.answer?.text : undefined;
  useLayoutEffect(() => {
    if (now.text === undefined || !files.isCurrent) return;
    // The draft has been saved as the file, or every edit taken back.
    if (now.text === ofFiles) store({ now: NO_DRAFT });
    else if (now.over === undefined) store({ now: { ...now, over: ofFiles } });
  });
  const text = now.text ?? (ofFiles === null ? "" : ofFiles);
  return {
    text,
    isDraft: now.text !== undefined,
    hasFile: ofFiles === undefined ? undefined : ofFiles !== null,
    isPending: now.text !== model.draft,
    isOvertaken: now.over !== undefined && ofFiles !== undefined && now.over !== ofFiles,
    hasFailed: kept.hasFailed,
    failure: failure ?? files.failure,
    commit(next, swap) {
      const swaps = swap ? [swap] : [];
      const over = now.text === undefined ? ofFiles : now.over;
      if (next !== text) step({ text: next, over, swaps: [...now.swaps, ...swaps] }, swaps);
    },
    discard: () => step(NO_DRAFT, now.swaps.toReversed()),
    keep: () => store({ now: { ...now, over: ofFiles } }),
    undo:
      past.length > 0
        ? () => setHistory({ past: past.slice(0, -1), future: [go(past[past.length - 1]), ...future] })
        : undefined,
    redo: future.length > 0 ? () => setHistory({ past: [...past, go(future[0])], future: future.slice(1) }) : undefined,
    earlier: earlier && {
      restore: () => step(earlier, now.swaps.toReversed(), { earlier: undefined }),
      forget: () => store({ earlier: undefined }),
    },
  };
}
