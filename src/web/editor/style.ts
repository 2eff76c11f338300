/** What the editor adds to the look of the workbench. */
export const EDITOR_STYLE: string = `
#editor { max-width: 1500px; margin: 0 auto; padding: 12px 20px; }
#editor h1:focus { outline: none; }
.draft-bar p { min-height: 29px; margin: 0; padding: 4px 20px; background: #f1eaf8; }
.draft-bar .doubt { background: #fdf6e7; }
.draft-bar button, .faults button { padding: 0 8px; }
button.leading { font-weight: 600; color: var(--blue); border-color: var(--blue); }
.toolbar > .saved-as { order: 1; flex-basis: 100%; width: 0; margin: 0; text-align: right; }
.standing { height: 104px; margin: 6px 0; overflow-y: auto; }
.standing > .stale, .standing > [aria-busy] { display: grid; grid-template: auto minmax(0, 1fr) / minmax(0, 1fr); height: 100%; }
.standing > :has(> .warnings) { grid-template-columns: minmax(0, 3fr) minmax(0, 2fr); column-gap: 12px; }
.standing.checking { opacity: 0.4; }
.standing .tiles { margin: 0; }
.standing .tiles > div { padding: 4px 10px; }
.standing .warnings { grid-area: 1 / 2 / 3; margin: 0; overflow-y: auto; }
.standing .faults { position: static; height: 100%; max-height: none; }
#editor .entry ~ button, #editor details button { padding: 0 8px; font-size: 12px; }
.standing .faults li { margin: 2px 0; }
#editor nav { flex-wrap: nowrap; align-items: start; padding-bottom: 6px; border-bottom: 1px solid var(--line); }
.said { margin: 0 0 0 8px; padding: 3px 8px; background: #e3f1fa; }
.said:empty { padding: 0; }
.editor-columns { display: grid; grid-template-columns: minmax(0, 1fr) 408px; gap: 20px; height: max(420px, 100vh - 236px); }
.editor-columns > div { display: flex; flex-direction: column; min-height: 0; }
.node-tools { margin-top: 8px; }
.node-tools input { width: 140px; }
.node-tools button { max-width: 260px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.node-tools .fault { flex-basis: 100%; }
.node-rows { overflow: auto; scroll-padding-top: 30px; }
.nodes { width: 100%; }
.nodes thead th { position: sticky; top: 0; background: #fff; box-shadow: 0 1px var(--soft); }
.nodes tbody :is(th, td) { padding-block: 1px; vertical-align: middle; border-color: #e9eef2; overflow-wrap: anywhere; }
.nodes tbody td { overflow-wrap: break-word; }
.nodes tbody td:last-child { white-space: nowrap; }
.nodes tbody th div { display: flex; align-items: center; }
.nodes tbody th button { flex: 1; min-width: 8em; padding: 2px 4px; text-align: left; font-weight: 600; background: none; border: 0; }
.nodes tbody th .note { font-weight: 400; }
.nodes .selected { background: #e3f1fa; }
.nodes .at-fault { background: #fcebe0; }
.bare { white-space: nowrap; }
.bare input[type=text] { width: 15ch; padding: 0 6px; border-color: var(--line); }
.bare p { max-width: 30ch; white-space: normal; }
.node-form { padding: 0 6px 12px 20px; overflow-y: auto; scroll-padding: 50px 0 30px; border-left: 1px solid var(--line); }
.node-form h2 { position: sticky; top: 0; display: flex; justify-content: space-between; align-items: center; gap: 8px; margin: 0; padding: 6px 0 4px; background: #fff; overflow-wrap: anywhere; }
.node-form h2 button { flex: none; font-size: 13px; font-weight: 400; }
#editor fieldset { min-width: 0; margin: 10px 0 0; padding: 0; border: 0; }
#editor legend { width: 100%; padding: 0; font-weight: 600; border-bottom: 1px solid var(--line); }
#editor summary { font-size: 12px; color: var(--blue); cursor: pointer; }
.entry { display: grid; grid-template-columns: minmax(0, 1fr) 150px; gap: 0 8px; align-items: center; margin: 4px 0; font-size: 12px; overflow-wrap: anywhere; }
.entry label .note { white-space: nowrap; }
.entry > :is(p, .fault) { grid-column: 1 / -1; margin: 1px 0; }
#editor .fault p { margin: 1px 0; font-size: 12px; }
#editor input[aria-invalid=true] { border-color: var(--red); box-shadow: 0 0 0 1px var(--red); }
#editor ::placeholder { color: #66727e; font-style: italic; }
.settings { display: grid; grid-template-columns: repeat(auto-fit, minmax(300px, 460px)); gap: 0 40px; }
.settings .entry { grid-template-columns: minmax(0, 1fr) 200px; }
.model-text textarea { width: 100%; height: max(300px, 100vh - 320px); font: 12px/1.5 ui-monospace, Menlo, Consolas, monospace; white-space: pre; }
@media screen and (max-width: 1000px) {
  #editor { padding: 8px 12px; }
  .standing .tiles .value { font-size: 18px; }
  .standing > :has(> .warnings) { display: block; }
  .editor-columns { grid-template-columns: minmax(0, 1fr) 290px; gap: 8px; }
  .node-form { padding-left: 8px; }
  .node-form .entry { grid-template-columns: minmax(0, 1fr) 120px; }
  .nodes tr > :nth-child(n + 3) { display: none; }
  .bare input[type=text] { width: 12ch; }
}
`;
