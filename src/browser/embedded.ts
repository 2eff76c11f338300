// The models that stand in the page's own file: the one that `groupcap page --model` put there, and the examples.
import { type EmbeddedContents, exampleId, OPENING_NOTE, OWN_MODEL } from "../io/embedded/contents.js";
import type { Opened } from "./opened.js";
import { unpacked } from "./parcels.js";
import { tidy } from "./paths.js";
import type { Example } from "./start.js";

const keys = new WeakMap<Blob, string>();

function contentsAt(id: string): EmbeddedContents | undefined {
  const text = document.getElementById(id)?.textContent;
  return text ? JSON.parse(text) : undefined;
}

/** Each piece has a checksum, and the size shows whether one is missing. */
async function openedAt(id: string): Promise<Opened> {
  const contents = contentsAt(id) as EmbeddedContents;
  const elements = [...document.getElementsByClassName(id)];
  const files = new Map<string, Blob>();
  for (const { path, aliases, pieces, bytes } of contents.files) {
    const parts: Blob[] = [];
    for (const element of elements.splice(0, pieces)) parts.push(await unpacked(element));
    const file = new Blob(parts);
    if (file.size !== bytes) throw new Error(`${path} is cut short.`);
    for (const one of [path, ...aliases]) files.set(tidy(one), file);
  }
  const [path, key] = [contents.files[0].path, `embedded ${contents.sha256}`];
  keys.set(files.get(path) as Blob, key);
  return { files, path, key };
}

/** The key of an embedded model, by its file. It follows all its data, and stays when files are added beside it. */
export function embeddedKeyOf(model: Blob): string | undefined {
  return keys.get(model);
}

/** The files of the model that this page was written with, if any. */
export function heldFiles(): EmbeddedContents["files"] {
  return contentsAt(OWN_MODEL)?.files ?? [];
}

async function readOwnModel(): Promise<Opened | undefined> {
  try {
    return document.getElementById(OWN_MODEL) ? await openedAt(OWN_MODEL) : undefined;
  } finally {
    // The text takes as much memory again as the files.
    for (const element of [...document.getElementsByClassName(OWN_MODEL)]) element.remove();
    document.getElementById(OPENING_NOTE)?.remove();
  }
}

let own: Promise<Opened | undefined> | undefined;

/** The model that this page was written with, if any. It rejects if the file is damaged. */
export function embeddedModel(): Promise<Opened | undefined> {
  own ??= readOwnModel();
  return own;
}

export const EXAMPLES: readonly Example[] = [
  {
    name: "Composite group",
    summary: "A small constructed life and general insurer, whose transfer limits bind. Start here.",
    open: () => openedAt(exampleId("composite")),
  },
  {
    name: "International group",
    summary: "A constructed group in three currencies, with a solvency statement, a capital plan and five years ahead.",
    open: () => openedAt(exampleId("international")),
  },
];
