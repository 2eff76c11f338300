import type { PrincipleName } from "../../allocation/principles/names.js";
import { PRINCIPLE_NAMES } from "../../allocation/principles/names.js";
import type { AllocationResult } from "../../allocation/results.js";
import { amount, choice, text } from "../../model/fields.js";
import type { Command } from "../command.js";
import type { OptionTable } from "../option-table.js";
import { listOption, numberOption, switchOption, textOption } from "../option-table.js";
import type { ModelSource, OutOption, QueueOptions, TailOptions } from "../options.js";
import { OUT_OPTION, QUEUE_OPTIONS, REPEAT_OPTION, TAIL_OPTIONS } from "../options.js";

/** What `allocate` and `factors` have in common. */
export interface SharingOptions extends TailOptions, OutOption, QueueOptions {
  /** The principles, or `["all"]`. */
  by?: readonly (PrincipleName | "all")[];
  /** The node whose capital is shared. The default is the root. */
  node?: string;
  /** The amount to share, in place of the node's own SCR. */
  capital?: number;
  /** Tests each principle against Valdez's criteria of fairness. */
  audit?: boolean;
  /** Gives means and deviations over so many independent sets of simulated scenarios. */
  repeat?: number;
}

export interface AllocateOptions extends SharingOptions {
  over?: "children" | "leaves";
  mainFactor?: string;
  /** Uses the multivariate normal closed forms instead of scenarios. */
  analytic?: boolean;
}

export const SHARING_OPTIONS: OptionTable<Omit<SharingOptions, keyof TailOptions>> = {
  by: listOption(`all, or some of: ${PRINCIPLE_NAMES.join(", ")}`),
  node: textOption(text, "<id>", "the node whose capital is shared (default: the root)"),
  capital: numberOption(amount, "<amount>", "the amount to share (default: the node's SCR)"),
  audit: switchOption("test each principle for full allocation, no undercut, symmetry and consistency"),
  repeat: REPEAT_OPTION,
  ...QUEUE_OPTIONS,
  ...OUT_OPTION,
};

export const ALLOCATE: Command<[model: ModelSource], AllocateOptions, AllocationResult> = {
  name: "allocate",
  arguments: ["<model>"],
  summary: "share capital among a node's parts, by several principles side by side",
  examples: [
    "allocate model.yaml",
    "allocate model.yaml --over leaves --by euler,local-linear,shapley --audit",
    "allocate model.yaml --by main-factor --sampler sobol --repeat 20",
  ],
  options: {
    ...SHARING_OPTIONS,
    over: textOption(choice(["children", "leaves"]), "<parts>", "children (default) or leaves"),
    mainFactor: textOption(text, "<name>", "the factor that main-factor solves for (default: the least noisy)"),
    analytic: switchOption("the multivariate normal closed forms, for a normal and linear model"),
    ...TAIL_OPTIONS,
  },
  compute: async (...given) => (await import("../allocate.js")).computeAllocate(...given),
  async presenter() {
    const { allocationView, allocationRecords } = await import("../../report/views/allocation.js");
    return { view: allocationView, records: allocationRecords };
  },
};
