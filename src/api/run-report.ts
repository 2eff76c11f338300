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
  sources: SectionSources,
): Promise<(provenance: Provenance) => Documents> {
  const { study, scanThreads } = loaded;
  const scanned = await scanThreads.scan(study, [study.group.root]);
  const names = sectionsIn(study.group.model, sources);
  const found = new Map<SectionName, unknown>();
  // The pass that prices the limits holds the variants of the waterfall too, so it comes first.
  for (const name of names.toSorted((a, b) => Number(b === "limits") - Number(a === "limits")))
    found.set(name, await sectionResult(sources[name] as SectionSource<SectionName>, loaded, run.group.scr));
  const report: RunReport = {
    run,
    ...(movement && { movement }),
    ...Object.fromEntries(names.map((name) => [name, found.get(name)])),
  };
  const positions = await positionsOf(loaded);
  return (provenance) => ({
    html: reportHtml({ ...report, positions }, provenance, subjectOf(loaded)),
    xlsx: () => runWorkbook(report, study, scanned, provenance),
  });
}
