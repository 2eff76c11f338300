import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Workbench } from "../web/workbench.js";
import { tidy } from "./paths.js";
import { WorkerLink } from "./worker-link.js";

/** The page: files are chosen, and then the workbench opens on them. */
export function App({ engine }: { engine: Promise<string> }): JSX.Element {
  const [link, setLink] = useState<WorkerLink>();
  const open = async (chosen: File[]): Promise<void> => {
    const files = new Map(chosen.map((file) => [tidy(file.webkitRelativePath || file.name), file]));
    const path = [...files.keys()].find((name) => /\.(ya?ml|json)$/i.test(name)) ?? "model.yaml";
    setLink(new WorkerLink(await engine, { files, path, key: path }, () => {}));
  };
  if (link) return <Workbench link={link} />;
  return <input type="file" multiple onChange={({ currentTarget }) => open([...(currentTarget.files ?? [])])} />;
}
