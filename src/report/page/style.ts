import { changesSentence } from "../subject.js";
import { inert, shortened } from "../terminal-text.js";

/** The look of the report, which the workbench shares. */
export const STYLE: string = `
@page { size: A4; margin: 15mm 14mm; @bottom-right { content: counter(page); font: 8pt sans-serif; color: #55626f; } }
:root { --text: #1c2733; --soft: #55626f; --line: #d5dce3; --wash: #f4f7fa; --blue: #0072b2; --red: #b34700; }
* { box-sizing: border-box; }
body { margin: 0; color: var(--text); background: #fff; print-color-adjust: exact;
  font: 13px/1.45 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; font-variant-numeric: tabular-nums; }
body.report { max-width: 760px; margin: 0 auto; padding: 28px 16px; }
h1 { font-size: 21px; margin: 0; overflow-wrap: anywhere; }
h2 { font-size: 16px; margin: 28px 0 8px; padding-bottom: 3px; border-bottom: 2px solid var(--text); }
h3 { font-size: 13px; margin: 0 0 4px; }
h2, h3, .legend { break-after: avoid; }
p { margin: 8px 0; overflow-wrap: anywhere; }
.note, figcaption, .legend { color: var(--soft); font-size: 12px; margin: 4px 0; }
.legend { display: flex; flex-wrap: wrap; gap: 0 14px; }
figure { margin: 14px 0 18px; break-inside: avoid; }
svg { display: block; }
svg.plot, .report svg.tree { max-width: 100%; height: auto; }
svg.panel { display: inline-block; }
svg text { white-space: pre; }
.tiles { display: flex; gap: 8px; margin: 14px 0; break-inside: avoid; }
.tiles > div { flex: 1 1 auto; min-width: 20%; max-width: 40%; padding: 7px 12px; background: var(--wash); border-top: 2px solid var(--blue); }
.tiles dt, .tiles dd { margin: 0; color: var(--soft); font-size: 12px; }
.tiles .value { color: var(--text); font-size: 23px; font-weight: 600; line-height: 1.25; }
.tiles .change { color: var(--text); }
.warnings { margin: 10px 0; padding: 5px 10px 5px 26px; font-size: 12px; background: #fdf6e7; border-left: 3px solid #e69f00; overflow-wrap: anywhere; }
.table { margin: 14px 0; overflow-x: auto; }
.table.short, tr { break-inside: avoid; }
table { border-collapse: collapse; min-width: 60%; font-size: 12px; }
th, td { padding: 2px 0.4em 2px 0.9em; border-bottom: 1px solid #e9eef2; }
th:first-child, td:first-child { padding-left: 0.4em; }
th { font-weight: 600; vertical-align: bottom; border-color: var(--soft); }
th.over { color: var(--soft); text-align: center; border-color: var(--line); border-left: 8px solid #fff; }
th.bare { border: 0; }
.text { text-align: left; }
.number { text-align: right; }
td.number { white-space: nowrap; }
td:first-child.words { min-width: 9em; }
td:first-child.words, .audit td { overflow-wrap: anywhere; }
.audit td:nth-child(3) { font: 10.5px ui-monospace, Menlo, Consolas, monospace; white-space: nowrap; }
.strong { font-weight: 600; background: var(--wash); }
.node rect { fill: #fff; stroke: #8a949e; }
.node.binds rect { stroke: #d55e00; }
.node.others rect { stroke-dasharray: 3 2; }
.node .id { font-size: 11px; font-weight: 600; fill: var(--text); }
.node.wide .id { font-size: 10px; }
.node .flow, .node .tag { font-size: 10px; fill: var(--soft); }
@media print { body.report { max-width: none; padding: 0; } .table { overflow: visible; } table { font-size: 11px; } .report svg.tree { max-height: 225mm; } }
`;

/** What only a report has. `summary/fit.ts` reckons with the sizes of `.first`. */
export const REPORT_STYLE: string = `
.report td:first-child.words { min-width: 14em; }
.report .ids td:first-child.words { min-width: 6em; }
.ids td { padding-block: 0; }
.box { margin: 6px 0; padding: 2px 8px; border-left: 4px solid; }
.what-if { border-color: #6a3d9a; background: #f1eaf8; }
.breach { border-color: #b3261e; background: #fdeceb; font-weight: 600; }
.doubt { border-color: #e69f00; background: #fdf6e7; }
.positions { display: grid; grid-template-columns: 1fr 1fr; gap: 10px; margin-top: 8px; }
.position { padding: 6px 10px; background: var(--wash); border-top: 2px solid var(--blue); }
.position .figures { display: flex; justify-content: space-between; align-items: center; gap: 8px; }
.position .ratio b { display: block; font-size: 26px; line-height: 30px; }
.position dl { display: grid; grid-template-columns: auto auto; gap: 0 10px; margin: 0; }
.position dd { margin: 0; text-align: right; font-weight: 600; }
.first { break-after: page; }
.first p { margin: 2px 0; }
.first .box { margin: 6px 0; }
.first .table { margin: 2px 0; }
.first table { width: 100%; }
.first .entities td:first-child { width: 100%; }
.first .entities td:last-child { white-space: nowrap; }
.first .costliest td:first-child { width: 61%; }
.first .costliest :is(th, td):last-child { white-space: nowrap; }
.first .strong td:not(:last-child) { font-weight: 400; }
.first .strong td:last-child { color: #b3261e; }
nav a { color: inherit; }
.terms { columns: 2; column-gap: 20px; margin: 10px 0; font-size: 11px; color: var(--soft); }
.terms div { break-inside: avoid; margin-bottom: 2px; }
.terms dt, .terms dd { display: inline; margin: 0; }
.terms dt { font-weight: 600; color: var(--text); }
.watermark { display: none; }
@media print {
  .report table { font-size: 10px; }
  .report th, .report td { padding-left: 0.6em; padding-right: 0.2em; }
  .first { font-size: 10.5px; line-height: 14px; }
  .first h1 { font-size: 18px; line-height: 24px; }
  .first h2 { font-size: 12.5px; line-height: 16px; margin: 8px 0 3px; padding-bottom: 1px; border-width: 1px; }
  .first h3 { font-size: 12px; margin: 0 0 2px; }
  .first .note { font-size: 9.5px; line-height: 12px; }
  .report .first table { font-size: 9.5px; line-height: 12px; }
  .first th, .first td { padding-block: 1px; }
  .watermark { display: block; position: fixed; top: 42%; width: 100%; text-align: center; font-size: 120px;
    font-weight: 700; color: #6a3d9a; opacity: 0.06; transform: rotate(-30deg); }
}
`;

/** What two lines of a page's margin hold. */
const MARGIN_TEXT = 230;

/** Users' text as a CSS string, in which nothing but letters and digits is left as it is. */
function cssString(text: string): string {
  const safe = shortened(inert(text), MARGIN_TEXT);
  return `"${safe.replace(/[^a-z\d ]/giu, (character) => `\\${character.codePointAt(0)?.toString(16)} `)}"`;
}

/** The title at the foot of every printed page, and a what-if's changes at its head. */
export function marginStyle(title: string, isWhatIf: boolean, changes: readonly string[]): string {
  const mark = `What-if. ${changes.length > 0 ? changesSentence(changes) : "These are not the official figures."}`;
  const head = `@top-left { content: ${cssString(mark)}; font: bold 7.5pt sans-serif; color: #6a3d9a; }`;
  return `@page { @bottom-left { content: ${cssString(title)}; font: 7.5pt sans-serif; color: #55626f; } ${isWhatIf ? head : ""} }\n`;
}
