import type { JSX } from "preact";
import type { MovementResult } from "../../movement/results.js";
import { changeIn, matters, STEP_WORDS, type WalkView, walkViews } from "../views/causes.js";
import { endLabels, movementNotes, walkParts } from "../views/movement.js";
import { type Bar, Bars } from "./bars.js";
import { INK, usePaper } from "./paper.js";
import { Parts } from "./tables.js";

/** A view's ratio from the old model to the new one, step by step. Without ratios, it shows the surplus. */
export function WalkChart({ result, view }: { result: MovementResult; view: WalkView }): JSX.Element {
  const { show } = usePaper();
  const steps = result.steps.filter((step) => matters(changeIn(step, view), view));
  const { before, after } = view.ends;
  const hasRatios = [before, after, ...steps.map((step) => changeIn(step, view))].every(({ ratio }) => ratio !== null);
  const figure = hasRatios ? "ratio" : "surplus";
  const [first, last] = endLabels(result);
  let level = before[figure] as number;
  const bars = steps.map((step): Bar => {
    const change = changeIn(step, view)[figure] as number;
    level += change;
    return {
      label: STEP_WORDS[step.id].label + (step.withinNoise ? " ~" : ""),
      from: level - change,
      to: level,
      colour: change < 0 ? INK.orange : INK.sky,
      text: show(change, hasRatios ? "points" : "change"),
    };
  });
  return (
    <Bars
      axis={`The ${view.name} ${figure}`}
      format={hasRatios ? "percent" : "amount"}
      bars={[
        { label: first, to: before[figure] as number, colour: INK.blue },
        ...bars,
        { label: last, to: after[figure] as number, colour: INK.blue },
      ]}
      how="Read down: each bar starts where the one above it ended."
    />
  );
}

/** The comparison with its waterfalls, each between the causes in words and the table. */
export function Movement({ result }: { result: MovementResult }): JSX.Element {
  return (
    <>
      {walkViews(result).map((view) => {
        const parts = walkParts(result, view);
        return (
          <>
            <Parts parts={parts.slice(0, -1)} />
            <WalkChart result={result} view={view} />
            <Parts parts={parts.slice(-1)} />
          </>
        );
      })}
      <Parts parts={movementNotes(result)} />
    </>
  );
}
