/** The look of the work under way. It floats, so that nothing moves when it comes and goes. */
export const ACTIVITY_STYLE: string = `
.activity { position: fixed; z-index: 4; left: 20px; bottom: calc(var(--dock, 0px) + 16px); box-sizing: border-box; width: min(480px, 100vw - 40px); padding: 2px 16px; background: #fff; border: 1px solid #8a949e; border-radius: 6px; box-shadow: 0 2px 12px #0003; }
.activity.opening { inset: 30vh 0 auto; margin: 0 auto; }
.work { display: grid; grid-template-columns: minmax(0, 1fr) auto; gap: 2px 16px; align-items: center; margin: 10px 0; overflow-wrap: anywhere; }
.work > * { grid-column: 1; }
.work button { grid-area: 1 / 2 / span 3; }
.work progress { width: 100%; accent-color: var(--blue); }
@media print { .activity { display: none; } }
`;
