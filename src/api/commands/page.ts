import type { Result } from "../../engine/results.js";
import type { Fingerprint } from "../../io/host.js";
import { LIMITS } from "../../model/limits.js";
import type { Command } from "../command.js";
import { filePath, textOption } from "../option-table.js";
import { PROGRESS_OPTION, type ProgressOption } from "../options.js";

export interface PageOptions extends ProgressOption {
  /** The path of a model to put inside, with every file that it reads. */
  model?: string;
}

export interface PageResult extends Result {
  /** The page that was written. */
  file: string;
  /** Its size. */
  bytes: number;
  /** The files that it holds, the model first, by their paths from the model's folder. Empty without a model. */
  holds: Fingerprint[];
}

export const PAGE: Command<[out: string], PageOptions, PageResult> = {
  name: "page",
  arguments: ["<out>"],
  summary: "write the workbench as one HTML file, with or without a model inside",
  examples: ["page groupcap.html", "page board.html --model model.yaml"],
  options: {
    model: textOption(
      filePath,
      "<model>",
      `put this model inside, with the whole of every file that it reads (up to ${LIMITS.embeddedBytes / 2 ** 20} MiB)`,
    ),
    ...PROGRESS_OPTION,
  },
  compute: async (...given) => (await import("../page.js")).computePage(...given),
  presenter: async () => (await import("../../report/views/page.js")).WRITTEN_PAGE,
};
