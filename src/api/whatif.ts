import { headlineOf } from "../engine/headline.js";
import type { RunResult } from "../engine/results.js";
import { sheetsRead } from "../engine/results.js";
import { headingOf, withModel } from "../engine/study.js";
import { warnOfPoints, warnOfTail } from "../engine/tail-warnings.js";
import { InputFiles } from "../io/input-files.js";
import { type Document, readDocument } from "../io/model/document.js";
import type { Changes } from "../model/changes.js";
import { counted, Diagnostics, refuse, shown, suggestion, type Warning } from "../model/faults.js";
import { isAmount, readRatio } from "../model/fields.js";
import { LIMITS } from "../model/limits.js";
import { dotted, isMap } from "../model/validate.js";
import { applyChanges } from "../scenarios/apply-changes.js";
import { VERSION } from "../version.js";
import { columnsOf, underCase } from "../whatif/cases.js";
import { withFlatteryWarning } from "../whatif/flattery.js";
import { rankedLimits } from "../whatif/limits.js";
import { LiveGroup } from "../whatif/live.js";
import {
  type ComparisonResult,
  type SolveResult,
  type SweepResult,
  TARGET_FIGURES,
  type TargetFigure,
  type WhatifResult,
} from "../whatif/results.js";
import { solveFor } from "../whatif/solve.js";
import { sweepPoints } from "../whatif/sweep.js";
import { answer } from "./answer.js";
import type { CommandContext } from "./command.js";
import type { Questions, WhatifOptions } from "./commands/whatif.js";
import { runJobs } from "./jobs.js";
import type { LoadedModel } from "./load.js";
import type { ModelSource } from "./options.js";
import { fullRun } from "./run.js";

/** The warnings of the run before, then each change's new ones under its name. A comparison shows the headline method only. */
function warningsOf(
  before: RunResult,
  changes: readonly (readonly [label: string, warnings: readonly Warning[]])[],
): Warning[] {
  const added = changes.flatMap(([label, warnings]) =>
    warnings
      .filter(({ message }) => !before.warnings.some((old) => old.message === message))
      .map(({ code, message }) => ({ code, message: `${label}: ${message}` })),
  );
  return [...before.warnings, ...added].filter(({ code }) => code !== "biting-far" || before.method === "biting");
}

async function compare(loaded: LoadedModel, set: Changes): Promise<ComparisonResult> {
  const study = withModel(loaded.study, applyChanges(loaded.study.group.model, set));
  const before = (await fullRun(loaded)).result;
  const after = (await fullRun({ ...loaded, study })).result;
  return withFlatteryWarning({
    version: VERSION,
    ...sheetsRead(before.sheets),
    warnings: warningsOf(before, [["After the change", after.warnings]]),
    set,
    before,
    after,
  });
}

async function compareCases(
  context: CommandContext<WhatifResult>,
  model: ModelSource,
  options: WhatifOptions,
  given: Questions["cases"],
): Promise<WhatifResult> {
  const inputFiles = new InputFiles(context.host, options.onProgress);
  try {
    const file: Document =
      typeof given === "string"
        ? await readDocument(given, inputFiles, () => "--cases")
        : { value: given, locate: (path) => dotted(["cases", ...path]) };
    const top = isMap(file.value) && Object.keys(file.value).join() === "cases" ? ["cases"] : [];
    const written = top.length > 0 ? (file.value as { cases: unknown }).cases : file.value;
    const cases = Object.entries(isMap(written) ? written : {}).map(([id, one]) => ({ id, written: one }));
    if (cases.length === 0 || cases.length > LIMITS.jobs)
      refuse(
        file.locate(top),
        `this must be a map of 1 to ${counted(LIMITS.jobs, "named case")}, as in Higher cap: {set: {Life.maxTransfer: 90}}.`,
      );
    return await answer(
      context,
      model,
      { ...options, columns: cases.flatMap(columnsOf) },
      async (loaded) => {
        const diagnostics = new Diagnostics();
        const notes: Warning[][] = [];
        for (const one of cases) {
          await diagnostics.attempt(() =>
            underCase(loaded.study.group.model, one, diagnostics, (path) => file.locate([...top, one.id, ...path])),
          );
          notes.push(diagnostics.warnings.splice(0));
        }
        diagnostics.stopIfFaulty();
        const before = (await fullRun(loaded)).result;
        const runs = await runJobs(loaded, "case", cases);
        return withFlatteryWarning({
          version: VERSION,
          ...sheetsRead(before.sheets),
          warnings: warningsOf(
            before,
            cases.map(({ id }, i) => [id, [...notes[i], ...runs[i].warnings]]),
          ),
          before,
          cases: cases.map(({ id }, i) => ({ id, after: runs[i] })),
        });
      },
      inputFiles,
    );
  } finally {
    inputFiles.close();
  }
}

async function sweepOver(loaded: LoadedModel, sweeps: Questions["sweep"]): Promise<SweepResult> {
  const { study, scanThreads } = loaded;
  const sets = sweepPoints(study.group.model, sweeps);
  const scanned = await scanThreads.scan(study, [study.group.root]);
  const before = headlineOf(study, scanned).figures;
  const groups = await runJobs(loaded, "figures", sets);
  const diagnostics = new Diagnostics();
  warnOfTail(study, scanned.rootNav, diagnostics);
  warnOfPoints(study, groups, diagnostics);
  if (groups.some(({ ratio }) => ratio === null))
    diagnostics.warn("no-ratio", "At some points the group's SCR is not above zero, so there is no solvency ratio.");
  return withFlatteryWarning({
    ...headingOf(study, diagnostics),
    before,
    fields: Object.keys(sweeps),
    points: sets.map((set, i) => ({ set, group: groups[i] })),
  });
}

function targetOf(target: Questions["target"] | undefined): SolveResult["target"] {
  const [[figure, given] = [], ...more] = Object.entries(target ?? {});
  if (figure === undefined || more.length > 0)
    refuse("--target", "--solve needs one target, as in --target ratio=150%.");
  if (!TARGET_FIGURES.some((one) => one === figure))
    refuse(
      "--target",
      `${shown(figure)} is not a figure to aim for.${suggestion(figure, TARGET_FIGURES, ` They are ${TARGET_FIGURES.join(", ")}.`)}`,
    );
  const value = figure === "ratio" ? readRatio(given) : given;
  if (!isAmount(value))
    refuse(
      "--target",
      `${figure} is ${shown(given)}; it must be ${figure === "ratio" ? "a ratio, as in 150% or 1.5" : "an amount, as in 1234.5"}.`,
    );
  if (typeof given === "number" && figure === "ratio" && given > 10)
    refuse("--target", `ratio is ${given}, which is ${100 * given}%. Did you mean ${given}%?`);
  return { figure: figure as TargetFigure, value };
}

/** What a change would do: before and after, named cases, a sweep, the value that meets a target, or the price of every limit. */
export async function computeWhatif(
  context: CommandContext<WhatifResult>,
  options: WhatifOptions,
  model: ModelSource,
): Promise<WhatifResult> {
  const { cases, sweep, solve, target, range, set } = options;
  const asked = (["cases", "sweep", "solve", "limits"] as const).filter((question) => options[question]);
  if (asked.length > 1)
    refuse(`--${asked[1]}`, `whatif answers one question at a time. Leave out --${asked[0]} or --${asked[1]}.`);
  if (!solve && (target || range)) refuse("--target", "a target needs a field to solve for. Add --solve NODE.field.");
  if (cases) return compareCases(context, model, options, cases);
  if (sweep) return answer(context, model, options, (loaded) => sweepOver(loaded, sweep));
  if (options.limits)
    return answer(context, model, options, ({ study, scanThreads }) => rankedLimits(study, scanThreads));
  if (solve) {
    const aim = targetOf(target);
    return answer(context, model, options, ({ study }) =>
      withFlatteryWarning(solveFor(new LiveGroup(study), solve, aim, range)),
    );
  }
  if (!set) refuse("whatif", "nothing is asked. Give --set, --cases, --sweep, --solve or --limits.");
  return answer(context, model, { ...options, withoutSet: true }, (loaded) => compare(loaded, set));
}
