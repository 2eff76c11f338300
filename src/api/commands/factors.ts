import type { AllocationResult } from "../../allocation/results.js";
import { choice, integer } from "../../model/fields.js";
import type { Command } from "../command.js";
import { numberOption, switchOption, textOption } from "../option-table.js";
import type { ModelSource } from "../options.js";
import { TAIL_OPTIONS } from "../options.js";
import type { SharingOptions } from "./allocate.js";
import { SHARING_OPTIONS } from "./allocate.js";

export interface FactorsOptions extends SharingOptions {
  decomposition?: "switch-off" | "hoeffding";
  /** 1, or 2 to add a term for each pair. */
  order?: number;
  /** Takes the factors of each `group` together. */
  groups?: boolean;
}

export const FACTORS: Command<[model: ModelSource], FactorsOptions, AllocationResult> = {
  name: "factors",
  arguments: ["<model>"],
  summary: "attribute capital to risk factors, and show what hedging each would save",
  examples: ["factors model.yaml", "factors model.yaml --groups --order 2 --decomposition hoeffding"],
  options: {
    decomposition: textOption(choice(["switch-off", "hoeffding"]), "<name>", "switch-off (default) or hoeffding"),
    order: numberOption(integer(1, 2), "<n>", "1 (default), or 2 for a term for each pair"),
    groups: switchOption("take the factors of each group together"),
    ...SHARING_OPTIONS,
    ...TAIL_OPTIONS,
  },
  compute: async (...given) => (await import("../allocate.js")).computeFactors(...given),
  async presenter() {
    const { allocationView, allocationRecords } = await import("../../report/views/allocation.js");
    return { view: allocationView, records: allocationRecords };
  },
  sections: {
    factors: {
      isIn: ({ factors, nodes }) => factors.length > 0 && nodes.some(({ sheet }) => sheet?.valuation),
      compute: async (loaded) => (await import("../allocate.js")).factorsSection(loaded),
    },
  },
};
