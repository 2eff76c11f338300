import type { ComponentChildren, JSX } from "preact";
import { chosenFiles } from "./dropped.js";
import type { GivenFiles } from "./messages.js";

interface Props {
  takes: "file" | "files" | "folder";
  children: ComponentChildren;
  onFiles(files: GivenFiles): void;
}

/** The browser's own file input, which looks like a button with our words on it. */
export function FileButton({ takes, children, onFiles }: Props): JSX.Element {
  return (
    <label class="file-button">
      <input
        type="file"
        multiple={takes === "files"}
        ref={(input) => void input?.toggleAttribute("webkitdirectory", takes === "folder")}
        onChange={({ currentTarget }) => {
          const files = chosenFiles(currentTarget.files);
          // Without this, choosing the same file after it was mended would not be heard.
          currentTarget.value = "";
          onFiles(files);
        }}
      />
      <span>{children}</span>
    </label>
  );
}
