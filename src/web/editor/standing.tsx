// How the draft stands: its figures or its faults, and the what-if changes that lie on top of it.
import type { JSX } from "preact";
import type { RunResult } from "../../engine/results.js";
import { counted } from "../../model/faults.js";
import { PaperContext, paperFor } from "../../report/page/paper.js";
import { Tiles, Warnings } from "../../report/page/tables.js";
import { headline, settingsLine } from "../../report/views/common.js";
import { runMagnitude } from "../../report/views/run.js";
import type { ModelState } from "../../workbench/protocol.js";
import { boxUnit } from "../box-text.js";
import { Changes } from "../change-list.js";
import type { Edits } from "../edits.js";
import { faultText, type PlacedFault } from "./placed-faults.js";

export function Figures({ run, isCurrent }: { run: RunResult; isCurrent: boolean }): JSX.Element {
  const paper = paperFor(document, runMagnitude(run), run);
  const unit = boxUnit(run.currency, run.unit, paper.style.divisor).name;
  return (
    <PaperContext.Provider value={paper}>
      <div class={isCurrent ? undefined : "stale"} aria-busy={!isCurrent}>
        <Tiles figures={headline(run.group)} />
        <p class="note">
          {settingsLine(run)}. {unit && `Amounts are in ${unit}.`}
        </p>
        <Warnings warnings={run.warnings} />
      </div>
    </PaperContext.Provider>
  );
}

interface FaultProps {
  faults: readonly PlacedFault[];
  /** Why the engine gave no answer. */
  failures: readonly string[];
  /** The place in the editor where a fault is mended, if it has one. */
  wayTo(fault: PlacedFault): { label: string; go(): void } | undefined;
}

export function FaultList({ faults, failures, wayTo }: FaultProps): JSX.Element {
  return (
    <div class="faults" role="alert">
      <strong>
        There are no figures until {faults.length > 1 ? `these ${counted(faults.length, "fault")} are` : "this is"}{" "}
        mended:
      </strong>
      <ul>
        {failures.map((failure) => (
          <li>{failure}</li>
        ))}
        {faults.map((fault) => {
          const way = wayTo(fault);
          return (
            <li>
              {way && (
                <button type="button" onClick={way.go}>
                  {way.label}
                </button>
              )}{" "}
              {faultText(fault)}
            </li>
          );
        })}
      </ul>
    </div>
  );
}

export function PendingChanges({
  model,
  edits,
  onAdopt,
}: {
  model: ModelState;
  edits: Edits;
  onAdopt?(): void;
}): JSX.Element | null {
  const changes = Object.entries(edits.set);
  return changes.length === 0 ? null : (
    <section class="changes" aria-label="Your changes">
      <span>The figures and the download also have your what-if changes:</span>
      <button type="button" disabled={!onAdopt} onClick={onAdopt}>
        Make them rules of the model
      </button>
      <Changes model={model} edits={edits} divisor={1} />
    </section>
  );
}
