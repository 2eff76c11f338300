import type { JSX } from "preact";
import type { AllocationResult } from "../../allocation/results.js";
import type { RunResult } from "../../engine/results.js";
import type { LimitsResult } from "../../whatif/results.js";
import { ownWarnings, type SectionName, type SectionResults, type WithheldSection } from "../report.js";
import type { Grid, View } from "../view.js";
import { allocationView } from "../views/allocation.js";
import { breachView } from "../views/breach.js";
import { bindingGrid, limitsGrid, restrictionLabel, restrictionsGrid } from "../views/limits.js";
import { movementView } from "../views/movement.js";
import { planView } from "../views/plan.js";
import { shortProjectionView } from "../views/projection.js";
import { bitingGrids } from "../views/run.js";
import { solvencyView } from "../views/solvency.js";
import { stepsOf, waterfallGrid } from "../views/waterfall.js";
import { Bars } from "./bars.js";
import { Breaches } from "./breach.js";
import { Losses } from "./losses.js";
import { Movement } from "./movement.js";
import { INK, usePaper } from "./paper.js";
import { Projection } from "./projection.js";
import { Parts, Table, ViewParts, Warnings } from "./tables.js";

const MOST_BARS = 12;
const MOST_LIMITS = 25;

function largestBy<T>(items: readonly T[], size: (item: T) => number): T[] {
  return items
    .filter((item) => size(item) !== 0)
    .sort((a, b) => Math.abs(size(b)) - Math.abs(size(a)))
    .slice(0, MOST_BARS)
    .sort((a, b) => size(b) - size(a));
}

function Biting({ run }: { run: RunResult }): JSX.Element {
  const { show } = usePaper();
  const root = run.nodes.find(({ id }) => id === run.group.id);
  const sheets = largestBy(run.nodes, ({ biting }) => biting.own);
  return (
    <>
      <Bars
        title="The biting scenario"
        axis="Loss that reaches the group"
        bars={sheets.map(({ id, biting }) => ({ label: id, to: biting.own }))}
        how={`The bars are the balance sheets that cost the group most in the one scenario that averages the tail, which loses ${show(root?.biting.scr ?? null)} against a smoothed SCR of ${show(root?.smoothed.scr ?? null)}.`}
      />
      <Parts parts={bitingGrids(run, 20)} />
    </>
  );
}

function Capital({
  run,
  result: { waterfall, distribution },
}: {
  run: RunResult;
  result: SectionResults["capital"];
}): JSX.Element {
  const { show } = usePaper();
  const bars = stepsOf(waterfall).map(({ label, from, to, isLevel }) => ({
    label,
    from,
    to,
    colour: isLevel ? INK.blue : to < from ? INK.sky : INK.orange,
    text: show(to - from, isLevel ? "amount" : "change"),
  }));
  return (
    <>
      <Bars
        title="From standalone capital to the group SCR"
        axis="Capital"
        bars={bars}
        how="Read down from the sum of what each balance sheet needs alone; transfer rules can lower the SCR, because they also lower the own funds that can be lost."
      />
      <Losses run={run} distribution={distribution} />
      <Biting run={run} />
    </>
  );
}

/** The costliest limits as bars. */
export function LimitBars({ result }: { result: LimitsResult }): JSX.Element | null {
  const costly = largestBy(result.restrictions, ({ lifted }) => lifted.surplus);
  return costly.length === 0 ? null : (
    <Bars
      axis="Surplus gained by lifting it"
      bars={costly.map((one) => ({
        label: restrictionLabel(one, result) + (one.isEstimate ? " ~" : ""),
        to: one.lifted.surplus,
      }))}
      how="A bar is the change in the group's surplus if that restriction alone were lifted; a negative one is a loss that it spares the group."
    />
  );
}

function Limits({ result }: { result: LimitsResult }): JSX.Element {
  return (
    <>
      <Table grid={restrictionsGrid(result)} />
      <LimitBars result={result} />
      {result.restrictions.length > 0 ? (
        <Parts parts={[limitsGrid(result, MOST_LIMITS), bindingGrid(result, MOST_LIMITS)]} />
      ) : (
        <p>No rule of the model holds capital back.</p>
      )}
    </>
  );
}

function Factors({ result }: { result: AllocationResult }): JSX.Element {
  const terms = largestBy(result.parts, ({ allocations }) => allocations.euler ?? 0);
  return (
    <>
      <Bars
        axis="Euler share of the SCR"
        bars={terms.map(({ id, allocations }) => ({ label: id, to: allocations.euler ?? 0 }))}
        how="A bar is the mean loss in the group's tail from that factor moving alone; the residual is what factors do only together."
      />
      <ViewParts view={allocationView(result)} />
    </>
  );
}

/** How a section is shown in the report, the workbench and the workbook. */
export interface ReportSection<Outcome> {
  title: string;
  /** Its tab in the workbench, and the name of its first sheet. */
  tab: string;
  Body(props: { run: RunResult; result: Outcome }): JSX.Element;
  /** In the workbook: a view, which also adds to the summary, or else tables by the names of their sheets. */
  view?(result: Outcome): View;
  grids?(result: Outcome): Record<string, Grid>;
}

/** A section that is a command's view and no more. */
function asView<Outcome>(title: string, tab: string, view: (result: Outcome) => View): ReportSection<Outcome> {
  return { title, tab, view, Body: ({ result }) => <ViewParts view={view(result)} /> };
}

export const SECTIONS: { [Name in SectionName]: ReportSection<SectionResults[Name]> } = {
  movement: {
    title: "Why the figures moved",
    tab: "Movement",
    Body: Movement,
    view: (result) => movementView(result, Infinity),
  },
  capital: {
    title: "Where the SCR comes from",
    tab: "Capital",
    Body: Capital,
    grids: ({ waterfall }) => ({ Waterfall: waterfallGrid(waterfall) }),
  },
  limits: {
    title: "What the limits cost",
    tab: "Limits",
    Body: Limits,
    grids: (result) => ({
      Restrictions: restrictionsGrid(result),
      Limits: limitsGrid(result, Infinity),
      "How limits bind": bindingGrid(result, Infinity),
    }),
  },
  solvency: asView("Solvency statement", "Solvency", solvencyView),
  breach: { title: "Breaches", tab: "Breaches", Body: Breaches, view: breachView },
  factors: { title: "Risk factors", tab: "Risk factors", Body: Factors, view: allocationView },
  plan: asView("Capital plan", "Plan", planView),
  projection: { title: "The years ahead", tab: "Projection", Body: Projection, view: shortProjectionView },
};

/** A section's warnings and body, or why it is withheld. */
export function SectionBody<K extends SectionName>({
  name,
  run,
  result,
}: {
  name: K;
  run: RunResult;
  result: SectionResults[K] | WithheldSection;
}): JSX.Element {
  const { Body } = SECTIONS[name];
  return "withheld" in result ? (
    <p class="note">Not shown: {result.withheld}</p>
  ) : (
    <>
      <Warnings warnings={ownWarnings(run, result)} />
      <Body run={run} result={result} />
    </>
  );
}
