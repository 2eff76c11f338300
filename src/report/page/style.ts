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
.node .flow, .node .tag { font-size: 10px; fill: var(--soft); }
@media print { body.report { max-width: none; padding: 0; } .table { overflow: visible; } table { font-size: 11px; } .report svg.tree { max-height: 185mm; } }
`;
