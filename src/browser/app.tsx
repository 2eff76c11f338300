import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { counted } from "../model/faults.js";
import { placed } from "./added-files.js";
import { droppedFiles } from "./dropped.js";
import { EXAMPLES } from "./embedded.js";
import { FileButton } from "./file-button.js";
import { HoldsData } from "./holds-data.js";
import type { GivenFiles } from "./messages.js";
import { modelsAmong, type Opened, openedAs } from "./opened.js";
import { Session } from "./session.js";
import { ModelChoice, Start } from "./start.js";

/** The files at hand, the models among them, and the one that is open. */
interface Desk {
  files: GivenFiles;
  models: string[];
  opened?: Opened;
}

/** A set-up from tables keeps its key as files are added or mended, and with it the answers and the draft. */
async function withMore({ files, opened }: Desk, more: GivenFiles): Promise<Desk> {
  const next = await deskOf(new Map([...files, ...more]), opened?.path);
  return opened?.tables && next.opened?.tables ? { ...next, opened: { ...next.opened, key: opened.key } } : next;
}

async function deskOf(files: GivenFiles, wanted?: string): Promise<Desk> {
  const models = await modelsAmong(files);
  const model = models.find((path) => path === wanted || models.length === 1);
  return { files, models, opened: model || models.length === 0 ? await openedAs(files, model) : undefined };
}

/** Files can be dropped anywhere. Left to itself, the browser would leave the page for them. */
function useDrop(take: (files: GivenFiles) => void, fail: (text: string) => void): boolean {
  const [isOver, setOver] = useState(false);
  useLayoutEffect(() => {
    const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
    document.ondragover = (event) => {
      if (hasFiles(event)) event.preventDefault();
      setOver(hasFiles(event));
    };
    document.ondragleave = (event) => event.relatedTarget === null && setOver(false);
    document.ondrop = (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      setOver(false);
      droppedFiles(event.dataTransfer as DataTransfer).then(take, () =>
        fail("This browser does not let a page from disk read a dropped folder. Use Choose a folder instead."),
      );
    };
  });
  return isOver;
}

function deskWith(opened: Opened): Desk {
  return { files: opened.files, models: [opened.path], opened };
}

/** The page: files are given, and then the workbench opens on them. It starts on its `own` model, if it holds one. */
export function App({ engine, own }: { engine: string; own?: Opened }): JSX.Element {
  const [desk, setDesk] = useState(own && deskWith(own));
  const [failure, setFailure] = useState<string>();
  const [notes, setNotes] = useState<string[]>([]);
  const show = (next: Promise<Desk>, said: string[] = []): void => {
    setFailure(undefined);
    setNotes(said);
    next.then(setDesk, () => setFailure("The files cannot be read. Close them in other programs, and try again."));
  };
  const open = (files: GivenFiles): void =>
    files.size === 0 ? setFailure("There is no model or table among these files.") : show(deskOf(files));
  const put = (files: GivenFiles, said?: string[]): void => show(desk ? withMore(desk, files) : deskOf(files), said);
  const add = (given: GivenFiles): void => {
    const { files, notes: said } = placed(desk?.files ?? new Map(), given);
    put(files, said);
  };
  const isOver = useDrop(
    // Tables that are dropped on a model are for that model.
    async (files) => (desk && (await modelsAmong(files)).length === 0 ? add(files) : open(files)),
    setFailure,
  );
  const close = (): void => setDesk(undefined);
  const choose = (path: string): void => show(deskOf(desk?.files ?? new Map(), path));
  return (
    <div class={isOver ? "dragged" : undefined}>
      {own && <HoldsData onOpen={desk?.opened?.key === own.key ? undefined : () => setDesk(deskWith(own))} />}
      {desk && (
        <div class="bar files">
          <span>
            {desk.models.length > 1 && desk.opened ? (
              <label>
                Model{" "}
                <select value={desk.opened.path} onChange={({ currentTarget }) => choose(currentTarget.value)}>
                  {desk.models.map((path) => (
                    <option value={path}>{path}</option>
                  ))}
                </select>
              </label>
            ) : (
              desk.models[0] && desk.opened && <strong>{desk.models[0]}</strong>
            )}{" "}
            <span class="note">{counted(desk.files.size, "file")}, read on this computer only</span>
          </span>
          <FileButton takes="files" onFiles={add}>
            Add files
          </FileButton>
          <button type="button" onClick={close}>
            Close
          </button>
        </div>
      )}
      {desk && notes.length > 0 && (
        <p class="missing" role="status">
          {notes.join(" ")}
        </p>
      )}
      {failure && (
        <p class="faults" role="alert">
          {failure}
        </p>
      )}
      {!desk ? (
        <Start examples={EXAMPLES} onFiles={open} onExample={(example) => show(example.open().then(deskWith))} />
      ) : desk.opened ? (
        <Session key={desk.opened.key} engine={engine} opened={desk.opened} onAdd={put} onClose={close} />
      ) : (
        <ModelChoice models={desk.models} onChoose={choose} />
      )}
    </div>
  );
}
