import { PRINCIPLE_NAMES } from "../../allocation/principles/names.js";
import { type Command, type Flag, outcomeOf } from "../command.js";
import { names, number, OUT, QUEUE_FLAGS, REPEAT, TAIL_FLAGS } from "../flags.js";

const SHARING_FLAGS: Flag[] = [
  { flags: "--by <a,b>", help: `all, or some of: ${PRINCIPLE_NAMES.join(", ")}`, read: names },
  { flags: "--node <id>", help: "the node whose capital is shared (default: the root)" },
  { flags: "--capital <amount>", help: "the amount to share (default: the node's SCR)", read: number },
  { flags: "--audit", help: "test each principle for full allocation, no undercut, symmetry and consistency" },
  REPEAT,
  ...QUEUE_FLAGS,
  OUT,
];

export const allocate: Command = {
  usage: "allocate <model>",
  summary: "share capital among a node's parts, by several principles side by side",
  flags: [
    ...SHARING_FLAGS,
    { flags: "--over <parts>", help: "children (default) or leaves" },
    { flags: "--main-factor <name>", help: "the factor that main-factor solves for (default: the least noisy)" },
    { flags: "--analytic", help: "the multivariate normal closed forms, for a normal and linear model" },
    ...TAIL_FLAGS,
  ],
  examples: [
    "allocate model.yaml",
    "allocate model.yaml --over leaves --by euler,local-linear,shapley --audit",
    "allocate model.yaml --by main-factor --sampler sobol --repeat 20",
  ],
  run: async ([model], options, display) =>
    outcomeOf("allocate", await (await import("../../api/allocate.js")).allocate(model, options), display),
};

export const factors: Command = {
  usage: "factors <model>",
  summary: "attribute capital to risk factors, and show what hedging each would save",
  flags: [
    { flags: "--decomposition <name>", help: "switch-off (default) or hoeffding" },
    { flags: "--order <n>", help: "1 (default), or 2 for a term for each pair", read: number },
    { flags: "--groups", help: "take the factors of each group together" },
    ...SHARING_FLAGS,
    ...TAIL_FLAGS,
  ],
  examples: ["factors model.yaml", "factors model.yaml --groups --order 2 --decomposition hoeffding"],
  run: async ([model], options, display) =>
    outcomeOf("factors", await (await import("../../api/allocate.js")).factors(model, options), display),
};
