import { bytesAt } from "../bytes.js";
import { fileFingerprint, textFingerprint } from "../hashes.js";
import type { InputFiles } from "../input-files.js";
import type { EmbeddedContents } from "./contents.js";
import type { PlacedFile } from "./traced-files.js";

/** The page unpacks one piece at a time, so no long text is copied and it does not freeze. */
const PIECE_BYTES = 2 ** 21;
/** A function takes only so many arguments. */
const CHARACTERS_AT_ONCE = 2 ** 13;

async function packed(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  const stream = new Blob([bytes]).stream().pipeThrough(new CompressionStream("gzip"));
  const gzipped = new Uint8Array(await new Response(stream).arrayBuffer());
  let text = "";
  for (let at = 0; at < gzipped.length; at += CHARACTERS_AT_ONCE)
    text += Reflect.apply(String.fromCharCode, undefined, gzipped.subarray(at, at + CHARACTERS_AT_ONCE));
  return btoa(text);
}

/** The list of what a page will hold. It hashes every file. */
export function contentsOf(placed: readonly PlacedFile[], { host, progress }: InputFiles): EmbeddedContents {
  const files = placed.map(({ file, paths: [path, ...aliases] }) => ({
    ...fileFingerprint(host, file, progress),
    path,
    aliases,
    pieces: Math.ceil(file.size / PIECE_BYTES),
  }));
  return { sha256: textFingerprint(host, "", JSON.stringify(files)).sha256, files };
}

/** The elements that hold a model, none of which a browser runs. `id` is ours, and never a user's text. */
export async function* markupOf(
  id: string,
  contents: EmbeddedContents,
  placed: readonly PlacedFile[],
  inputFiles: InputFiles,
): AsyncGenerator<string> {
  // Only < can end the element or start a comment in it.
  yield `<script type="application/json" id="${id}">${JSON.stringify(contents).replaceAll("<", "\\u003c")}</script>\n`;
  for (const { file } of placed)
    for (let at = 0; at < file.size; at += PIECE_BYTES) {
      inputFiles.progress?.(`Packing ${file.path}`, at / file.size);
      yield `<script type="text/plain" class="${id}">${await packed(bytesAt(file, at, PIECE_BYTES))}</script>\n`;
    }
  inputFiles.checkUnchanged();
}
