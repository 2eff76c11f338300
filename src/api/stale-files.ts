import { bytesAt, utf8Text } from "../io/bytes.js";
import { fileFingerprint } from "../io/hashes.js";
import type { Fingerprint, Host, OpenFile } from "../io/host.js";
import type { InputFiles } from "../io/input-files.js";
import type { Warning } from "../model/faults.js";

export const RESULT_FILE = "result.json";
/** How the header of every CSV file of `out` ends. */
const OUR_HEADER = /^[^\n]*,provenance\.version,provenance\.command,[^\n]*,provenance\.inputs\n/;

/** What is to become of the files in a folder that other commands write. */
export interface Leftovers {
  /** The paths of those that an earlier command wrote, and that nobody has changed. */
  stale: string[];
  /** Those of ours that stay because this command reads them. The new result lists them again. */
  kept: Fingerprint[];
  /** One for each that stays because it may be the user's. */
  warnings: Warning[];
}

function withFile<T>({ files }: Host, path: string, read: (file: OpenFile) => T): T {
  const file = files.open(path, () => "--out");
  try {
    return read(file);
  } finally {
    file.close();
  }
}

const wholeText = (file: OpenFile): string => utf8Text(bytesAt(file, 0, file.size));

/** The files that the folder's earlier result lists. Undefined for a result of 0.1.0, which has no such list. */
function listedIn(host: Host, folder: string): Fingerprint[] | undefined {
  try {
    const { provenance } = JSON.parse(withFile(host, host.files.resolve(folder, RESULT_FILE), wholeText));
    return provenance.outputs?.filter(Boolean);
  } catch {
    // Without a result of ours, nothing in the folder is known to be ours.
    return [];
  }
}

/** Sorts out the files with these names. A name alone never shows that a file is ours: its contents must. */
export function leftoversIn(folder: string, names: readonly string[], { host, paths }: InputFiles): Leftovers {
  const leftovers: Leftovers = { stale: [], kept: [], warnings: [] };
  const present = names.filter((name) => host.files.about(host.files.resolve(folder, name))?.kind === "file");
  const listed = present.length > 0 ? listedIn(host, folder) : [];
  for (const name of present) {
    const path = host.files.resolve(folder, name);
    const entry = listed?.find((one) => one.path === name);
    if (host.files.isAmong(path, paths)) {
      if (entry) leftovers.kept.push(entry);
      continue;
    }
    const isOurs = listed
      ? entry && withFile(host, path, (file) => fileFingerprint(host, file).sha256 === entry.sha256)
      : withFile(host, path, (file) => OUR_HEADER.test(wholeText(file)));
    if (isOurs) leftovers.stale.push(path);
    else
      leftovers.warnings.push({
        code: "file-left",
        message: `${path} is no part of this result. It was left in place, since it may hold your own work.`,
      });
  }
  return leftovers;
}
