import { InputError } from "../model/faults.js";
import type { Model } from "../model/model.js";
import type { SectionName, SectionResults, WithheldSection } from "../report/report.js";
import { SECTION_NAMES } from "../report/report.js";
import type { SectionSource, SectionSources } from "./command.js";
import type { LoadedModel } from "./load.js";

/** The sections that a model's report has, in their order. */
export function sectionsIn(model: Model, sources: SectionSources): SectionName[] {
  return SECTION_NAMES.filter((name) => sources[name]?.isIn(model));
}

/** A section's result. One that is refused gives its reason instead, so that the others stand. */
export async function sectionResult<Name extends SectionName>(
  source: SectionSource<Name>,
  loaded: LoadedModel,
  scr?: number,
): Promise<SectionResults[Name] | WithheldSection> {
  try {
    return await source.compute(loaded, scr);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { withheld: error.faults.map(({ message }) => message).join(" ") };
  }
}
