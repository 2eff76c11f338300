import { changesSentence } from "../subject.js";
import { wrapped } from "../terminal-text.js";
import { needsAttention } from "./entities.js";
import type { Summary } from "./summary.js";

// The page has no script to measure itself, so its height is reckoned here. The sizes are those of `.first` in the
// style sheet, in CSS pixels, and the widths allow for the widest common font.
const PAGE = 1000;
const LINE = 14;
const ROW_LINE = 12;
const ROW_PADDING = 3;
const HEADING = 30;
const TITLE_LINE = 24;
/** The lines under the title, the two positions, and the entities' headings and notes. */
const FIXED = 275;
/** The characters in a line. Capitals count for more. */
const ACROSS = { title: 56, page: 116, entity: 60, entityAlone: 81, limit: 79, kind: 30 };
const CAPITAL = 1.3;

const MOST_CHANGES = 4;
const MOST_WARNINGS = 3;
/** So many entities are shown even at the cost of causes and warnings. */
const LEAST_ENTITIES = 5;

function linesOf(text: string, across: number): number {
  const capitals = text.replace(/\P{Lu}/gu, "").length / Math.max(text.length, 1);
  return wrapped(text, Math.floor(across / (1 + (CAPITAL - 1) * capitals)), true).length;
}

function textHeight(texts: readonly string[]): number {
  return texts.reduce((height, text) => height + LINE * linesOf(text, ACROSS.page) + 2, 0);
}

/** The changes that the first page lists, and how many more there are. */
export function firstChanges(changes: readonly string[]): string[] {
  const shown = changes.slice(0, MOST_CHANGES).filter((change) => change.length <= 2 * ACROSS.page);
  return shown.length < changes.length
    ? [...shown, `and ${changes.length - shown.length} more on the next page`]
    : shown;
}

function heightOf(summary: Summary, title: string): number {
  const { changes, breaches, cautions, warnings, movement, trapped, limits, entities } = summary;
  const box = (texts: readonly string[]): number => (texts.length > 0 ? 12 + textHeight(texts) : 0);
  const rows = (lines: readonly number[]): number => lines.reduce((sum, n) => sum + ROW_LINE * n + ROW_PADDING, 0);
  const limitLines = limits?.rows.map(({ cells: [name, kind] }) =>
    Math.max(linesOf(String(name), ACROSS.limit), linesOf(String(kind), ACROSS.kind)),
  );
  return (
    FIXED +
    TITLE_LINE * linesOf(title, ACROSS.title) +
    box(changes.length > 0 ? [changesSentence(firstChanges(changes))] : []) +
    box(breaches) +
    box([...cautions, ...warnings, ""]) +
    HEADING +
    textHeight(movement ? [movement.sentence, ...movement.causes] : [""]) +
    HEADING +
    textHeight([trapped]) +
    rows(limitLines ? [1, ...limitLines] : []) +
    rows(entities.map(({ id }) => linesOf(id, summary.hasAmounts ? ACROSS.entity : ACROSS.entityAlone)))
  );
}

/**
 * The summary cut to one A4 page. The entities' amounts give way first, then the entities that are on target, the
 * lesser causes, the least grave of the other entities, and last of all warnings. The breaches at the top always stay.
 */
export function fitted(whole: Summary, title: string): Summary {
  const urgent = whole.entities.filter(needsAttention).length;
  let entities = Math.min(whole.entities.length, Math.floor(PAGE / ROW_LINE));
  let causes = whole.movement?.causes.length ?? 0;
  let warnings = Math.min(whole.warnings.length, MOST_WARNINGS);
  let hasAmounts = true;
  for (;;) {
    const summary: Summary = {
      ...whole,
      warnings: whole.warnings.slice(0, warnings),
      otherWarnings: whole.otherWarnings + whole.warnings.length - warnings,
      movement: whole.movement && { ...whole.movement, causes: whole.movement.causes.slice(0, causes) },
      hasAmounts,
      entities: whole.entities.slice(0, entities),
      otherEntities: whole.entities.slice(entities),
    };
    if (heightOf(summary, title) <= PAGE) return summary;
    if (hasAmounts) hasAmounts = false;
    else if (entities > Math.max(urgent, LEAST_ENTITIES)) entities--;
    else if (causes > 1) causes--;
    else if (entities > LEAST_ENTITIES) entities--;
    else if (warnings > 1) warnings--;
    else if (entities > 0) entities--;
    else return summary;
  }
}
