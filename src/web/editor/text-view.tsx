import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import * as z from "zod/mini";
import { useKept } from "../kept.js";

const typingSchema = z.nullable(z.object({ over: z.string(), text: z.string() }));

interface Props {
  /** Names the model among those that the browser keeps. */
  path: string;
  text: string;
  /** A line to select, from 1. A new object selects it again. */
  wanted?: { line: number };
  onCommit(text: string): void;
}

function selectLine(box: HTMLTextAreaElement, line: number): void {
  const lines = box.value.split("\n");
  const start = lines.slice(0, line - 1).reduce((length, one) => length + one.length + 1, 0);
  box.focus();
  box.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
  box.scrollTop = (box.scrollHeight * (line - 1)) / lines.length - box.clientHeight / 3;
}

/** The whole model as YAML. What is typed counts once the box is left, and outlasts a reload before that. */
export function TextView({ path, text, wanted, onCommit }: Props): JSX.Element {
  const box = useRef<HTMLTextAreaElement>(null);
  const { value: typing, update } = useKept(`typing ${path}`, "tab", typingSchema, null);
  // A file that changes meanwhile does not take the typing from under the hands.
  const shown = typing && (typing.over === text || document.activeElement === box.current) ? typing.text : text;
  // As an attribute, the text would be made inert, and lose its line ends.
  useLayoutEffect(() => {
    if (box.current && box.current.value !== shown) box.current.value = shown;
  }, [shown]);
  useLayoutEffect(() => {
    if (box.current && wanted) selectLine(box.current, wanted.line);
  }, [wanted]);
  const commit = (): void => {
    update(() => null);
    const typed = box.current?.value;
    if (typing && typed !== undefined) onCommit(typed);
  };
  return (
    <div class="model-text">
      <p class="toolbar">
        <label for="model-text">The whole model, with its instruments, stresses, tiers and projection</label>
        <button type="button" title="Ctrl+Enter" onClick={commit}>
          Apply
        </button>
        <span class="note" role="status">
          {shown !== text && "The figures do not have your typing yet."}
        </span>
      </p>
      <textarea
        id="model-text"
        ref={box}
        wrap="off"
        spellcheck={false}
        onInput={({ currentTarget: { value } }) => update(() => ({ over: text, text: value }))}
        onBlur={commit}
        onKeyDown={({ key, ctrlKey, metaKey }) => key === "Enter" && (ctrlKey || metaKey) && commit()}
      />
    </div>
  );
}
