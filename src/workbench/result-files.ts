// The downloads that a command would print or write, made by that command's own code.
import type { AnyCommand, SectionSource } from "../api/command.js";
import { SECTION_SOURCES } from "../api/commands/all.js";
import { COMPARE } from "../api/commands/compare.js";
import { PLAN } from "../api/commands/plan.js";
import { SOLVENCY } from "../api/commands/solvency.js";
import { movementSince } from "../api/compare.js";
import type { LoadedModel } from "../api/load.js";
import { provenanceOf } from "../api/provenance.js";
import { fullRun } from "../api/run.js";
import { subjectOf } from "../api/subject.js";
import type { Result } from "../engine/results.js";
import { InputFiles } from "../io/input-files.js";
import { InputError, refuse } from "../model/faults.js";
import type { Renames } from "../movement/renames.js";
import type { MovementResult } from "../movement/results.js";
import { jsonText } from "../report/json.js";
import type { Previous } from "./open-model.js";
import type { CompareAnswer, ResultFile } from "./protocol.js";

/** The earlier model of a comparison, if there is one, and the new ids of its nodes. */
export interface Since {
  previous?: Previous;
  rename?: Renames;
}

type Section = "limits" | "solvency" | "breach" | "plan" | "projection";

function sectionOf(name: Section, loaded: LoadedModel): Promise<Result> {
  return (SECTION_SOURCES[name] as SectionSource<Section>).compute(loaded);
}

/** A file that `--out` adds for a section's command. Its paths are those of a file beside the model. */
async function furtherFile(command: object, section: Section, file: string, loaded: LoadedModel): Promise<string> {
  const { name, out } = command as AnyCommand;
  const folder = loaded.inputFiles.host.files.folderOf(loaded.source as string);
  const write = out?.furtherFiles?.[file] ?? refuse("request", `${name} writes no ${file}.`);
  return write(loaded, await sectionOf(section, loaded), folder, provenanceOf(loaded, name));
}

function required(previous: Previous | undefined): Previous {
  return previous ?? refuse("request", "there is no earlier model. Start groupcap serve with --previous OLD.");
}

function movementOf(loaded: LoadedModel, { previous, rename }: Since): Promise<MovementResult> {
  const { path, host } = required(previous);
  return movementSince(path, loaded, rename, new InputFiles(host, loaded.inputFiles.progress));
}

/** What `compare OLD NEW` gives, or why it refuses. Either way, it tells which files the old model asked for. */
export async function comparison(loaded: LoadedModel, { previous, rename }: Since): Promise<CompareAnswer> {
  const { path, host } = required(previous);
  const oldFiles = new InputFiles(host);
  const outcome = await movementSince(path, loaded, rename, oldFiles).then(
    (movement) => ({ movement, faults: [] }),
    (error) => (error instanceof InputError ? { faults: error.faults } : Promise.reject(error)),
  );
  return { ...outcome, files: [...oldFiles.paths] };
}

async function movementDocuments(given: LoadedModel, since: Since): Promise<ReturnType<typeof viewDocuments>> {
  // Only under `out` are the old model's files hashed for the audit trail.
  const options = { ...(since.rename && { rename: since.rename }), ...given.options, out: "." };
  const loaded = { ...given, options };
  const [result, { view }] = [await movementOf(loaded, since), await COMPARE.presenter()];
  const { viewDocuments } = await import("../api/publish.js");
  return viewDocuments((shown) => view(shown, Infinity), result, provenanceOf(loaded, COMPARE.name), subjectOf(loaded));
}

/** The contents of each file, for a model that is loaded as its command would load it. */
export const RESULT_CONTENTS: Record<ResultFile, (loaded: LoadedModel, since: Since) => Promise<string | Uint8Array>> =
  {
    "run.json": async (loaded) => jsonText((await fullRun(loaded)).result),
    "limits.json": (loaded) => sectionOf("limits", loaded).then(jsonText),
    "solvency.json": (loaded) => sectionOf("solvency", loaded).then(jsonText),
    "templates.csv": (loaded) => furtherFile(SOLVENCY, "solvency", "templates.csv", loaded),
    "breach.json": (loaded) => sectionOf("breach", loaded).then(jsonText),
    "plan.json": (loaded) => sectionOf("plan", loaded).then(jsonText),
    "planned-model.yaml": (loaded) => furtherFile(PLAN, "plan", "planned-model.yaml", loaded),
    "projection.json": (loaded) => sectionOf("projection", loaded).then(jsonText),
    "comparison.json": (loaded, since) => movementOf(loaded, since).then(jsonText),
    "comparison.html": async (loaded, since) => (await movementDocuments(loaded, since)).html,
    "comparison.xlsx": async (loaded, since) => (await movementDocuments(loaded, since)).xlsx(),
  };
