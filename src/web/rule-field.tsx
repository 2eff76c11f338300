import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { ChangeValue } from "../model/changes.js";
import type { Rule, StepField } from "../model/rule-fields.js";
import { RULE_FIELDS } from "../model/rule-fields.js";
import { typedNumber } from "../model/typed-number.js";

/** The fields that are typed or dragged. The others are boxes to tick. */
export type TypedField = StepField | "schedule";

interface Props {
  field: TypedField;
  rule: Rule;
  baseline: Rule;
  /** The slider's end. A field without one is typed only. */
  most?: number;
  onChange(value: ChangeValue | undefined, isDone?: boolean): void;
  isSwept: boolean;
  onSweep(): void;
}

function textOf(field: TypedField, value: Rule[TypedField]): string {
  if (value === Infinity || value === null) return "none";
  if (typeof value !== "number") return JSON.stringify(value);
  return RULE_FIELDS[field].unit === "share" ? `${Number((100 * value).toPrecision(12))}%` : String(value);
}

/** What was typed, as the command line would pass it on. */
function typed(text: string): ChangeValue {
  try {
    return text.startsWith("[") ? JSON.parse(text) : typedNumber(text);
  } catch {
    return text;
  }
}

/** One field of a rule, to drag or to type. An empty box goes back to the model's value. */
export function RuleFieldRow({ field, rule, baseline, most, onChange, isSwept, onSweep }: Props): JSX.Element {
  const [entry, setEntry] = useState<{ text: string; fault?: string }>();
  const value = rule[field];
  const settle = (text: string): void => {
    const read = text === "" ? undefined : RULE_FIELDS[field].schema.safeParse(typed(text));
    setEntry(read?.error && { text, fault: `${field} ${read.error.issues[0].message}` });
    if (!read?.error)
      onChange(read && textOf(field, read.data) !== textOf(field, baseline[field]) ? typed(text) : undefined);
  };
  const slide =
    (isDone: boolean) =>
    ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
      setEntry(undefined);
      onChange(currentTarget.valueAsNumber === baseline[field] ? undefined : currentTarget.valueAsNumber, isDone);
    };
  return (
    <div class={`field${textOf(field, value) === textOf(field, baseline[field]) ? "" : " changed"}`}>
      <label for={field} title={RULE_FIELDS[field].label}>
        {field}
      </label>
      {most && (
        <input
          type="range"
          aria-label={`${field} slider`}
          aria-valuetext={textOf(field, value)}
          min={0}
          max={most}
          step={10 ** Math.floor(Math.log10(most) - 2 + 1e-9)}
          value={Math.min(value as number, most)}
          onInput={slide(false)}
          onChange={slide(true)}
        />
      )}
      <input
        id={field}
        class={most ? undefined : "wide"}
        type="text"
        autocomplete="off"
        spellcheck={false}
        aria-invalid={entry?.fault !== undefined}
        value={entry?.text ?? textOf(field, value)}
        onInput={({ currentTarget }) => setEntry({ text: currentTarget.value })}
        onChange={({ currentTarget }) => settle(currentTarget.value.trim())}
      />
      {most && (
        <button type="button" aria-label={`Sweep ${field}`} aria-pressed={isSwept} onClick={onSweep}>
          Sweep
        </button>
      )}
      {entry?.fault && (
        <p class="fault" role="alert">
          {entry.fault}
        </p>
      )}
    </div>
  );
}
