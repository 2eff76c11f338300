import { parseHTML } from "linkedom";
import type { ComponentChildren, JSX } from "preact";
import { render } from "preact-render-to-string";
import type { Basis } from "../../engine/results.js";
import type { Warning } from "../../model/faults.js";
import { keysOf } from "../../model/fields.js";
import type { Results } from "../presentation.js";
import type { Provenance, Report } from "../report.js";
import { inert } from "../terminal-text.js";
import type { View } from "../view.js";
import { headline } from "../views/common.js";
import { provenanceGrids } from "../views/provenance.js";
import { runTables, runView } from "../views/run.js";
import { FlowTree } from "./flow-tree.js";
import { Methods } from "./methods.js";
import { PaperContext, paperFor } from "./paper.js";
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
        <title>{inert(view.title)}</title>

        <style dangerouslySetInnerHTML={{ __html: STYLE }} />
      </head>
      <body class="report">
        <PaperContext.Provider value={paper}>
          <header>
            <h1>{inert(view.title)}</h1>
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

export function reportHtml(report: Report, provenance: Provenance): string {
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
      {keysOf(SECTIONS).map((name) => {
        const topic = report[name];
        return (
          topic && (
            <Section title={SECTIONS[name].title}>
              <SectionBody name={name} run={run} topic={topic} />
            </Section>
          )
        );
      })}
    </>,
  );
}

/** The report of any other command. */
export function viewHtml(
  view: View,
  result: Results[keyof Results] & { warnings: Warning[] },
  provenance: Provenance,
): string {
  return page(
    view,
    "currency" in result ? result : result.before,
    provenance,
    <>
      <Warnings warnings={result.warnings} />
      {"points" in result && result.fields.length === 1 && (
        <SweepChart field={result.fields[0]} points={result.points} />
      )}
      {"limits" in result && <LimitBars limits={result.limits} />}
      <Parts parts={view.parts} />
    </>,
  );
}
