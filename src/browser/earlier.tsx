import type { ComponentChildren, JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { type Earlier, EarlierContext } from "../web/compare-view.js";
import { FileButton } from "./file-button.js";
import type { GivenFiles } from "./messages.js";
import { MissingFiles, StandInNote } from "./missing-files.js";
import { modelsAmong, type Opened } from "./opened.js";
import { tidy } from "./paths.js";
import { type StandIns, standInsFor, withStandIns } from "./stand-ins.js";
import type { WorkerLink } from "./worker-link.js";

/** A model that can be the old one. */
interface Candidate {
  path: string;
  /** The files that were chosen for it. They are kept apart from the opened ones, which often have the same names. */
  apart?: GivenFiles;
}

interface Choice extends Candidate {
  /** The files that it has asked for so far, and those of the open model. */
  asked: readonly string[];
  askedByNew: readonly string[];
  /** Those that were missing, and have been chosen one by one. */
  supplied: GivenFiles;
}

/** Rises whenever the old model's files are others. */
let serial = 0;

function labelOf({ path, apart }: Candidate): string {
  return apart ? `${path} (chosen here)` : path;
}

/** Among the opened files, the new model's paths count too: its table must not stand in for the old one's namesake. */
function filesOf(choice: Choice, opened: GivenFiles): { files: GivenFiles; standIns: StandIns; missing: string[] } {
  const given = new Map([...(choice.apart ?? opened), ...choice.supplied]);
  const own = new Set(choice.asked.map(tidy));
  const found = standInsFor(given, [...own, ...(choice.apart ? [] : choice.askedByNew)]);
  const standIns = new Map([...found.standIns].filter(([path]) => own.has(path)));
  return { files: withStandIns(given, standIns), standIns, missing: found.missing.filter((path) => own.has(path)) };
}

interface Props {
  opened: Opened;
  /** Is given the old model, for its comparisons. */
  workers: Pick<WorkerLink, "previous">;
  children: ComponentChildren;
}

/** Lets the Compare view within it choose an old model: another among the opened files, or one with files of its own. */
export function WithEarlier({ opened, workers, children }: Props): JSX.Element {
  const [among, setAmong] = useState<string[]>([]);
  const [apart, setApart] = useState<Candidate[]>([]);
  const [choice, setChoice] = useState<Choice>();
  const [failure, setFailure] = useState<string>();
  useEffect(() => void modelsAmong(opened.files).then(setAmong, () => setAmong([])), [opened]);
  const candidates = [...among.filter((path) => path !== opened.path).map((path): Candidate => ({ path })), ...apart];
  const found = choice && filesOf(choice, opened.files);
  const standing = JSON.stringify([...(found?.standIns ?? [])]);
  const id = useMemo(() => String(serial++), [opened, choice?.supplied, standing]);
  workers.previous = choice && found && { path: choice.path, files: found.files };

  const choose = (one: Candidate | undefined): void => {
    setFailure(undefined);
    setChoice(one && { ...one, asked: [], askedByNew: [], supplied: new Map() });
  };
  const take = async (files: GivenFiles): Promise<void> => {
    const models = (await modelsAmong(files).catch(() => [])).map((path) => ({ path, apart: files }));
    setApart(models);
    choose(models.length === 1 ? models[0] : undefined);
    if (models.length === 0)
      setFailure("No model can be read among these files. Choose the old model's YAML or JSON file with its tables.");
  };
  const supply = (files: GivenFiles): void =>
    setChoice((last) => last && { ...last, supplied: new Map([...last.supplied, ...files]) });
  const onAsked: Earlier["onAsked"] = (old, askedByNew) =>
    setChoice((last) =>
      !last || (old.every((path) => last.asked.includes(path)) && String(askedByNew) === String(last.askedByNew))
        ? last
        : { ...last, asked: [...new Set([...last.asked, ...old])], askedByNew },
    );

  const chooser = (
    <div class="earlier">
      {!choice && (
        <p role="status">
          {apart.length > 1
            ? "These files hold several models. Which is the old one?"
            : "Choose an older model, such as last quarter's, to see step by step what has moved the figures since."}
        </p>
      )}
      <p class="toolbar">
        {candidates.length > 0 && (
          <label>
            Old model{" "}
            <select onChange={({ currentTarget }) => choose(candidates[currentTarget.selectedIndex - 1])}>
              <option selected={!choice}>None</option>
              {candidates.map((one) => (
                <option selected={one.path === choice?.path && one.apart === choice.apart}>{labelOf(one)}</option>
              ))}
            </select>
          </label>
        )}
        <FileButton takes="files" onFiles={take}>
          Choose the old model's files
        </FileButton>
        <FileButton takes="folder" onFiles={take}>
          Choose its folder
        </FileButton>
      </p>
      {failure && (
        <p class="fault" role="alert">
          {failure}
        </p>
      )}
      {found && found.missing.length > 0 && (
        <MissingFiles whose="The old model" missing={found.missing} onAdd={supply} />
      )}
      {[...(found?.standIns ?? [])].map(([path, given]) => (
        <StandInNote key={path} path={path} given={given} onAdd={supply} />
      ))}
    </div>
  );
  const chosen = choice && { path: labelOf(choice), id };
  return (
    <EarlierContext.Provider value={{ chooser, current: opened.path, chosen, onAsked }}>
      {children}
    </EarlierContext.Provider>
  );
}
