import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Link } from "../web/link.js";
import { Workbench } from "../web/workbench.js";
import { Activity } from "./activity.js";
import { WithEarlier } from "./earlier.js";
import { Guide } from "./guide/guide.js";
import type { GivenFiles } from "./messages.js";
import { MissingFiles, StandInNote } from "./missing-files.js";
import type { Opened } from "./opened.js";
import { EarlierSetUps, type SetUp, useSetUps } from "./set-ups.js";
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

/** The work on one set of files. It ends its workers when it goes. */
export function Session({ engine, opened, onAdd, onClose }: Props): JSX.Element {
  // Each reading may show further paths, since a missing hierarchy stops it before the scenarios.
  const [asked, setAsked] = useState<readonly string[]>([]);
  const { standIns, missing } = standInsFor(opened.files, asked);
  const standing = JSON.stringify([...standIns]);
  /** The model that the guide made of the tables. */
  const [made, setMade] = useState<SetUp>();
  const [setUps, keep] = useSetUps(opened.key);
  const workers = useMemo(() => {
    const { files, path, key } = opened;
    return new WorkerLink(
      engine,
      { files: withStandIns(files, standIns), path, key: made ? `${key} ${made.time}` : key },
      made?.text,
    );
  }, [engine, opened, standing, made]);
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
  const activity = <Activity link={workers} onCancel={onClose} />;
  if (opened.tables && made === undefined)
    return (
      <>
        {activity}
        <EarlierSetUps all={setUps} onOpen={setMade} />
        <Guide link={workers} tables={opened.tables} onDone={(text) => setMade(keep(text))} />
      </>
    );
  return (
    <>
      {missing.length > 0 && <MissingFiles missing={missing} onAdd={onAdd} />}
      {[...standIns].map(([path, given]) => (
        <StandInNote key={path} path={path} given={given} onAdd={onAdd} />
      ))}
      {activity}
      <WithEarlier opened={opened} workers={workers}>
        <Workbench link={link} startsInEditor={made !== undefined} />
      </WithEarlier>
    </>
  );
}
