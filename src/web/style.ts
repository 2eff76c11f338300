/** What the workbench adds to the look of the report. */
export const WORKBENCH_STYLE: string = `
#board { max-width: 1500px; margin: 0 auto; padding: 12px 20px; }
header { display: flex; flex-wrap: wrap; justify-content: space-between; align-items: center; gap: 4px 24px; }
h1 { font-size: 18px; }
main h2 { margin-top: 16px; }
.toolbar { display: flex; flex-wrap: wrap; align-items: center; gap: 6px; }
.toolbar input { width: 132px; }
.toolbar > .note { margin-left: 8px; }
button, input, select, textarea { font: inherit; color: inherit; }
button, select, textarea, input[type=text], input[type=search] { padding: 3px 8px; background: #fff; border: 1px solid #8a949e; border-radius: 3px; }
button:enabled { cursor: pointer; }
button:disabled { opacity: 0.45; }
button[aria-pressed=true] { color: #fff; background: var(--blue); border-color: var(--blue); }
:focus-visible { outline: 2px solid var(--text); outline-offset: 1px; }
html { scroll-padding-top: 170px; }
.columns { display: grid; grid-template-columns: minmax(0, 1fr) 408px; gap: 24px; align-items: start; }
.pinned { position: sticky; top: 0; z-index: 1; padding: 1px 0 6px; background: #fff; border-bottom: 1px solid var(--line); }
.pinned .warnings { max-height: 12vh; margin: 4px 0; overflow-y: auto; }
.pinned .tiles { margin: 8px 0; }
.pinned .tiles > div { flex-basis: 0; }
.pinned .tiles > div:nth-child(2) { flex-grow: 1.3; }
nav { display: flex; flex-wrap: wrap; gap: 4px; }
aside { position: sticky; top: 0; max-height: 100vh; padding: 0 12px 6px 20px; overflow-y: auto; scroll-padding-top: 90px; background: #fff; border-left: 1px solid var(--line); }
.chosen { position: sticky; top: 0; z-index: 1; padding: 8px 0 1px; background: #fff; }
aside h2 { margin: 0; overflow-wrap: anywhere; }
aside small { font-size: 12px; font-weight: 400; color: var(--soft); }
aside figure { margin: 2px 0 8px; }
code { font: 11px ui-monospace, Menlo, Consolas, monospace; color: var(--soft); }
.field { display: flex; flex-wrap: wrap; gap: 0 6px; align-items: center; margin: 4px 0; }
.field label, .field p, .field textarea { flex: 0 0 100%; }
.field label, .check { font-size: 12px; }
.field .unit { float: right; color: var(--text); font-weight: 400; }
.field input { margin: 0; accent-color: var(--blue); }
.field input[type=range] { flex: 1 1 60px; width: 0; }
.field input[type=text] { max-width: 100%; text-align: right; }
.field input[type=text], .field button { padding: 1px 8px; }
.field.changed label, .node.changed .id { color: var(--blue); fill: var(--blue); text-decoration: underline; }
.fault { margin: 2px 0; color: var(--red); }
.changes, .changes form, .changes ul { display: flex; flex-wrap: wrap; align-items: center; gap: 4px 6px; }
.changes { margin: 8px 0; }
.changes ul, .cases { margin: 0; padding: 0; list-style: none; overflow-wrap: anywhere; }
.changes ul { flex-basis: 100%; }
.changes li { padding-left: 8px; font-size: 12px; background: #e3f1fa; border-radius: 3px; }
.changes li button { background: none; border: 0; }
.moved { margin: 4px 0; padding-left: 10px; }
.cases li { display: grid; grid-template-columns: minmax(0, 1fr) auto auto; gap: 6px; align-items: start; padding: 6px 0; border-top: 1px solid var(--line); }
.sweep { min-height: 270px; padding-top: 6px; border-bottom: 1px solid var(--line); }
.sweep h3 { display: flex; justify-content: space-between; align-items: center; gap: 8px; margin: 0; overflow-wrap: anywhere; }
.sweep h3 button { flex: none; padding: 0 8px; font-weight: 400; }
.sweep figure, .sweep .legend { margin: 0; }
.sweep [role=img] { display: flex; flex-wrap: wrap; align-items: end; }
.sweep svg { min-width: 280px; flex: 0 1 auto; max-width: 50%; }
.check { display: block; margin: 6px 0; }
.tree-frame { overflow-x: auto; }
.node { cursor: pointer; outline: none; }
.node:hover rect { fill: var(--wash); }
.node.selected rect { fill: #e3f1fa; stroke: var(--blue); stroke-width: 2; }
.node:focus-visible rect { stroke: var(--text); stroke-width: 3; }
.stale, .outdated main > :not(.changes, .pinned), .outdated .tiles, .outdated aside { opacity: 0.4; }
#board[aria-busy=true] .tiles { opacity: 0.4; transition: opacity 0.2s 0.3s; }
.faults { position: sticky; top: 0; z-index: 3; max-height: 30vh; overflow-y: auto; padding: 8px 20px; background: #fcebe0; border-bottom: 2px solid var(--red); overflow-wrap: anywhere; }
.faults ul { margin: 4px 0; }
@media screen and (max-width: 1000px) {
  html { --dock: min(38vh, 400px); scroll-padding-bottom: var(--dock); }
  #board { padding: 8px 12px calc(var(--dock) + 12px); }
  .columns { display: block; }
  .pinned .tiles { gap: 4px; margin: 4px 0; }
  .pinned .tiles > div { padding: 2px 8px; }
  .pinned .tiles > div:nth-child(2) { flex-grow: 1.4; }
  .pinned .tiles .value { font-size: 18px; }
  aside { position: fixed; z-index: 2; inset: auto 0 0; height: var(--dock); display: grid; grid-template: auto 1fr / minmax(0, 4fr) minmax(0, 5fr); gap: 0 16px; align-items: start; padding: 0 12px; border: 0; border-top: 2px solid var(--soft); }
  .chosen { grid-column: 1 / -1; display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 12px; padding-top: 4px; border-bottom: 1px solid var(--line); }
  .chosen h2 { padding: 0; font-size: 14px; border: 0; }
  aside figure { position: sticky; top: 32px; }
}
@media screen and (max-width: 560px) { aside { display: block; } aside figure { position: static; } }
@media print { .toolbar, nav, aside, form, button { display: none; } .columns { display: block; } }
`;
