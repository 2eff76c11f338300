// The controls of the editor. Each shows one value of the model's text, with the faults that concern it.
import { type ComponentChildren, type Context, createContext, type JSX } from "preact";
import { useContext, useId, useState } from "preact/hooks";
import type { YamlPath } from "../../io/model/yaml-edit.js";
import { text as textField } from "../../model/fields.js";
import { type BoxKind, type BoxUnit, boxUnit, readTyped, typedText } from "../box-text.js";
import { type Edit, setValue } from "./node-edits.js";
import { nameIn, type Outline, writtenAt } from "./outline.js";
import { faultText, type PlacedFault } from "./placed-faults.js";

export interface Editing {
  outline: Outline;
  faults: readonly PlacedFault[];
  /** The values, by keys such as "Life.retain", that changes put in the place of the model's own. */
  replaced: Record<string, unknown>;
  /** Gives the reason if the edit is refused. */
  apply(edit: Edit): string | undefined;
}

export const EditingContext: Context<Editing> = createContext(undefined as unknown as Editing);

/** The editor takes amounts in the model's own unit, which needs no figures and does not move with them. */
export function unitIn({ written }: Outline, currency: string | undefined): BoxUnit {
  return boxUnit(currency ?? null, nameIn(written.unit) ?? null, 1);
}

/** The faults of the values at some paths, or within them. */
export function useFaultsAt(...paths: YamlPath[]): string[] {
  return useContext(EditingContext)
    .faults.filter((fault) => paths.some((path) => path.every((key, i) => fault.path[i] === key)))
    .map(faultText);
}

export function FaultLines({ faults, id }: { faults: readonly string[]; id?: string }): JSX.Element | null {
  return faults.length === 0 ? null : (
    <div class="fault" id={id}>
      {faults.map((fault) => (
        <p>{fault}</p>
      ))}
    </div>
  );
}

export interface Labelled {
  label: string;
  /** The label is for screen readers only, and the faults are shown elsewhere. */
  isBare?: boolean;
  tabIndex?: number;
  unit?: string;
  hint?: string;
  placeholder?: string;
  /** The id of a list of suggestions. */
  list?: string;
}

interface BoxProps extends Labelled {
  text: string;
  faults: readonly string[];
  isNumber?: boolean;
  /** Gives why the text is refused, or a note on how it was read and the text that will then be shown. */
  onCommit(text: string): { fault?: string; note?: string; shown?: string };
}

/** A box whose text counts once the user presses Enter or leaves it. Escape drops what was typed. */
export function Box({ label, isBare, unit, hint, text, faults, isNumber, onCommit, ...input }: BoxProps): JSX.Element {
  const id = useId();
  const [entry, setEntry] = useState<{ over: string; text: string; fault?: string }>();
  const [reading, setReading] = useState<{ shown?: string; note?: string }>();
  const typed = entry?.over === text ? entry : undefined;
  const settle = (given: string): void => {
    const { fault, ...read } = given === text ? { fault: undefined } : onCommit(given);
    setEntry(fault ? { over: text, text: given, fault } : undefined);
    setReading(read);
  };
  return (
    <div class={isBare ? "bare" : "entry"}>
      {!isBare && (
        <label for={id}>
          {label} {unit && <span class="note">{unit}</span>}
        </label>
      )}
      <input
        {...input}
        type="text"
        id={id}
        class={isNumber ? "number" : undefined}
        aria-label={isBare ? `${label} ${unit ?? ""}`.trim() : undefined}
        aria-invalid={typed?.fault !== undefined || faults.length > 0}
        aria-describedby={`${id}-faults`}
        autocomplete="off"
        spellcheck={false}
        value={typed?.text ?? text}
        onInput={({ currentTarget }) => setEntry({ over: text, text: currentTarget.value })}
        onChange={({ currentTarget }) => settle(currentTarget.value.trim())}
        onKeyDown={({ key }) => key === "Escape" && setEntry(undefined)}
      />
      {isBare && <span class="note"> {unit}</span>}
      {typed?.fault && (
        <p class="fault" role="alert">
          {typed.fault} The model is unchanged.
        </p>
      )}
      {!typed && reading?.note && reading.shown === text && (
        <p class="note" role="status">
          {reading.note}
        </p>
      )}
      {!isBare && <FaultLines id={`${id}-faults`} faults={faults} />}
      {hint && <p class="note">{hint}</p>}
    </div>
  );
}

/** A written value as a box of its kind shows it. One that is at fault stays as it is written. */
export function shownAs(kind: BoxKind, value: unknown, unit: BoxUnit): string {
  if (value === undefined || value === null) return "";
  const read = kind.schema.safeParse(value);
  if (read.success) return typedText(kind, read.data, unit);
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

interface ValueProps extends Labelled {
  path: YamlPath;
  /** The edit that writes a value, where more than the path changes. An empty box gives undefined. */
  write?(value: unknown): Edit;
}

/** A number, a share or a schedule. `changeKey` is the key by which a change would replace it. */
export function NumberField(props: ValueProps & { kind: BoxKind; of?: BoxUnit; changeKey?: string }): JSX.Element {
  const {
    path,
    write = (value) => setValue(path, value),
    kind,
    of = boxUnit(null, null, 1),
    changeKey = "",
    ...rest
  } = props;
  const { outline, replaced, apply } = useContext(EditingContext);
  const commit: BoxProps["onCommit"] = (text) => {
    if (text === "") return { fault: apply(write(undefined)) };
    const read = readTyped("This", kind, text, of);
    if ("fault" in read) return read;
    return { fault: apply(write(read.value)), note: read.note, shown: shownAs(kind, read.value, of) };
  };
  return (
    <Box
      {...rest}
      isNumber
      unit={props.of && kind.unit !== "share" ? of.name || "model units" : rest.unit}
      hint={
        Object.hasOwn(replaced, changeKey)
          ? `A what-if change replaces this with ${shownAs(kind, replaced[changeKey], of)}.`
          : rest.hint
      }
      text={shownAs(kind, writtenAt(outline, path), of)}
      faults={useFaultsAt(path)}
      onCommit={commit}
    />
  );
}

export function TextField({ path, write = (value) => setValue(path, value), ...rest }: ValueProps): JSX.Element {
  const { outline, apply } = useContext(EditingContext);
  return (
    <Box
      {...rest}
      text={String(writtenAt(outline, path) ?? "")}
      faults={useFaultsAt(path)}
      onCommit={(text) => {
        const error = text === "" ? undefined : textField.safeParse(text).error;
        return { fault: error ? `This ${error.issues[0].message}` : apply(write(text.normalize() || undefined)) };
      }}
    />
  );
}

interface CheckProps {
  isOn: boolean;
  faults?: readonly string[];
  write(isOn: boolean): Edit;
  children: ComponentChildren;
}

export function Check({ isOn, faults = [], write, children }: CheckProps): JSX.Element {
  const { apply } = useContext(EditingContext);
  return (
    <>
      <label class="check">
        <input type="checkbox" checked={isOn} onChange={({ currentTarget }) => apply(write(currentTarget.checked))} />{" "}
        {children}
      </label>
      <FaultLines faults={faults} />
    </>
  );
}

interface ChoiceProps {
  label: string;
  options: readonly string[];
  /** The position of the chosen one. Users' text cannot be an option's value, since it is made inert. */
  chosen: number;
  faults?: readonly string[];
  onChoose(position: number): void;
}

export function Choice({ label, options, chosen, faults = [], onChoose }: ChoiceProps): JSX.Element {
  const id = useId();
  return (
    <div class="entry">
      <label for={id}>{label}</label>
      <select id={id} value={String(chosen)} onChange={({ currentTarget }) => onChoose(Number(currentTarget.value))}>
        {chosen < 0 && (
          <option value="-1" disabled>
            Choose…
          </option>
        )}
        {options.map((option, i) => (
          <option value={String(i)}>{option}</option>
        ))}
      </select>
      <FaultLines faults={faults} />
    </div>
  );
}
