import { parseHTML } from "linkedom";
import type { ComponentChildren, JSX } from "preact";
import { render } from "preact-render-to-string";
import type { Basis, Result } from "../../engine/results.js";
import type { ProjectionResult } from "../../projection/results.js";
import type { WhatifResult } from "../../whatif/results.js";
import type { Provenance, RunReport } from "../report.js";
import { SECTION_NAMES } from "../report.js";
import type { View } from "../view.js";
import { headline } from "../views/common.js";
import { provenanceGrids } from "../views/provenance.js";
import { runTables, runView } from "../views/run.js";
import { FlowTree } from "./flow-tree.js";
import "./inert-elements.js";
import { Methods } from "./methods.js";
import { PaperContext, paperFor } from "./paper.js";
import { Projection } from "./projection.js";
import { LimitBars, SECTIONS, SectionBody } from "./sections.js";
import { STYLE } from "./style.js";
import { SweepChart } from "./sweep.js";
import { Parts, Tiles, Warnings } from "./tables.js";

function Section({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <section>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

/** One file that needs no script and no network, and whose policy allows neither. */
function page(view: View, basis: Pick<Basis, "currency" | "unit">, provenance: Provenance, body: JSX.Element): string {
  const paper = paperFor(parseHTML("<html></html>").document, view.magnitude, basis);
  return `<!doctype html>\n${render(
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta
          http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src 'unsafe-inline'; img-src data:"
        />
        <link rel="icon" href="data:," />
        <title>{view.title}</title>

        <style dangerouslySetInnerHTML={{ __html: STYLE }} />
      </head>
      <body class="report">
        <PaperContext.Provider value={paper}>
          <header>
            <h1>{view.title}</h1>
            <p class="note">
              {view.subtitle}. {paper.style.note}
            </p>
          </header>
          <main>
            {body}
            <Section title="To repeat this result">
              <div class="audit">
                <Parts parts={provenanceGrids(provenance)} />
              </div>
            </Section>
          </main>
        </PaperContext.Provider>
      </body>
    </html>,
  )}\n`;
}

/** The report of a run. */
export function reportHtml(report: RunReport, provenance: Provenance): string {
  const { run } = report;
  return page(
    runView(run),
    run,
    provenance,
    <>
      <Tiles figures={headline(run.group)} />
      <Warnings warnings={run.warnings} />
      <Section title="How capital flows up the group">
        <FlowTree run={run} />
      </Section>
      <Section title="The SCR attributed by three methods">
        <Methods run={run} />
        <Parts parts={runTables(run)} />
      </Section>
      {SECTION_NAMES.map((name) => {
        const result = report[name];
        return (
          result && (
            <Section title={SECTIONS[name].title}>
              <SectionBody name={name} run={run} result={result} />
            </Section>
          )
        );
      })}
    </>,
  );
}

/** The report of any other command. */
export function viewHtml(view: View, result: Result, provenance: Provenance): string {
  // Only a comparison keeps its currency in the run before the change.
  const known = result as WhatifResult;
  return page(
    view,
    "currency" in known ? known : known.before,
    provenance,
    <>
      <Warnings warnings={result.warnings} />
      {"points" in known && known.fields.length === 1 && <SweepChart field={known.fields[0]} points={known.points} />}
      {"limits" in known && <LimitBars result={known} />}
      {"levelDividend" in result ? <Projection result={result as ProjectionResult} /> : <Parts parts={view.parts} />}
    </>,
  );
}
