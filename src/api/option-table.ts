import type * as z from "zod/mini";
import { Diagnostics, refuse, shown, suggestion } from "../model/faults.js";
import { BrokenRule, field, flag } from "../model/fields.js";
import { typedNumber } from "../model/typed-number.js";
import { isMap } from "../model/validate.js";

/** How an option is written on the command line. Its name is the option's, as `flagOf` spells it. */
export interface Flag<Value> {
  /** What stands for its value in the help, such as "<count>". A switch has none. */
  value?: string;
  help: string;
  /**
   * Turns the text into the value. `before` is the value so far of a flag that is repeated. Text that is no such value
   * is passed on, so that the option's schema names the fault.
   */
  read?(text: string, before: Value | undefined): Value | string;
}

/** One option of a command. Without a flag, only the library takes it. */
export interface Option<Value> {
  schema: z.ZodMiniType<Value>;
  flag?: Flag<Value>;
}

/** An entry for each key of an options type, and no other: the compiler holds flags and library together. */
export type OptionTable<Options> = { [Key in keyof Required<Options>]: Option<NonNullable<Options[Key]>> };

/** A schema that takes whatever passes a test. `what` completes "it must be". */
export function anything<Value>(holds: (value: unknown) => boolean, what: string): z.ZodMiniType<Value> {
  return field({}, (value) => (holds(value) ? (value as Value) : new BrokenRule(`it must be ${what}.`)));
}

const isText = (value: unknown): boolean => typeof value === "string" && value !== "";

export const filePath: z.ZodMiniType<string> = anything(isText, "a path");

/** An option whose flag is followed by text. `value` stands for that in the help. */
export function textOption<Value extends string>(
  schema: z.ZodMiniType<Value>,
  value: string,
  help: string,
): Option<Value> {
  return { schema, flag: { value, help } };
}

/** An option whose flag is followed by a number, or by a percentage where the schema takes one. */
export function numberOption(schema: z.ZodMiniType<number>, value: string, help: string): Option<number> {
  return { schema, flag: { value, help, read: typedNumber } };
}

/** An option that is true when its flag is given. */
export function switchOption(help: string): Option<boolean> {
  return { schema: flag, flag: { help } };
}

/** Names, which the command line separates by commas. */
export function listOption<Name extends string>(help: string): Option<readonly Name[]> {
  return {
    schema: anything((value) => Array.isArray(value) && value.length > 0 && value.every(isText), "a list of names"),
    flag: { value: "<a,b>", help, read: (text) => text.split(",").map((name) => name.trim() as Name) },
  };
}

/** A path or, in the library, the data that the file would hold. */
export function pathOrDataOption<Data extends object>(value: string, help: string): Option<string | Data> {
  return {
    schema: anything((given) => isText(given) || isMap(given), "a path, or the data itself"),
    flag: { value, help },
  };
}

/** mainFactor is --main-factor. */
export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** KEY=VALUE as two texts. `example` shows how to write it. */
export function assignment(flagName: string, text: string, example: string): [key: string, value: string] {
  const at = text.lastIndexOf("=");
  if (at < 1) refuse(flagName, `${shown(text)} has no value. Write it as ${example}.`);
  return [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}

/** The options as their schemas read them. An unknown one is a fault, since ignoring it would change the answer. */
export function checkOptions<Options>(options: unknown, table: OptionTable<Options>): Options {
  if (!isMap(options)) refuse("options", `they are ${shown(options)}; give an object.`);
  const diagnostics = new Diagnostics();
  const known: Record<string, Option<unknown>> = table;
  const entries = Object.entries(options)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => {
      const read = Object.hasOwn(known, key) ? known[key].schema.safeParse(value) : undefined;
      if (!read)
        diagnostics.fault(
          "options",
          `${shown(key)} is not an option here.${suggestion(key, Object.keys(known), ` The options are ${Object.keys(known).join(", ")}.`)}`,
        );
      else if (!read.success) diagnostics.fault(flagOf(key), `${key} ${read.error.issues[0].message}`);
      return [key, read?.data];
    });
  diagnostics.stopIfFaulty();
  return Object.fromEntries(entries);
}

/** Whether a value is one path or a list of them. */
export function arePaths(value: unknown): boolean {
  return isText(value) || (Array.isArray(value) && value.length > 0 && value.every(isText));
}

/** Reads a flag that names one path, or several when it is repeated. */
export function withPath(path: string, before: unknown): string | string[] {
  return before === undefined ? path : [before as string | string[], path].flat();
}
