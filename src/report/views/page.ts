import type { PageResult } from "../../api/commands/page.js";
import { counted } from "../../model/faults.js";
import { sizeText } from "../size-text.js";
import { grid, type Presenter } from "../view.js";

/** The page that was written, and the files that it holds. */
export const WRITTEN_PAGE: Presenter<PageResult> = {
  view: ({ file, bytes, holds }) => ({
    title: `Wrote ${file}, ${sizeText(bytes)}. ${
      holds.length > 0
        ? `It holds the model and its data, in ${counted(holds.length, "file")}.`
        : "It holds none of your data. Open it in a browser."
    }`,
    magnitude: 0,
    parts:
      holds.length === 0
        ? []
        : [
            grid(
              undefined,
              [
                ["File", "text"],
                ["Bytes", "count"],
              ],
              holds.map((one) => [one.path, one.bytes]),
            ),
          ],
  }),
  records: ({ file, bytes, holds }) => [
    { role: "page", path: file, bytes, sha256: null },
    ...holds.map((one) => ({ role: "held", ...one })),
  ],
};
