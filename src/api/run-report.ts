import type { Scanner } from "../engine/scan.js";
import type { Position } from "../entities/position.js";
import { entityPositions } from "../entities/solo.js";
import type { RunAndMovement } from "../movement/results.js";
import { reportHtml } from "../report/page/document.js";
import type { Provenance, RunReport, SectionName } from "../report/report.js";
import { runWorkbook } from "../report/workbook/books.js";
import type { Documents, SectionSource, SectionSources } from "./command.js";
import type { LoadedModel } from "./load.js";
import { sectionResult, sectionsIn } from "./report-sections.js";
import { subjectOf } from "./subject.js";

/** The entities that the plan's targets name, in a model that has no solvency statement to give them. */
async function positionsOf({ study, scanThreads }: LoadedModel): Promise<Position[] | undefined> {
  const { solvency, plan } = study.group.model;
  if (solvency || !plan) return undefined;
  const [positions] = await entityPositions(study, [study.group], scanThreads.variants);
  return positions.filter(({ entity }) => entity);
}

/** The report and the workbook of a run, with every section that its model has. */
export async function runDocuments(
  loaded: LoadedModel,
  { movement, ...run }: RunAndMovement,
  provenance: Provenance,
  sources: SectionSources,
): Promise<Documents> {
  const { study, scanThreads } = loaded;
  // Several sections start from the pass for the root, so it is made once.
  const scanned = await scanThreads.scan(study, [study.group.root]);
  const scanner: Scanner = async (asked, wanted) =>
    asked === study && wanted.every((node) => scanned.standalone.has(node)) ? scanned : scanThreads.scan(asked, wanted);
  const report: RunReport = { run, ...(movement && { movement }) };
  for (const name of sectionsIn(study.group.model, sources)) {
    const source = sources[name] as SectionSource<SectionName>;
    Object.assign(report, { [name]: await sectionResult(source, loaded, scanner, run.group.scr) });
  }
  return {
    html: reportHtml({ ...report, positions: await positionsOf(loaded) }, provenance, subjectOf(loaded)),
    xlsx: () => runWorkbook(report, study, scanned, provenance),
  };
}
