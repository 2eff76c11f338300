import type { JSX } from "preact";
import { VERSION } from "../version.js";
import { FileButton } from "./file-button.js";
import type { GivenFiles } from "./messages.js";
import type { Opened } from "./opened.js";

/** A model that comes with the page. */
export interface Example {
  name: string;
  summary: string;
  open(): Promise<Opened>;
}

interface Props {
  examples: readonly Example[];
  onFiles(files: GivenFiles): void;
  onExample(example: Example): void;
}

/** The first screen. */
export function Start({ examples, onFiles, onExample }: Props): JSX.Element {
  document.title = "groupcap";
  return (
    <main class="start">
      <h1>groupcap</h1>
      <p class="lead">
        The capital requirement of an insurance group whose capital cannot move freely, and what each part adds to it.
      </p>
      <section class="drop" aria-labelledby="own">
        <h2 id="own">Drop your files or a folder here</h2>
        <p>
          A model (YAML or JSON) with its tables runs at once. From tables of scenarios alone, the page helps you to set
          a model up. It reads Excel and OpenDocument workbooks, CSV, Parquet and Arrow.
        </p>
        <p class="buttons">
          <FileButton takes="files" onFiles={onFiles}>
            Choose files
          </FileButton>
          <FileButton takes="folder" onFiles={onFiles}>
            Choose a folder
          </FileButton>
        </p>
        <p class="note">
          Your files stay on this computer, and are never changed. The page cannot use the network, even where the
          browser calls choosing a folder an upload.
        </p>
      </section>
      <h2>Or try a constructed example</h2>
      <div class="examples">
        {examples.map((example) => (
          <button type="button" onClick={() => onExample(example)}>
            <strong>{example.name}</strong> <span>{example.summary}</span>
          </button>
        ))}
      </div>
      <p class="note">Version {VERSION}</p>
    </main>
  );
}

/** Asks which of several models is meant. */
export function ModelChoice({ models, onChoose }: { models: string[]; onChoose(path: string): void }): JSX.Element {
  return (
    <main class="start">
      <h1 tabIndex={-1} ref={(heading) => heading?.focus()}>
        Which model?
      </h1>
      <p>The files hold several. You can open another at any time.</p>
      <div class="examples">
        {models.map((path) => (
          <button type="button" onClick={() => onChoose(path)}>
            {path}
          </button>
        ))}
      </div>
    </main>
  );
}
