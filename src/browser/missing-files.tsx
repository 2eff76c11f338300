import type { JSX } from "preact";
import { FileButton } from "./file-button.js";
import type { GivenFiles } from "./messages.js";

interface Adding {
  onAdd(files: GivenFiles): void;
}

/** Takes one file, whatever it is called, as the one that the model names by a path. */
function FileFor({ path, words, onAdd }: { path: string; words: string } & Adding): JSX.Element {
  return (
    <FileButton takes="file" onFiles={(files) => onAdd(new Map([...files.values()].map((file) => [path, file])))}>
      {words}
    </FileButton>
  );
}

/** A button for each file that a model names and that is not there. */
export function MissingFiles({
  missing,
  whose = "The model",
  onAdd,
}: { missing: readonly string[]; whose?: string } & Adding): JSX.Element {
  return (
    <section class="missing" aria-label="Missing files">
      <strong>{whose} needs further files.</strong> Choose each here, or open the folder that holds them all.
      <ul>
        {missing.map((path) => (
          <li key={path}>
            <FileFor path={path} words={`Choose ${path}`} onAdd={onAdd} />
          </li>
        ))}
      </ul>
    </section>
  );
}

/** Says which file is read in the place of one that a model names. */
export function StandInNote({ path, given, onAdd }: { path: string; given: string } & Adding): JSX.Element {
  return (
    <p class="note bar">
      {given} is read as the model's {path}. <FileFor path={path} words="Choose another" onAdd={onAdd} />
    </p>
  );
}
