import type { Starter } from "../../../io/model/starter.js";
import type { ApartSurvey } from "../../../io/survey/findings.js";
import { pairFiles } from "../../../io/survey/pairing.js";
import { ROUNDING, smallestEigenvalue } from "../../../numerics/correlation.js";
import { answerFor, type JoinAnswers, pairKey } from "../answers.js";
import type { FoundJoin, OpenPoint } from "../found.js";
import type { ReadFile } from "./scenarios.js";

/** How the files' rows go together. `stated` is the user's join, once it is complete. */
export interface Pairing {
  apart?: ApartSurvey;
  found?: FoundJoin;
  stated?: Starter["join"];
  open: OpenPoint[];
}

/** Pairs the rows of the files that the model reads, as `init` does, or joins them as the user states. */
export function pairingOf(files: readonly ReadFile[], answers: JoinAnswers = {}): Pairing {
  const apart = pairFiles(files);
  const entities = files.filter(({ survey }) => survey.kind === "entity");
  const ofRates = files.find(({ survey }) => survey.kind !== "entity");
  const obstacle =
    ofRates &&
    `${ofRates.label} holds only rates. To join the files, first move each rate into the file that it was drawn with.`;
  const isJoined = answers.isApart === true && entities.length > 1 && !obstacle;
  const isOneLength = files.every(({ survey }) => survey.count === files[0].survey.count);
  // A join reorders the rows, so their ids no longer matter.
  for (const { survey } of isJoined && isOneLength ? files : [])
    survey.findings = survey.findings.filter(
      ({ warning }) => warning !== "scenarios-differ" && warning !== "joined-by-position",
    );
  const open = files.flatMap(({ survey, label, rows }) =>
    survey.findings
      .filter(({ warning }) => warning === "scenarios-differ")
      .map(({ text }) => ({
        text: `${label}: ${text}`,
        control: isOneLength && entities.length > 1 ? "join" : `use ${rows[0].label}`,
      })),
  );
  if (entities.length < 2) return { open };
  const found: FoundJoin = {
    measured: apart?.correlations,
    obstacle,
    remarks: apart ? [{ text: apart.finding.evidence ?? "", isDoubt: answers.isApart === undefined }] : [],
  };
  if (!isJoined) return { apart, found, open };
  const between = (i: number, j: number): number => {
    const measured = apart?.correlations[i][j];
    const own = answerFor(answers.pairs, pairKey(entities[i].label, entities[j].label));
    return own ?? (typeof measured === "number" ? Number(measured.toFixed(2)) : (answers.correlation ?? Number.NaN));
  };
  const matrix = entities.map((_, i) =>
    entities.map((_, j) => (i === j ? 1 : between(Math.max(i, j), Math.min(i, j)))),
  );
  const df = answers.hasTailDependence ? answers.df : undefined;
  const unstated = [
    ...(matrix.flat().some(Number.isNaN)
      ? [{ text: "Type the rank correlation between the files.", control: "correlation" }]
      : []),
    ...(answers.hasTailDependence && df === undefined ? [{ text: "Type the degrees of freedom.", control: "df" }] : []),
  ];
  if (unstated.length > 0) return { apart, found, open: [...open, ...unstated] };
  if (smallestEigenvalue(matrix) < -ROUNDING)
    found.remarks.push({
      text: "These correlations cannot all hold at once, so the model takes the nearest ones that can.",
      isDoubt: true,
    });
  const rows = matrix.map((correlations, i) => ({ name: entities[i].survey.name, correlations }));
  return {
    apart,
    found,
    open,
    stated: {
      comments: ["The files were drawn apart, and are joined by these rank correlations."],
      rows,
      df,
      isStated: true,
    },
  };
}
