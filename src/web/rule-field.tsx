import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { ChangeValue } from "../model/changes.js";
import type { Rule, RuleField, StepField } from "../model/rule-fields.js";
import { RULE_FIELDS } from "../model/rule-fields.js";
import { type BoxUnit, boxText, readBox, valueText } from "./box-text.js";

/** The fields that are typed or dragged. The others are boxes to tick. */
export type TypedField = StepField | "schedule";

/** In characters: a box's least width, its padding, and a line of a schedule. */
const WIDTHS = { least: 7, padding: 3, line: 40 };

interface Props {
  field: TypedField;
  rule: Rule;
  baseline: Rule;
  unit: BoxUnit;
  /** The slider's end, in the model's unit. A field without one is typed only. */
  most?: number;
  onChange(value: ChangeValue | undefined, isDone?: boolean): void;
  isSwept: boolean;
  onSweep(): void;
}

/** A field in words, beside its key. */
export function FieldName({ field }: { field: RuleField }): JSX.Element {
  return (
    <>
      {RULE_FIELDS[field].label} <code>{field}</code>
    </>
  );
}

/** One field of a rule, to drag or to type. An empty box goes back to the model's value. */
export function RuleFieldRow({ field, rule, baseline, unit, most, onChange, isSwept, onSweep }: Props): JSX.Element {
  const [entry, setEntry] = useState<{ text: string; fault?: string }>();
  // A note on how some typing was read stays for as long as the value that it gave.
  const [reading, setReading] = useState<{ of: string; note?: string }>();
  const value = rule[field];
  const [current, modelText] = [value, baseline[field]].map((one) => boxText(field, one, unit));
  const settle = (text: string): void => {
    const read = text === "" ? undefined : readBox(field, text, unit);
    if (read && "fault" in read) {
      setEntry({ text, fault: read.fault });
      return;
    }
    const outcome = read ? boxText(field, RULE_FIELDS[field].schema.parse(read.value), unit) : modelText;
    setEntry(undefined);
    setReading({ of: outcome, note: read?.note });
    onChange(outcome === modelText ? undefined : read?.value);
  };
  const slide =
    (isDone: boolean) =>
    ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
      setEntry(undefined);
      onChange(currentTarget.valueAsNumber === baseline[field] ? undefined : currentTarget.valueAsNumber, isDone);
    };
  type Typing = { currentTarget: HTMLInputElement | HTMLTextAreaElement };
  const box = {
    id: field,
    autocomplete: "off",
    spellcheck: false,
    "aria-invalid": entry?.fault !== undefined,
    value: entry?.text ?? current,
    onInput: ({ currentTarget }: Typing) => setEntry({ text: currentTarget.value }),
    onChange: ({ currentTarget }: Typing) => settle(currentTarget.value.trim()),
  };
  // The slider keeps its length under a drag, so the box has room for the slider's longest value.
  const longest = most ? boxText(field, most, unit).length + 2 : 0;
  const width = Math.max(WIDTHS.least, longest, modelText.length, box.value.length) + WIDTHS.padding;
  return (
    <div class={current === modelText ? "field" : "field changed"}>
      <label for={field}>
        <FieldName field={field} />
        {RULE_FIELDS[field].unit !== "share" && <span class="unit"> {unit.name}</span>}
      </label>
      {most ? (
        <>
          <input
            type="range"
            aria-label={`${field} slider`}
            aria-valuetext={valueText(field, value, unit)}
            min={0}
            max={most}
            step={10 ** Math.floor(Math.log10(most) - 2 + 1e-9)}
            value={Math.min(value as number, most)}
            onInput={slide(false)}
            onChange={slide(true)}
          />
          <input type="text" style={{ width: `${width}ch` }} {...box} />
          <button type="button" aria-label={`Sweep ${field}`} aria-pressed={isSwept} onClick={onSweep}>
            Sweep
          </button>
        </>
      ) : (
        <textarea
          rows={Math.ceil(box.value.length / WIDTHS.line) || 1}
          onKeyDown={(event) => {
            if (event.key !== "Enter") return;
            event.preventDefault();
            box.onChange(event);
          }}
          {...box}
        />
      )}
      {entry?.fault && (
        <p class="fault" role="alert">
          {entry.fault}
        </p>
      )}
      {!entry?.fault && reading?.of === current && reading.note && (
        <p class="note" role="status">
          {reading.note}
        </p>
      )}
    </div>
  );
}
