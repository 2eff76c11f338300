/** What the guide adds to the look of the workbench. */
export const GUIDE_STYLE: string = `
html:has(#guide) { scroll-padding: 60px 0 150px; }
#guide { max-width: 1100px; margin: 0 auto; padding: 12px 20px 0; }
#guide h1:focus { outline: none; }
#guide h2 { margin-top: 20px; }
#guide small { font-size: 12px; font-weight: 400; color: var(--soft); }
#guide summary { width: fit-content; font-size: 12px; color: var(--blue); cursor: pointer; }
#guide .to-check { margin: 4px 0; padding: 2px 8px; font-size: 12px; background: #fdf6e7; border-left: 3px solid #e69f00; }
#guide .given { margin: 0; padding: 0; list-style: none; }
#guide .given > li { display: grid; grid-template-columns: minmax(0, 1fr) 180px minmax(0, 2.4fr); gap: 4px 16px; align-items: baseline; padding: 6px 8px; border-bottom: 1px solid var(--line); overflow-wrap: anywhere; }
#guide .given > li > .choice select { width: 100%; }
#guide .given p { margin: 2px 0; }
#guide .faulty { background: #fcebe0; }
#guide .fault { color: #9a3b00; }
#guide .cells { display: block; width: fit-content; min-width: 0; max-width: 100%; margin: 2px 0 8px; overflow-x: auto; background: #fff; text-align: right; white-space: nowrap; }
#guide mark { padding: 0 4px; color: #fff; background: var(--red); }
#guide .choices, #guide .choice { display: flex; flex-wrap: wrap; align-items: baseline; gap: 4px 6px; }
#guide .choices { gap: 4px 16px; margin: 4px 0; }
#guide .entity { margin: 12px 0; padding: 10px 14px; border: 1px solid var(--line); }
#guide .entity h3 { font-size: 15px; overflow-wrap: anywhere; }
#guide .outcome { padding: 7px 12px; background: var(--wash); border-top: 2px solid var(--blue); }
#guide .halves { display: grid; grid-template-columns: minmax(0, 1fr) minmax(0, 1.15fr); gap: 0 32px; }
#guide fieldset { min-width: 0; margin: 4px 0 10px; padding: 0; border: 0; }
#guide legend, #guide .entity caption { padding: 0 0 2px; font-size: 13px; font-weight: 600; text-align: left; overflow-wrap: anywhere; }
#guide .entity table { width: 100%; margin: 4px 0 6px; }
#guide .reading { display: flex; align-items: baseline; gap: 6px; margin: 3px 0; }
#guide .reading input { margin: 0; accent-color: var(--blue); }
#guide .reading small { display: block; }
#guide input[type=text] { width: 100px; padding: 1px 6px; text-align: right; }
#guide input[aria-invalid=true] { border-color: var(--red); box-shadow: 0 0 0 1px var(--red); }
#guide .said { display: block; flex-basis: 100%; margin: 0; font-size: 12px; white-space: normal; }
#guide td .said { max-width: 170px; margin-left: auto; }
#guide .rate, #guide .copula { margin-top: 8px; }
#guide .copula .table { margin: 6px 0; }
#guide .copula table { min-width: 0; }
#guide .copula caption { min-width: 340px; text-align: left; color: var(--soft); }
#guide .copula input[type=text] { width: 64px; }
#guide footer { position: sticky; bottom: 0; display: flex; align-items: center; gap: 16px; margin-top: 16px; padding: 10px 0; background: #fff; border-top: 1px solid var(--soft); }
#guide .main { flex: none; padding: 7px 18px; font-weight: 600; color: #fff; background: var(--blue); border-color: var(--blue); }
#guide-open { max-height: 84px; padding: 3px; overflow-y: auto; }
#guide-open button { display: block; padding: 0; color: var(--red); text-align: left; text-decoration: underline; background: none; border: 0; overflow-wrap: anywhere; }
#guide .working { margin-left: auto; visibility: hidden; }
#guide[aria-busy=true] .working { visibility: visible; transition: visibility 0s 0.3s; }
#guide[aria-busy=true] :is(.outcome, .reading small, .entity table), #guide:has(.faults) .entity { opacity: 0.4; transition: opacity 0.2s 0.3s; }
@media screen and (max-width: 860px) {
  #guide { padding-inline: 12px; }
  #guide .halves { display: block; }
  #guide .given > li { grid-template-columns: minmax(0, 1fr) 180px; }
  #guide .given > li > div { grid-column: 1 / -1; }
}
`;
