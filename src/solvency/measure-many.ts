import type { Passes } from "../engine/all-passes.js";
import type { Group } from "../engine/group.js";
import type { Study } from "../engine/study.js";
import { legalEntitiesOf } from "../entities/perimeter.js";
import { type Measurement, measure } from "./measure.js";

/** For the entities' tails of the groups that share a pass. */
const TAIL_BYTES = 48 * 2 ** 20;

/**
 * As `measure` for totals, for a caller with many groups that does not warn of the entities' tails. Those are dropped
 * as it goes, so that they do not pile up where the scenarios are many.
 */
export async function measureMany(study: Study, groups: readonly Group[], passes: Passes): Promise<Measurement[]> {
  const entities = Math.max(legalEntitiesOf(study.group.model).length, 1);
  const together = Math.ceil(TAIL_BYTES / 8 / study.estimators.rootDepth / entities);
  const measurements: Measurement[] = [];
  for (let done = 0; done < groups.length; done += together)
    for (const one of await measure(study, groups.slice(done, done + together), passes, "totals"))
      measurements.push({ ...one, tails: { ...one.tails, entities: [] } });
  return measurements;
}
