import { refuse, shown } from "../../model/faults.js";
import type { WhatifResult } from "../../whatif/results.js";
import { type Command, type Options, outcomeOf } from "../command.js";
import { ATTRIBUTION, assignment, DEPTH, number, OUT, QUEUE_FLAGS, TAIL_FLAGS } from "../flags.js";

function numbersIn(flag: string, text: string, count: number, example: string): [string, (number | string)[]] {
  const [key, value] = assignment(flag, text, example);
  const numbers = value.split(":").map(number);
  return numbers.length === count
    ? [key, numbers]
    : refuse(flag, `${shown(value)} is not a range. Write it as ${example}.`);
}

function sweep(text: string, before: Record<string, unknown> = {}): Record<string, unknown> {
  const [key, [from, to, points]] = numbersIn("--sweep", text, 3, "Life.maxTransfer=0:100:11 (FROM:TO:POINTS)");
  return Object.hasOwn(before, key)
    ? refuse("--sweep", `${key} is swept twice. Keep one.`)
    : { ...before, [key]: { from, to, points } };
}

function target(text: string, before: Record<string, unknown> = {}): Record<string, unknown> {
  const [figure, value] = assignment("--target", text, "ratio=150%");
  return { ...before, [figure]: number(value) };
}

function withRange(options: { solve?: string }): object {
  if (!options.solve?.includes("=")) return options;
  const [solve, range] = numbersIn("--solve", options.solve, 2, "Life.maxTransfer or Life.maxTransfer=0:100");
  return { ...options, solve, range };
}

export const whatif: Command = {
  usage: "whatif <model>",
  summary: "what a change would do, and what each limit costs",
  flags: [
    { flags: "--cases <file>", help: "named cases side by side, which may also sell, move or hedge" },
    { flags: "--sweep <NODE.field=FROM:TO:POINTS>", help: "a range of values (once or twice)", read: sweep },
    { flags: "--solve <NODE.field[=FROM:TO]>", help: "find the value that meets --target" },
    { flags: "--target <figure=value>", help: "ratio, surplus, ownFunds or scr", read: target },
    { flags: "--limits", help: "every limit, ranked by what it costs" },
    ...TAIL_FLAGS,
    ATTRIBUTION,
    ...QUEUE_FLAGS,
    OUT,
    { ...DEPTH, help: "all lists every row" },
  ],
  examples: [
    "whatif model.yaml --set Life.maxTransfer=90 --set Life.retain=10",
    "whatif model.yaml --limits",
    "whatif model.yaml --sweep Life.maxTransfer=0:200:11 --format csv",
    "whatif model.yaml --solve Life.maxTransfer --target ratio=150%",
    "whatif model.yaml --cases cases.yaml",
  ],
  async run([model], options, display) {
    const result = (await (
      await import("../../api/whatif.js")
    ).whatif(model, withRange(options) as Options)) as WhatifResult;
    return { ...outcomeOf("whatif", result, display), unmet: "met" in result && !result.met };
  },
};

export const plan: Command = {
  usage: "plan <model>",
  summary: "move capital so that each entity meets its target ratio",
  flags: [...TAIL_FLAGS, { ...OUT, help: `${OUT.help}, and planned-model.yaml` }],
  examples: ["plan model.yaml", "plan model.yaml --out plan && groupcap run plan/planned-model.yaml"],
  async run([model], options, display) {
    const result = await (await import("../../api/plan.js")).plan(model, options);
    return { ...outcomeOf("plan", result, display), unmet: !result.feasible };
  },
};
