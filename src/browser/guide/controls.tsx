import type { JSX } from "preact";
import { useId, useState } from "preact/hooks";
import { ROUGH_VALUES, UNIT_NAMES } from "../../io/survey/words.js";
import { typedAmount } from "../../web/box-text.js";
import type { Remark } from "./found.js";
import { rounded } from "./words.js";

export type Options = readonly (readonly [value: string, text: string])[];

const USUAL_CURRENCIES = Object.keys(ROUGH_VALUES);
const CURRENCIES = [...new Set([...USUAL_CURRENCIES, ...Intl.supportedValuesOf("currency")])];

export function Remarks({ remarks }: { remarks: readonly Remark[] }): JSX.Element {
  return (
    <>
      {remarks.map(({ text, isDoubt }) => (
        <p class={isDoubt ? "to-check" : "note"}>{text}</p>
      ))}
    </>
  );
}

interface ChoiceProps {
  /** What a screen reader says, which names the file too. */
  name: string;
  /** What stands beside it. */
  label?: string;
  control?: string;
  value: string | undefined;
  options: Options;
  onChoice(value: string | undefined): void;
}

/** A list to choose from, in which the value "" stands for no answer. */
export function Choice({ name, label, control, value, options, onChoice }: ChoiceProps): JSX.Element {
  return (
    <label class="choice">
      {label && <span>{label}</span>}
      <select
        aria-label={name}
        data-control={control}
        value={value ?? ""}
        onChange={({ currentTarget }) => onChoice(currentTarget.value || undefined)}
      >
        {options.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

/** The units, after `unknown` as the words for no answer, and with one that has no name if that is in force. */
export function unitOptions(unknown: string | undefined, current: number | undefined): Options {
  const named = Object.entries(UNIT_NAMES);
  return [
    ...(unknown ? [["", unknown] as const] : []),
    ...named,
    ...(current && !(current in UNIT_NAMES) ? [[String(current), `× ${rounded(current)}`] as const] : []),
  ];
}

/** The currencies, the usual ones first, after `unknown` as the words for no answer. */
export function currencyOptions(unknown: string | undefined, current: string | undefined): Options {
  const codes = current && !CURRENCIES.includes(current) ? [current, ...CURRENCIES] : CURRENCIES;
  return [...(unknown ? [["", unknown] as const] : []), ...codes.map((code) => [code, code] as const)];
}

interface NumberProps {
  name: string;
  control?: string;
  /** The user's answer, and what holds without one. */
  value: number | undefined;
  guess?: number;
  /** What a number must be, in words and as a test. */
  rule?: readonly [words: string, holds: (x: number) => boolean];
  /** Whether the number is handed on only once the box is left, as it starts a long read. */
  isSlow?: boolean;
  onNumber(value: number | undefined): void;
}

function readNumber(
  text: string,
  [words, holds]: NonNullable<NumberProps["rule"]>,
): { value?: number; note?: string; fault?: string } {
  if (text.trim() === "") return {};
  const typed = typedAmount(text.trim().replace("−", "-"), { divisor: 1, name: "" });
  if ("value" in typed && typeof typed.value === "number" && Number.isFinite(typed.value) && holds(typed.value))
    return { value: typed.value, note: typed.note };
  return { fault: `Type ${words}, with a point as the decimal mark.` };
}

/** A box for a number. Text that is none marks the box as invalid, which keeps the guide from going on. */
export function NumberBox({
  name,
  control,
  value,
  guess,
  rule = ["a number", () => true],
  isSlow,
  onNumber,
}: NumberProps): JSX.Element {
  const [typed, setTyped] = useState(value?.toString());
  const [isTyping, setTyping] = useState(false);
  const { note, fault } = readNumber(typed ?? "", rule);
  const id = useId();
  const shown = guess?.toString() ?? "";
  return (
    <>
      <input
        type="text"
        inputMode="decimal"
        aria-label={name}
        aria-invalid={fault !== undefined}
        aria-describedby={id}
        data-control={control}
        value={typed ?? shown}
        placeholder={shown}
        onInput={({ currentTarget }) => {
          setTyped(currentTarget.value);
          setTyping(true);
          if (!isSlow) onNumber(readNumber(currentTarget.value, rule).value);
        }}
        onChange={({ currentTarget }) => {
          setTyping(false);
          if (isSlow) onNumber(readNumber(currentTarget.value, rule).value);
        }}
      />
      <span id={id} class={fault ? "said fault" : "said note"} role="alert">
        {fault && isTyping ? "" : (fault ?? note)}
      </span>
    </>
  );
}
