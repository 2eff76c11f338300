import { columnFingerprint, draftLabel, fileFingerprints, textFingerprint } from "../io/hashes.js";
import type { Fingerprint } from "../io/host.js";
import { asPlain, plainJsonText } from "../io/model/plain.js";
import type { Provenance } from "../report/report.js";
import { VERSION } from "../version.js";
import type { LoadedModel } from "./load.js";
import { isInMemory } from "./scenario-source.js";
import { subjectOf } from "./subject.js";

/** Options that change no figure. A queue's URL may also hold a password. */
const IDLE = new Set(["onProgress", "threads", "out", "queue", "shared", "memory", "columns", "withoutSet"]);
const IN_MEMORY = "(scenarios in memory)";

/** The hash of everything that a model was read from. */
export function inputsOf({ source, options, inputFiles, study: { scenarios } }: LoadedModel): Fingerprint[] {
  return [
    ...(typeof source === "string"
      ? []
      : [textFingerprint(inputFiles.host, "(model in memory)", plainJsonText(source))]),
    ...fileFingerprints(inputFiles),
    ...(isInMemory(options.scenarios)
      ? [
          columnFingerprint(
            inputFiles.host,
            IN_MEMORY,
            scenarios.columns.flatMap((column) => column ?? []),
            scenarios.count,
          ),
        ]
      : []),
  ];
}

/** The options that bear on the figures, as plain data. */
export function optionsOf({ options }: Pick<LoadedModel, "options">): Record<string, unknown> {
  return asPlain(
    Object.fromEntries(
      Object.entries(options).flatMap(([key, value]) =>
        IDLE.has(key) ? [] : [[key, key === "scenarios" && isInMemory(value) ? IN_MEMORY : value]],
      ),
    ),
  );
}

/** What an auditor needs to repeat a command on a loaded model. It hashes every input. */
export function provenanceOf(loaded: LoadedModel, command: string): Provenance {
  const {
    source,
    study: { settings, scenarios, estimators },
  } = loaded;
  const { tables, hasDraft } = loaded.inputFiles;
  const { previous } = loaded;
  const inputs = inputsOf(loaded);
  const { changes } = subjectOf(loaded);
  const { seed = null, sampler = null } = scenarios.simulator?.plan ?? {};
  return {
    version: VERSION,
    command,
    options: optionsOf(loaded),
    settings: {
      model: typeof source !== "string" ? null : hasDraft ? draftLabel(source) : source,
      ...(previous && { previous: typeof previous.source === "string" ? previous.source : null }),
      scenarios: scenarios.count,
      ...settings,
      bandwidth: estimators.bandwidth,
      seed,
      sampler,
      ...(tables.length > 0 && { sheets: tables.join(", ") }),
    },
    ...(changes.length > 0 && { changes }),
    inputs: [
      ...(previous?.inputs ?? []).filter(
        (one) => !inputs.some(({ path, sha256 }) => path === one.path && sha256 === one.sha256),
      ),
      ...inputs,
    ],
  };
}
