import type { Result } from "../engine/results.js";
import type { Contents } from "../io/host.js";
import { csvText } from "../report/csv.js";
import { viewHtml } from "../report/page/document.js";
import type { Provenance } from "../report/report.js";
import type { View } from "../report/view.js";
import { provenanceColumns } from "../report/views/provenance.js";
import { viewWorkbook } from "../report/workbook/books.js";
import type { Command, Documents, SectionSources } from "./command.js";
import type { LoadedModel } from "./load.js";
import { provenanceOf } from "./provenance.js";

function viewDocuments(view: View, result: Result, provenance: Provenance): Documents {
  return { html: viewHtml(view, result, provenance), xlsx: () => viewWorkbook(view, result.warnings, provenance) };
}

/** Writes a result's files into a folder, all or none. */
export async function publish<Outcome extends Result>(
  { name, presenter, out = {} }: Pick<Command<[], never, Outcome>, "name" | "presenter" | "out">,
  loaded: LoadedModel,
  result: Outcome,
  folder: string,
  sections: SectionSources,
): Promise<void> {
  const { inputFiles } = loaded;
  const { files } = inputFiles.host;
  const provenance = provenanceOf(loaded, name);
  const { view, records } = await presenter();
  const { html, xlsx } =
    (await out.documents?.(loaded, result, provenance, sections)) ??
    viewDocuments(view(result, Infinity), result, provenance);
  const stamp = provenanceColumns(provenance);
  const rows = records(result);
  const contents: Record<string, Contents> = {
    "result.json": `${JSON.stringify({ ...result, provenance }, null, 2)}\n`,
    [out.recordsFile ?? "result.csv"]: csvText((rows.length > 0 ? rows : [{}]).map((row) => ({ ...row, ...stamp }))),
    "report.xlsx": await xlsx(),
    "report.html": html,
    ...(await out.furtherFiles?.(loaded, result, folder)),
  };
  inputFiles.checkUnchanged();
  await files.writeWhole(
    Object.fromEntries(Object.entries(contents).map(([file, text]) => [files.resolve(folder, file), text])),
    inputFiles.paths,
  );
}
