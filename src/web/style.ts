/** What the workbench adds to the look of the report. */
export const WORKBENCH_STYLE: string = `
#board { max-width: 1500px; margin: 0 auto; padding: 12px 20px; }
header { display: flex; flex-wrap: wrap; justify-content: space-between; align-items: center; gap: 4px 24px; }
h1 { font-size: 18px; }
main h2 { margin-top: 16px; }
.toolbar { display: flex; flex-wrap: wrap; align-items: center; gap: 6px; }
.toolbar > .note { margin-left: 8px; }
button, input, select { font: inherit; color: inherit; }
button, select, input[type=text], input[type=search] { padding: 3px 8px; background: #fff; border: 1px solid #8a949e; border-radius: 3px; }
button:enabled { cursor: pointer; }
button:disabled { opacity: 0.45; }
button[aria-pressed=true] { color: #fff; background: var(--blue); border-color: var(--blue); }
:focus-visible { outline: 2px solid var(--text); outline-offset: 1px; }
html { scroll-padding-top: 170px; }
.columns { display: grid; grid-template-columns: minmax(0, 1fr) 408px; gap: 24px; align-items: start; }
.pinned { position: sticky; top: 0; z-index: 1; padding: 1px 0 6px; background: #fff; border-bottom: 1px solid var(--line); }
.pinned .tiles { margin: 8px 0; }
.pinned .tiles > div { flex-basis: 0; }
.pinned .tiles > div:nth-child(2) { flex-grow: 1.3; }
nav { display: flex; flex-wrap: wrap; gap: 4px; }
aside { position: sticky; top: 8px; max-height: calc(100vh - 16px); margin-top: 9px; padding: 0 12px 6px 20px; overflow-y: auto; border-left: 1px solid var(--line); }
aside h2 { margin-top: 0; overflow-wrap: anywhere; }
aside small { font-size: 12px; font-weight: 400; color: var(--soft); }
aside figure { margin: 8px 0; }
.field { display: grid; grid-template-columns: 94px minmax(0, 1fr) 72px auto; gap: 0 6px; align-items: center; margin: 4px 0; }
.field input { width: 100%; margin: 0; accent-color: var(--blue); }
.field input[type=text] { text-align: right; }
.field input.wide { grid-column: 2 / 5; text-align: left; }
.field.changed label, .node.changed .id { color: var(--blue); fill: var(--blue); font-weight: 700; text-decoration: underline; }
.fault { grid-column: 1 / 5; margin: 2px 0; color: var(--red); }
.check { display: block; margin: 6px 0; }
.tree-frame { overflow-x: auto; }
.node { cursor: pointer; outline: none; }
.node:hover rect { fill: var(--wash); }
.node.selected rect { fill: #e3f1fa; stroke: var(--blue); stroke-width: 2; }
.node:focus-visible rect { stroke: var(--text); stroke-width: 3; }
.stale, .outdated .columns { opacity: 0.4; }
#board[aria-busy=true] .tiles { opacity: 0.4; transition: opacity 0.2s 0.3s; }
.faults { padding: 8px 20px; background: #fcebe0; border-bottom: 2px solid var(--red); overflow-wrap: anywhere; }
.faults ul { margin: 4px 0; }
@media (max-width: 1000px) { .columns { grid-template-columns: minmax(0, 1fr); } aside, .pinned { position: static; max-height: none; } aside { max-width: 420px; } }
@media print { .toolbar, nav, aside { display: none; } .columns { display: block; } }
`;
