/** What the single file adds to the look of the workbench. */
export const PAGE_STYLE: string = `
.start { max-width: 760px; margin: 0 auto; padding: 48px 20px; font-size: 14px; }
.start h1 { font-size: 28px; outline: none; }
.start h2 { border: 0; }
.start .lead { font-size: 16px; color: var(--soft); }
.drop { margin: 24px 0; padding: 8px 28px 20px; text-align: center; background: var(--wash); border: 2px dashed #8a949e; border-radius: 6px; }
.drop .buttons { display: flex; flex-wrap: wrap; justify-content: center; gap: 10px; margin: 16px 0; }
.drop .file-button span { padding: 7px 18px; }
.drop .file-button:first-child span { color: #fff; background: var(--blue); border-color: var(--blue); }
.dragged { min-height: 100vh; box-shadow: inset 0 0 0 4px var(--blue); }
.dragged .drop { background: #e3f1fa; border-color: var(--blue); }
.file-button { position: relative; display: inline-block; }
.file-button input { position: absolute; inset: 0; width: 100%; opacity: 0; cursor: pointer; font-size: 0; }
.file-button span { display: block; padding: 3px 8px; background: #fff; border: 1px solid #8a949e; border-radius: 3px; overflow-wrap: anywhere; }
.file-button input:focus-visible + span { outline: 2px solid var(--text); outline-offset: 1px; }
.examples { display: grid; grid-template-columns: repeat(auto-fit, minmax(260px, 1fr)); gap: 12px; margin-bottom: 24px; }
.examples button { display: flex; flex-direction: column; gap: 2px; padding: 12px 16px; text-align: left; overflow-wrap: anywhere; }
.examples button:hover { background: var(--wash); }
.examples button span { color: var(--soft); font-size: 13px; }
.bar { margin: 0; padding: 4px 20px; background: var(--wash); border-bottom: 1px solid var(--line); overflow-wrap: anywhere; }
.bar.files { display: flex; align-items: center; gap: 6px; }
.bar.files > span { flex: 1; min-width: 0; }
.bar.files select { max-width: 60%; }
.missing { margin: 0; overflow-wrap: anywhere; padding: 10px 20px; background: #fdf6e7; border-bottom: 2px solid #e69f00; }
.missing ul { display: flex; flex-wrap: wrap; gap: 6px; margin: 6px 0 0; padding: 0; list-style: none; }
@media print { .bar.files, .missing { display: none; } }
`;
