import { bytesAt, utf8Bytes, utf8Text } from "../io/bytes.js";
import { type EmbeddedContents, OPENING_NOTE, OWN_MODEL } from "../io/embedded/contents.js";
import { contentsOf, markupOf } from "../io/embedded/markup.js";
import { TracedFiles } from "../io/embedded/traced-files.js";
import type { Host, Progress } from "../io/host.js";
import { InputFiles } from "../io/input-files.js";
import { refuse, type Warning } from "../model/faults.js";
import { VERSION } from "../version.js";
import { checkValues } from "./check.js";
import type { CommandContext } from "./command.js";
import type { PageOptions, PageResult } from "./commands/page.js";
import { type LoadedModel, withStudy } from "./load.js";

/** A model goes in before this, so the page's script starts only once all of it is there. */
const ENGINE_ELEMENT = '<script type="text/plain" id="engine">';

/** What is seen while a large page is read, and in a preview that runs no script. */
const NOTE = `<p id="${OPENING_NOTE}">This page holds a model and all its data, and is opening. If nothing follows, save the file and open it in a browser, or ask for it again: it may be cut short.</p>\n`;

const HOLDS_DATA: Warning = {
  code: "holds-data",
  message:
    "Whoever has the page can read all of these files. Each goes in whole, with the columns, sheets, comments and document properties that the model does not use.",
};

interface Embedded {
  loaded: LoadedModel;
  contents: EmbeddedContents;
  markup: AsyncIterable<string>;
}

/** Checks a model as `check` does, and hands on the markup that holds it under `id`, while its files are open. */
export function withEmbedded<T>(
  host: Host,
  { model, id, onProgress }: { model: string; id: string; onProgress?: Progress },
  work: (embedded: Embedded) => Promise<T>,
): Promise<T> {
  const traced = new TracedFiles(host.files, model);
  const inputFiles = new InputFiles({ ...host, files: traced.files }, onProgress);
  return withStudy(model, { onProgress }, inputFiles, (loaded) => {
    checkValues(loaded.study);
    const placed = traced.placed(inputFiles.files);
    const contents = contentsOf(placed, inputFiles);
    return work({ loaded, contents, markup: markupOf(id, contents, placed, inputFiles) });
  });
}

function textAt({ files }: Host, path: string): string {
  const file = files.open(path, () => "groupcap's own page");
  try {
    return utf8Text(bytesAt(file, 0, file.size));
  } finally {
    file.close();
  }
}

async function* withModel(blank: string, markup: AsyncIterable<string>): AsyncGenerator<string> {
  const at = blank.indexOf(ENGINE_ELEMENT);
  if (at < 0) throw new Error("groupcap's own page is damaged. Install groupcap again.");
  yield blank.slice(0, at) + NOTE;
  yield* markup;
  yield blank.slice(at);
}

/** Writes a copy of the page, perhaps with a model inside. */
export async function computePage(
  { host }: CommandContext<PageResult>,
  { model, onProgress }: PageOptions,
  out: string,
): Promise<PageResult> {
  const blankPath = host.pagePath?.() ?? refuse("page", "there is no page to copy here. Use the command line.");
  if (!/\.html?$/i.test(out))
    refuse(
      out,
      "a page's name must end in .html, or no browser opens it. Name the page first, as in page board.html --model model.yaml.",
    );
  host.files.checkOutput(out, [blankPath]);
  const blank = textAt(host, blankPath);
  const write = async (
    texts: AsyncIterable<string> | string[],
    inputs: Iterable<string>,
  ): Promise<Omit<PageResult, "holds" | "warnings">> => {
    let bytes = 0;
    async function* counting(): AsyncGenerator<Uint8Array> {
      for await (const text of texts) {
        const piece = utf8Bytes(text);
        bytes += piece.length;
        yield piece;
      }
    }
    await host.files.writeWhole({ [out]: counting() }, [blankPath, ...inputs]);
    return { version: VERSION, file: out, bytes };
  };
  if (model === undefined) return { ...(await write([blank], [])), holds: [], warnings: [] };
  return withEmbedded(host, { model, id: OWN_MODEL, onProgress }, async ({ loaded, contents, markup }) => ({
    ...(await write(withModel(blank, markup), loaded.inputFiles.paths)),
    holds: contents.files.map(({ path, bytes, sha256 }) => ({ path, bytes, sha256 })),
    warnings: [...loaded.study.warnings, HOLDS_DATA],
  }));
}
