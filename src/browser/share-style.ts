/** The notice of a page that holds a model, under which all else that sticks must stop; and the choice of an old model. */
export const SHARE_STYLE: string = `
html:has(.holds) { --holds: 28px; scroll-padding-top: calc(170px + var(--holds)); }
.holds { position: sticky; top: 0; z-index: 5; box-sizing: border-box; display: flex; align-items: center; gap: 8px; height: var(--holds); padding: 0 20px; background: #fdf6e7; border-bottom: 1px solid #e69f00; }
.holds details { flex: 1; min-width: 0; }
.holds summary { overflow: hidden; white-space: nowrap; text-overflow: ellipsis; cursor: pointer; }
.holds details > div { position: absolute; inset: 100% 0 auto; max-height: 50vh; padding: 0 20px; overflow-y: auto; overflow-wrap: anywhere; background: #fdf6e7; border-bottom: 2px solid #e69f00; }
.holds code { display: block; }
.holds button { padding: 0 8px; }
html:has(.holds) :is(.pinned, .faults) { top: var(--holds); }
@media screen and (min-width: 1001px) { html:has(.holds) .columns > aside { top: var(--holds); max-height: calc(100vh - var(--holds)); } }
.earlier { margin: 8px 0; }
@media print { .holds { position: static; } .earlier { display: none; } }
`;
