import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { SectionName } from "../report/report.js";
import type { Question, ResultFile, Routes } from "../workbench/protocol.js";
import { useDownload } from "./client.js";

/** The words on the button of each file. */
export type Offer = Partial<Record<ResultFile, string>>;

/** What the command behind each view prints, and the files that only it writes. */
export const SECTION_FILES: Partial<Record<SectionName, Offer>> = {
  limits: { "limits.json": "Limits as JSON" },
  solvency: { "solvency.json": "Statement as JSON", "templates.csv": "Templates as CSV" },
  breach: { "breach.json": "Breaches as JSON" },
  plan: { "plan.json": "Plan as JSON", "planned-model.yaml": "Planned model" },
  projection: { "projection.json": "Projection as JSON" },
};

const ADVICE: Offer = { "planned-model.yaml": "Keep it in the model's folder, from where it names the scenarios." };

interface Props {
  files: Offer;
  question: Question & Pick<Routes["download"]["ask"], "rename">;
}

/** A view's own downloads, under the page's changes. */
export function Downloads({ files, question }: Props): JSX.Element {
  const download = useDownload();
  const [{ status, failure }, setState] = useState<{ status?: string; failure?: string }>({});
  const save = (file: ResultFile): void => {
    setState({ status: `Preparing ${file}…` });
    download({ ...question, file }).then(
      () => setState({ status: ADVICE[file] }),
      (error: Error) => setState({ failure: error.message }),
    );
  };
  return (
    <p class="toolbar downloads">
      <span class="note">Download</span>
      {Object.entries(files).map(([file, label]) => (
        <button type="button" onClick={() => save(file as ResultFile)}>
          {label}
        </button>
      ))}
      <span class="note" role="status">
        {status}
      </span>
      {failure && (
        <span class="fault" role="alert">
          {failure}
        </span>
      )}
    </p>
  );
}
