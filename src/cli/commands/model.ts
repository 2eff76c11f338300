import { counted } from "../../model/faults.js";
import { type Command, outcomeOf, told } from "../command.js";
import { ATTRIBUTION, DEPTH, MODEL_FLAGS, OUT, QUEUE_FLAGS, REPEAT, TAIL_FLAGS } from "../flags.js";

export const run: Command = {
  usage: "run <model>",
  summary: "aggregate the group's capital and attribute its SCR",
  flags: [
    ...TAIL_FLAGS,
    ATTRIBUTION,
    { flags: "--biting-nav <table>", help: "own NAVs in the biting scenario from an outside model (columns id, nav)" },
    { flags: "--biting-out <table>", help: "write the factors of the biting scenario, for an outside model" },
    REPEAT,
    ...QUEUE_FLAGS,
    OUT,
    DEPTH,
  ],
  examples: [
    "run model.yaml",
    "run model.yaml --out report",
    "run model.yaml --set Life.maxTransfer=50 --measure tvar --confidence 99%",
    "run model.yaml --scenarios q4.arrow --format json > result.json",
  ],
  run: async ([model], options, display) =>
    outcomeOf("run", await (await import("../../api/run.js")).run(model, options), display),
};

export const explain: Command = {
  usage: "explain <model>",
  summary: "follow one scenario up the hierarchy, rule by rule",
  flags: [
    { flags: "--scenario <id>", help: "its id, or its position from 1 (default: the quantile scenario)" },
    ...MODEL_FLAGS,
    OUT,
  ],
  examples: ["explain model.yaml", "explain model.yaml --scenario 4711"],
  run: async ([model], options, display) =>
    outcomeOf("explain", await (await import("../../api/explain.js")).explain(model, options), display),
};

export const check: Command = {
  usage: "check <model>",
  summary: "list every fault of a model and its data, without a run",
  flags: MODEL_FLAGS,
  examples: ["check model.yaml", "check model.yaml --scenarios q4.xlsx"],
  async run([model], options) {
    const result = await (await import("../../api/check.js")).check(model, options);
    const { nodes, scenarios, warnings } = result;
    return told(
      result,
      `${model} has no faults: ${counted(nodes, "node")}, ${counted(scenarios, "scenario")}, ${counted(warnings.length, "warning")}.`,
      { nodes, scenarios, warnings: warnings.length },
    );
  },
};

export const solvency: Command = {
  usage: "solvency <model>",
  summary: "the group solvency statement under Solvency II, by methods 1 and 2",
  flags: [...TAIL_FLAGS, OUT],
  examples: ["solvency model.yaml", "solvency model.yaml --method quantile --format json"],
  run: async ([model], options, display) =>
    outcomeOf("solvency", await (await import("../../api/solvency.js")).solvency(model, options), display),
};
