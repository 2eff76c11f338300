import type { JSX } from "preact";
import { type Names, withNames } from "../names.js";
import { type Provenance, type RunReport, SECTION_NAMES, type SectionName } from "../report.js";
import { allWarnings } from "../summary/alerts.js";
import { standingsGrid } from "../summary/entities.js";
import type { Summary } from "../summary/summary.js";
import { grid } from "../view.js";
import { headline, settingsLine } from "../views/common.js";
import { provenanceGrids } from "../views/provenance.js";
import { methodTables, shockTables } from "../views/run.js";
import { FlowTree } from "./flow-tree.js";
import { Methods } from "./methods.js";
import { SECTIONS, SectionBody } from "./sections.js";
import { Parts, Table, Tiles, Warnings } from "./tables.js";

/** A numbered section of a report. */
export interface Chapter {
  key: string;
  title: string;
  body: JSX.Element;
}

/** These come first, and these after the group's tree. Any other section stands between them. */
const LEADING: readonly SectionName[] = ["movement", "solvency"];
const TECHNICAL: readonly SectionName[] = ["capital", "factors"];

/** The settings and inputs, with which every report ends. */
export function auditChapter(provenance: Provenance): Chapter {
  return {
    key: "audit",
    title: "To repeat this result",
    body: (
      <div class="audit">
        <Parts parts={provenanceGrids(provenance)} />
      </div>
    ),
  };
}

/** The id of each node that is shown by name, or nothing if none is. */
export function idChapters(names: Names): Chapter[] {
  const columns = ["Id", "Name"].map((heading) => [heading, "text"] as const);
  const body = (
    <div class="ids">
      <Table grid={grid(undefined, columns, [...names])} />
    </div>
  );
  return names.size > 0 ? [{ key: "ids", title: "The names behind the model's ids", body }] : [];
}

/** What follows the first page of a run's report: decisions first, and method and sampling last. */
export function chaptersOf(plain: RunReport, names: Names, { entities, otherEntities }: Summary): Chapter[] {
  const report = withNames(plain, names);
  const { run } = report;
  const chapterIf = (isIn: boolean, key: string, title: string, body: JSX.Element): Chapter[] =>
    isIn ? [{ key, title, body }] : [];
  const sections = (wanted: readonly SectionName[]): Chapter[] =>
    wanted.flatMap((name) => {
      const result = report[name];
      return result
        ? { key: name, title: SECTIONS[name].title, body: <SectionBody name={name} run={run} result={result} /> }
        : [];
    });
  const [warnings, shocks] = [allWarnings(report), shockTables(run)];
  return [
    ...chapterIf(warnings.length > 0, "warnings", "Warnings", <Warnings warnings={warnings} />),
    ...chapterIf(
      otherEntities.length > 0,
      "entities",
      "Every legal entity",
      <Table grid={standingsGrid([...entities, ...otherEntities])} />,
    ),
    ...sections(LEADING),
    ...sections(SECTION_NAMES.filter((name) => !LEADING.includes(name) && !TECHNICAL.includes(name))),
    ...chapterIf(shocks.length > 0, "shocks", "Stresses and instruments", <Parts parts={shocks} />),
    { key: "tree", title: "How capital flows up the group", body: <FlowTree run={plain.run} /> },
    ...sections(TECHNICAL),
    {
      key: "methods",
      title: "Method and sampling: the SCR attributed by three methods",
      body: (
        <>
          <p>{settingsLine(run)}.</p>
          <Tiles figures={headline(run.group)} />
          <Methods run={run} />
          <Parts parts={methodTables(run)} />
        </>
      ),
    },
  ];
}

/** The list of contents, with a link to each section. */
export function Contents({ chapters }: { chapters: readonly Chapter[] }): JSX.Element {
  return (
    <nav>
      <h2>Contents</h2>
      <ol>
        {chapters.map(({ key, title }) => (
          <li>
            <a href={`#${key}`}>{title}</a>
          </li>
        ))}
      </ol>
    </nav>
  );
}

/** The sections, under their numbers if a list of contents refers to them. */
export function Chapters({ chapters, numbered }: { chapters: readonly Chapter[]; numbered?: boolean }): JSX.Element {
  return (
    <>
      {chapters.map(({ key, title, body }, k) => (
        <section id={key}>
          <h2>{numbered ? `${k + 1}. ${title}` : title}</h2>
          {body}
        </section>
      ))}
    </>
  );
}
