/** The look of the comparison of two models, and of a view's downloads. */
export const COMPARE_STYLE: string = `
.downloads { margin: 6px 0; }
.downloads > .note:first-child { margin-left: 0; }
.sides { display: grid; grid-template-columns: 1fr 1fr; gap: 8px; margin: 8px 0; }
.sides > div { min-width: 0; padding: 6px 12px; background: var(--wash); border-radius: 3px; overflow-wrap: anywhere; }
.sides dt, .sides span { color: var(--soft); font-size: 12px; }
.sides dd { margin: 0; }
.sides span { display: block; }
.renames { display: flex; flex-wrap: wrap; gap: 4px 20px; min-width: 0; margin: 8px 0; border: 1px solid var(--line); border-radius: 3px; overflow-wrap: anywhere; }
.compare select { max-width: 280px; }
.compare .fault { overflow-wrap: anywhere; }
@media print { .downloads { display: none; } }
`;
