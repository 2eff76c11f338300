import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Link } from "../web/link.js";
import { Workbench } from "../web/workbench.js";
import { Activity } from "./activity.js";
import { FileButton } from "./file-button.js";
import type { GivenFiles } from "./messages.js";
import type { Opened } from "./opened.js";
import { standInsFor, withStandIns } from "./stand-ins.js";
import { WorkerLink } from "./worker-link.js";

interface Props {
  /** The address of the workers' script. */
  engine: string;
  opened: Opened;
  /** Adds files, or puts them in the place of those of the same paths. */
  onAdd(files: GivenFiles): void;
  onClose(): void;
}

/** Takes one file, whatever it is called, as the one that the model names by a path. */
function FileFor({ path, words, onAdd }: { path: string; words: string } & Pick<Props, "onAdd">): JSX.Element {
  return (
    <FileButton takes="file" onFiles={(files) => onAdd(new Map([...files.values()].map((file) => [path, file])))}>
      {words}
    </FileButton>
  );
}

function MissingFiles({ missing, onAdd }: { missing: readonly string[] } & Pick<Props, "onAdd">): JSX.Element {
  return (
    <section class="missing" aria-label="Missing files">
      <strong>The model needs further files.</strong> Choose each here, or open the folder that holds them all.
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

function StandInNote({ path, given, onAdd }: { path: string; given: string } & Pick<Props, "onAdd">): JSX.Element {
  return (
    <p class="note bar">
      {given} is read as the model's {path}. <FileFor path={path} words="Choose another" onAdd={onAdd} />
    </p>
  );
}

/** The work on one set of files. It ends its workers when it goes. */
export function Session({ engine, opened, onAdd, onClose }: Props): JSX.Element {
  // Each reading may show further paths, since a missing hierarchy stops it before the scenarios.
  const [asked, setAsked] = useState<readonly string[]>([]);
  const { standIns, missing } = standInsFor(opened.files, asked);
  const standing = JSON.stringify([...standIns]);
  const workers = useMemo(() => {
    const { files, path, key } = opened;
    return new WorkerLink(engine, { files: withStandIns(files, standIns), path, key });
  }, [engine, opened, standing]);
  useEffect(() => () => workers.close(), [workers]);
  const link = useMemo(
    (): Link => ({
      ask: (...given) => workers.ask(...given),
      setDraft: (text) => workers.setDraft(text),
      watch: (see) =>
        workers.watch((sighting) => {
          const paths = [...new Set([...standIns.keys(), ...(sighting.model?.files ?? [])])];
          const others = opened.tables ? paths.filter((path) => path !== opened.path) : paths;
          if (sighting.model)
            setAsked(sighting.model.faults.length > 0 ? (known) => [...new Set([...known, ...others])] : others);
          // A fault that new stand-ins are about to mend is not shown.
          if (JSON.stringify([...standInsFor(opened.files, others).standIns]) === standing) see(sighting);
        }),
    }),
    [workers],
  );
  return (
    <>
      {missing.length > 0 && <MissingFiles missing={missing} onAdd={onAdd} />}
      {[...standIns].map(([path, given]) => (
        <StandInNote key={path} path={path} given={given} onAdd={onAdd} />
      ))}
      <Activity link={workers} onCancel={onClose} />
      <Workbench key={link} link={link} />
    </>
  );
}
