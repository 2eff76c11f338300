import type { JSX } from "preact";
import { counted } from "../model/faults.js";
import { sizeText } from "../report/size-text.js";
import { heldFiles } from "./embedded.js";

interface Props {
  /** Given while something else than the page's own model is shown. */
  onOpen?(): void;
}

/** Stays at the top of a page that has a model inside, since whoever passes the page on passes on the data. */
export function HoldsData({ onOpen }: Props): JSX.Element {
  const files = heldFiles();
  return (
    <div class="holds">
      <details>
        <summary>
          <strong>This page holds the data{onOpen && " of a model that is not shown now"}.</strong> Whoever has it can
          read {counted(files.length, "file")}: {files.map(({ path }) => path.replace(/^(\.\.\/)+/, "")).join(", ")}
        </summary>
        <div>
          <p>
            Each file is inside whole, with any columns and sheets that the model does not use. Pass the page on only to
            those who may see them. Your changes stay in your browser, and do not alter the page.
          </p>
          <ul>
            {files.map(({ path, bytes, sha256 }) => (
              <li>
                {path}, {sizeText(bytes)} <code>SHA-256 {sha256}</code>
              </li>
            ))}
          </ul>
        </div>
      </details>
      {onOpen && (
        <button type="button" onClick={onOpen}>
          Open its model
        </button>
      )}
    </div>
  );
}
