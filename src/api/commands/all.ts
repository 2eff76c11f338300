import type { AnyCommand, SectionSources } from "../command.js";
import { ALLOCATE } from "./allocate.js";
import { BREACH } from "./breach.js";
import { CHECK } from "./check.js";
import { COMPARE } from "./compare.js";
import { CONVERT } from "./convert.js";
import { EXPLAIN } from "./explain.js";
import { FACTORS } from "./factors.js";
import { FIT } from "./fit.js";
import { INIT } from "./init.js";
import { PAGE } from "./page.js";
import { PLAN } from "./plan.js";
import { PROJECT } from "./project.js";
import { RUN } from "./run.js";
import { SIMULATE } from "./simulate.js";
import { SOLVENCY } from "./solvency.js";
import { WHATIF } from "./whatif.js";

/** Every command of the library, in the order of the help. */
export const COMMANDS = [
  INIT,
  CHECK,
  RUN,
  EXPLAIN,
  COMPARE,
  WHATIF,
  PLAN,
  PROJECT,
  ALLOCATE,
  FACTORS,
  SOLVENCY,
  BREACH,
  PAGE,
  CONVERT,
  SIMULATE,
  FIT,
] as readonly AnyCommand[];

/** The sections that the commands add to the report of a run. */
export const SECTION_SOURCES: SectionSources = Object.assign({}, ...COMMANDS.map(({ sections }) => sections));
