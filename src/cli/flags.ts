import { ATTRIBUTIONS, KERNELS, METHODS } from "../engine/settings.js";
import { refuse, shown } from "../model/faults.js";
import { typedNumber } from "../model/typed-number.js";
import type { Flag } from "./command.js";

export const number = typedNumber;

export function assignment(flag: string, text: string, example: string): [string, string] {
  const at = text.lastIndexOf("=");
  if (at < 1) refuse(flag, `${shown(text)} has no value. Write it as ${example}.`);
  return [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}

function change(text: string, before: Record<string, unknown> = {}): Record<string, unknown> {
  const [key, value] = assignment("--set", text, "Life.maxTransfer=50");
  if (Object.hasOwn(before, key)) refuse("--set", `${key} is set twice. Keep one.`);
  try {
    return { ...before, [key]: /^(\[|true$|false$)/.test(value) ? JSON.parse(value) : number(value) };
  } catch {
    return { ...before, [key]: value };
  }
}

export const FORMAT: Flag = { flags: "--format <kind>", help: "table (default), json or csv" };
export const OUT: Flag = {
  flags: "--out <dir>",
  help: "also write the result there as JSON, CSV, report.xlsx and report.html",
};
export const DEPTH: Flag = {
  flags: "--depth <levels>",
  help: "levels of the tree to show, or all (default: as many as fit a screen)",
  read: (text) =>
    text === "all"
      ? Infinity
      : /^\d+$/.test(text)
        ? Number(text)
        : refuse("--depth", `depth is ${shown(text)}; it must be a whole number, or all.`),
};

export const MODEL_FLAGS: Flag[] = [
  {
    flags: "--set <NODE.field=VALUE>",
    help: "change a rule, ownership, nav, exposure or instrument (repeatable)",
    read: change,
  },
  { flags: "--scenarios <table>", help: "a scenario table in place of the model's" },
  { flags: "--confidence <level>", help: "such as 99.5% or 0.995 (default: the model's)", read: number },
  { flags: "--measure <name>", help: "var or tvar (default: the model's)" },
  { flags: "--seed <number>", help: "of simulated scenarios (default: the model's)", read: number },
  { flags: "--sampler <name>", help: "random or sobol (default: the model's)" },
  { flags: "--threads <count>", help: "threads to use (default: one a core, up to 8)", read: number },
];

export const TAIL_FLAGS: Flag[] = [
  ...MODEL_FLAGS,
  { flags: "--method <name>", help: `of the headline figures: ${METHODS.join(", ")} (default: smoothed)` },

  { flags: "--kernel <name>", help: `${KERNELS.join(", ")} (default: harrell-davis)` },
  { flags: "--bandwidth <ranks>", help: "of a kernel other than harrell-davis", read: number },
];

export const ATTRIBUTION: Flag = {
  flags: "--attribution <name>",
  help: `${ATTRIBUTIONS.join(" or ")} (default: ratio)`,
};

export const QUEUE_FLAGS: Flag[] = [
  { flags: "--queue <url>", help: "have workers do the jobs, through Redis at redis://HOST:PORT" },
  { flags: "--shared <dir>", help: "the folder of inputs that the workers have too (default: this one)" },
];

export const REPEAT: Flag = {
  flags: "--repeat <sets>",
  help: "means and deviations over independent sets of simulated scenarios",
  read: number,
};

export const TABLE_FLAGS: Flag[] = [
  { flags: "--sheet <name>", help: "the sheet of a workbook" },
  { flags: "--decimal <mark>", help: "point or comma, where the table leaves it open" },
  { flags: "--delimiter <mark>", help: '",", ";", "|", tab or space, if it is not found' },
  { flags: "--encoding <name>", help: "such as windows-1250, for text that is not Unicode" },
];

export function names(text: string): string[] {
  return text.split(",").map((name) => name.trim());
}
