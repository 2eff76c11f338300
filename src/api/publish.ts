import type { Result } from "../engine/results.js";
import { textFingerprint } from "../io/hashes.js";
import type { Contents } from "../io/host.js";
import { csvText } from "../report/csv.js";
import { viewHtml } from "../report/page/document.js";
import type { Provenance } from "../report/report.js";
import { type Subject, withChangesListed } from "../report/subject.js";
import type { View } from "../report/view.js";
import { provenanceColumns } from "../report/views/provenance.js";
import { viewWorkbook } from "../report/workbook/books.js";
import type { AnyCommand, Command, Documents } from "./command.js";
import { COMMANDS, SECTION_SOURCES } from "./commands/all.js";
import type { LoadedModel } from "./load.js";
import { provenanceOf } from "./provenance.js";
import { leftoversIn, RESULT_FILE } from "./stale-files.js";
import { subjectOf } from "./subject.js";

const RECORDS_FILE = "result.csv";

/** The names of the files that a command writes, beside the three that every command does. */
function ownNames({ out }: AnyCommand): string[] {
  return [out?.recordsFile ?? RECORDS_FILE, ...Object.keys(out?.furtherFiles ?? {})];
}

/** The report and the workbook of any command but `run`. */
export function viewDocuments<Outcome extends Result>(
  viewOf: (result: Outcome) => View,
  result: Outcome,
  provenance: Provenance,
  subject: Subject,
): Documents {
  return {
    html: viewHtml(viewOf, result, provenance, subject),
    xlsx: () => viewWorkbook(withChangesListed(viewOf(result), subject.changes), result.warnings, provenance),
  };
}

/** Writes a result's files into a folder, and clears those that another command left there: all of it, or none. */
export async function publish<Outcome extends Result>(
  { name, presenter, out = {} }: Pick<Command<[], never, Outcome>, "name" | "presenter" | "out">,
  loaded: LoadedModel,
  result: Outcome,
  folder: string,
): Promise<void> {
  const { inputFiles } = loaded;
  const { host } = inputFiles;
  const { view, records } = await presenter();
  const documents = await out.documents?.(loaded, result, SECTION_SOURCES);
  await loaded.hashing?.done;
  const provenance = provenanceOf(loaded, name);
  const { html, xlsx } =
    documents?.(provenance) ?? viewDocuments((shown) => view(shown, Infinity), result, provenance, subjectOf(loaded));
  const stamp = provenanceColumns(provenance);
  const rows = records(result);
  const own: Record<string, string> = {
    [out.recordsFile ?? RECORDS_FILE]: csvText((rows.length > 0 ? rows : [{}]).map((row) => ({ ...row, ...stamp }))),
  };
  for (const [file, text] of Object.entries(out.furtherFiles ?? {}))
    own[file] = await text(loaded, result, folder, provenance);
  const workbook = await xlsx();
  const elsewhere = (await out.filesElsewhere?.(loaded, result)) ?? {};
  const others = [...new Set(COMMANDS.flatMap(ownNames))].filter(
    (file) => !(file in own) && !host.files.isAmong(host.files.resolve(folder, file), Object.keys(elsewhere)),
  );
  const { stale, kept, warnings } = leftoversIn(folder, others, inputFiles);
  const outputs = [...Object.entries(own).map(([file, text]) => textFingerprint(host, file, text)), ...kept];
  const contents: Record<string, Contents> = {
    [RESULT_FILE]: `${JSON.stringify({ ...result, provenance: { ...provenance, outputs } }, null, 2)}\n`,
    ...own,
    "report.xlsx": workbook,
    "report.html": html,
  };
  const inFolder = Object.entries(contents).map(([file, text]) => [host.files.resolve(folder, file), text]);
  inputFiles.checkUnchanged();
  await host.files.writeWhole({ ...elsewhere, ...Object.fromEntries(inFolder) }, inputFiles.paths, stale);
  // These are about the folder, not the figures, so the files do not hold them.
  result.warnings = [...result.warnings, ...warnings];
}
