import type { Host } from "../io/host.js";
import { InputFiles } from "../io/input-files.js";
import { wholeText } from "../io/model/whole-text.js";
import { withDraft } from "./drafts.js";

type Watch = { host: Host; hasChanged(): boolean };

async function textThrough(host: Host, path: string): Promise<string | null> {
  const inputFiles = new InputFiles(host);
  try {
    return await wholeText(path, inputFiles);
  } finally {
    inputFiles.close();
  }
}

/** A model as one text for the editor. Its files are watched apart from the model, since a draft does not read them. */
export class ModelTexts {
  private read: { watch: Watch; text: string | null } | undefined;

  constructor(
    private readonly path: string,
    private readonly watch: () => Watch,
  ) {}

  /** Whether the files have changed since their text was given out. It says so once. */
  noticeChange(): boolean {
    if (!this.read?.watch.hasChanged()) return false;
    this.read = undefined;
    return true;
  }

  /** The text of the files, whatever draft stands in their place. */
  async ofFiles(): Promise<string | null> {
    if (!this.read) {
      const watch = this.watch();
      this.read = { watch, text: await textThrough(watch.host, this.path) };
    }
    return this.read.text;
  }

  /** A draft, with the parts that it leaves in other files copied in. */
  ofDraft(draft: string): Promise<string | null> {
    const { host } = this.watch();
    return textThrough({ ...host, files: withDraft(host.files, this.path, draft) }, this.path);
  }
}
