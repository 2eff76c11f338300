import type { JSX } from "preact";
import { counted } from "../../model/faults.js";
import { changesSentence, WHAT_IF } from "../subject.js";
import { type EntityStanding, needsAttention, standingsGrid } from "../summary/entities.js";
import { firstChanges } from "../summary/fit.js";
import type { GroupPosition, Summary } from "../summary/summary.js";
import { usePaper } from "./paper.js";
import { Table } from "./tables.js";

/** The numbers of the sections to which the first page sends its reader. */
export interface Pointers {
  entities: number;
  warnings: number;
}

/** The box that marks a what-if and lists its changes, or nothing if there are none. */
export function ChangesBox({ changes }: { changes: readonly string[] }): JSX.Element | null {
  return changes.length === 0 ? null : (
    <p class="box what-if">
      <b>{WHAT_IF}.</b> {changesSentence(changes)}
    </p>
  );
}

function Alerts({ summary, section }: { summary: Summary; section: number }): JSX.Element {
  const { breaches, cautions, warnings, otherWarnings } = summary;
  const count = counted(otherWarnings, warnings.length > 0 ? "further warning" : "warning");
  const more = otherWarnings > 0 ? `${count}: see section ${section}.` : `See section ${section}.`;
  const isPointed = otherWarnings + warnings.length > 0;
  const doubts = [...cautions, ...warnings.map((text) => `Warning: ${text}`), ...(isPointed ? [more] : [])];
  return (
    <>
      {[breaches, doubts].map(
        (texts) =>
          texts.length > 0 && (
            <div class={texts === breaches ? "box breach" : "box doubt"}>
              {texts.map((text) => (
                <p>{text}</p>
              ))}
            </div>
          ),
      )}
    </>
  );
}

function PositionCard({ position: { title, funds, figures, meaning } }: { position: GroupPosition }): JSX.Element {
  const { show } = usePaper();
  return (
    <div class="position">
      <h3>{title}</h3>
      {figures && (
        <div class="figures">
          <p class="ratio">
            <b>{show(figures.ratio, "percent")}</b> own funds over SCR
          </p>
          <dl>
            <dt>{funds}</dt>
            <dd>{show(figures.ownFunds)}</dd>
            <dt>SCR</dt>
            <dd>{show(figures.scr)}</dd>
            <dt>Surplus</dt>
            <dd>{show(figures.surplus)}</dd>
          </dl>
        </div>
      )}
      <p class="note">{meaning}</p>
    </div>
  );
}

function othersText(others: readonly EntityStanding[], section: number): string {
  const breaches = others.filter(({ solo }) => solo?.breach).length;
  const short = others.filter(needsAttention).length - breaches;
  const state =
    breaches + short === 0 ? "none in breach or below target" : `${breaches} in breach and ${short} below target`;
  return `Section ${section} lists ${counted(others.length, "more entity", "more entities")}: ${state}.`;
}

/** The one page that a finance director needs, from a summary that has been cut to fit. */
export function FirstPage({ summary, pointers }: { summary: Summary; pointers: Pointers }): JSX.Element {
  const { changes, positions, movement, trapped, limits, entities, otherEntities } = summary;
  return (
    <>
      <ChangesBox changes={firstChanges(changes)} />
      <Alerts summary={summary} section={pointers.warnings} />
      <div class="positions">
        {positions.map((position) => (
          <PositionCard position={position} />
        ))}
      </div>
      <h2>{movement?.title ?? "Movement since the last quarter"}</h2>
      <p>{movement?.sentence ?? "Not shown, since no earlier model was given with --previous."}</p>
      {movement?.causes.map((cause, k) => (
        <p>{`${k + 1}. ${cause}`}</p>
      ))}
      <h2>Trapped capital</h2>
      <p>{trapped}</p>
      {limits && (
        <div class="costliest">
          <Table grid={limits} />
        </div>
      )}
      <h2>Legal entities</h2>
      {entities.length > 0 && (
        <div class="entities">
          <Table grid={standingsGrid(entities, summary.hasAmounts)} />
        </div>
      )}
      {otherEntities.length > 0 && (
        <p>
          <b>{othersText(otherEntities, pointers.entities)}</b>
        </p>
      )}
      {entities.length + otherEntities.length === 0 && (
        <p>None can be shown. A model names them under solvency.entities, or gives them targets under plan.</p>
      )}
    </>
  );
}
