import { parseHTML } from "linkedom";
import type { JSX } from "preact";
import { render } from "preact-render-to-string";
import type { Result } from "../../engine/results.js";
import type { MovementResult } from "../../movement/results.js";
import type { ProjectionResult } from "../../projection/results.js";
import type { WhatifResult } from "../../whatif/results.js";
import { namesOf, withNames } from "../names.js";
import type { Provenance, RunReport } from "../report.js";
import { changesNamed, type Subject, WHAT_IF, whatIfTitle } from "../subject.js";
import { firstChanges, fitted } from "../summary/fit.js";
import { summaryOf } from "../summary/summary.js";
import type { View } from "../view.js";
import { titleOf } from "../views/common.js";
import { runMagnitude } from "../views/run.js";
import { auditChapter, Chapters, Contents, chaptersOf, idChapters } from "./chapters.js";
import { ChangesBox, FirstPage } from "./first-page.js";
import "./inert-elements.js";
import { Movement } from "./movement.js";
import { type Paper, PaperContext, paperFor } from "./paper.js";
import { Projection } from "./projection.js";
import { LimitBars } from "./sections.js";
import { marginStyle, REPORT_STYLE, STYLE } from "./style.js";
import { SweepChart } from "./sweep.js";
import { Parts, Warnings } from "./tables.js";
import { Terms } from "./terms.js";

const newDocument = (): Document => parseHTML("<html></html>").document;

/** The markup of a report's body, which is drawn first so that the terms before it can be those that it uses. */
function drawn(paper: Paper, body: JSX.Element): string {
  return render(<PaperContext.Provider value={paper}>{body}</PaperContext.Provider>);
}

/** One file that needs no script and no network, and whose policy allows neither. */
function page(title: string, { changes }: Subject, paper: Paper, front: JSX.Element, main: string): string {
  const isWhatIf = title === whatIfTitle(title);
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
        <title>{title}</title>
        <style dangerouslySetInnerHTML={{ __html: STYLE + REPORT_STYLE + marginStyle(title, isWhatIf, changes) }} />
      </head>
      <body class="report">
        <PaperContext.Provider value={paper}>{front}</PaperContext.Provider>
        <main dangerouslySetInnerHTML={{ __html: main }} />
        {isWhatIf && (
          <div class="watermark" aria-hidden="true">
            {WHAT_IF}
          </div>
        )}
      </body>
    </html>,
  )}\n`;
}

/** The report of a run: one page that stands alone, then the contents and the terms, and then every section. */
export function reportHtml(report: RunReport, provenance: Provenance, subject: Subject): string {
  const { date } = subject;
  const names = namesOf(subject.nodes);
  const changes = changesNamed(subject.changes, names);
  const root = names.get(report.run.group.id);
  const official = titleOf({ ...report.run, name: report.run.name ?? root ?? null }, "capital report");
  const title = changes.length > 0 ? whatIfTitle(official) : official;
  const paper = paperFor(newDocument(), runMagnitude(report.run), report.run);
  const summary = fitted(summaryOf(withNames(report, names), changes, paper.style), title);
  const chapters = [...chaptersOf(report, names, summary), ...idChapters(names), auditChapter(provenance)];
  const numberOf = (key: string): number => chapters.findIndex((one) => one.key === key) + 1;
  const main = drawn(paper, <Chapters chapters={chapters} numbered />);
  const front = (
    <>
      <div class="first">
        <header>
          <h1>{title}</h1>
          <p>
            <b>{date ? `Valued at ${date}.` : "The model gives no valuation date."}</b> {paper.style.note}
          </p>
          <p class="note">
            Own funds are the capital that can absorb a loss. The solvency capital requirement (SCR) is what a very bad
            year would cost, and the surplus is what is left. The minimum capital requirement (MCR) is the least that an
            insurer may hold.
          </p>
        </header>
        <FirstPage summary={summary} pointers={{ entities: numberOf("entities"), warnings: numberOf("warnings") }} />
      </div>
      {firstChanges(changes).at(-1) !== changes.at(-1) && <ChangesBox changes={changes} />}
      <Contents chapters={chapters} />
      <h2>Terms</h2>
      <Terms usedIn={main} />
    </>
  );
  return page(title, subject, paper, front, main);
}

/** The report of any other command. `viewOf` lays out its result. */
export function viewHtml<Outcome extends Result>(
  viewOf: (result: Outcome) => View,
  plain: Outcome,
  provenance: Provenance,
  subject: Subject,
): string {
  const names = namesOf(subject.nodes);
  const named = withNames(plain, names);
  const [view, result]: [View, Result] = [viewOf(named), named];
  // Only a comparison keeps its currency in the run before the change.
  const known = result as WhatifResult;
  const paper = paperFor(newDocument(), view.magnitude, "currency" in known ? known : known.before);
  const title = subject.changes.length > 0 ? whatIfTitle(view.title) : view.title;
  const main = drawn(
    paper,
    <>
      {"points" in known && known.fields.length === 1 && <SweepChart field={known.fields[0]} points={known.points} />}
      {"restrictions" in known && <LimitBars result={known} />}
      {"steps" in result && "disposals" in result ? (
        <Movement result={result as MovementResult} />
      ) : "levelDividend" in result ? (
        <Projection result={result as ProjectionResult} />
      ) : (
        <Parts parts={view.parts} />
      )}
      <Chapters chapters={[...idChapters(names), auditChapter(provenance)]} />
    </>,
  );
  const front = (
    <header>
      <h1>{title}</h1>
      <p class="note">
        {view.subtitle}. {paper.style.note}
      </p>
      <ChangesBox changes={changesNamed(subject.changes, names)} />
      <Warnings warnings={result.warnings} />
      <Terms usedIn={`${view.subtitle} ${main}`} />
    </header>
  );
  return page(title, subject, paper, front, main);
}
