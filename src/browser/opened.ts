import { isDocumentPath } from "../io/model/document-path.js";
import { embeddedKeyOf } from "./embedded.js";
import type { GivenFiles } from "./messages.js";
import { nameOf } from "./paths.js";

/** What the page works on. */
export interface Opened {
  files: GivenFiles;
  /** The model's. With `tables`, no such file is there yet. */
  path: string;
  /** Tells it from every other model, for what the browser keeps. */
  key: string;
  /** The tables to set a model up from, if none was given. */
  tables?: string[];
}

/** What Spark, Excel and the system leave beside the data. */
const BY_PRODUCT = /^(\.|~\$|_SUCCESS$|thumbs\.db$|desktop\.ini$)/i;
/** groupcap's own, which are no models though they hold the same words. */
const NO_MODEL = /(\.schema\.json|^result\.json)$/i;
/** A longer document is refused by the engine, whatever it holds. */
const SEARCHED_BYTES = 2 ** 25;

/** Whether a path names something that a user meant to give. */
export function isMeant(path: string): boolean {
  return path.split("/").every((part) => !BY_PRODUCT.test(part) && part !== "node_modules");
}

/** Windows may have saved it as UTF-16, which is near enough once its zeros are gone. */
async function textOf(file: Blob): Promise<string> {
  return (await file.slice(0, SEARCHED_BYTES).text()).replaceAll("\0", "");
}

/**
 * The paths of the models among the files: the documents with a hierarchy and scenarios. Where there is none, a
 * document with scenarios alone is meant as one, as is any document that comes without a table.
 */
export async function modelsAmong(files: GivenFiles): Promise<string[]> {
  const paths = [...files.keys()].filter((path) => isDocumentPath(path) && !NO_MODEL.test(nameOf(path))).sort();
  const texts = await Promise.all(paths.map((path) => textOf(files.get(path) as Blob)));
  const having = (...keys: string[]): string[] =>
    paths.filter((_, i) =>
      keys.every((key) => new RegExp(`(^|[{,\ufffd])\\s*["']?${key}["']?\\s*:`, "m").test(texts[i])),
    );
  const kinds = [having("hierarchy", "scenarios"), having("scenarios"), tablesAmong(files).length === 0 ? paths : []];
  return kinds.find(({ length }) => length > 0) ?? [];
}

function tablesAmong(files: GivenFiles): string[] {
  return [...files.keys()].filter((path) => !isDocumentPath(path)).sort();
}

/** FNV-1a. It only tells models apart, and guards nothing. */
function shortHash(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(36);
}

/** The files under one of their models or, without one, as tables. Many models are called model.yaml, so the key follows the text. */
export async function openedAs(files: GivenFiles, model: string | undefined): Promise<Opened> {
  if (model) {
    const file = files.get(model) as Blob;
    return { files, path: model, key: embeddedKeyOf(file) ?? `${model} ${shortHash(await textOf(file))}` };
  }
  const tables = tablesAmong(files);
  const stamps = tables.map((path) => [path, files.get(path)?.size, (files.get(path) as File).lastModified]);
  return { files, path: "model.yaml", key: `tables ${shortHash(stamps.join())}`, tables };
}
