/** The headings of scenario ids: the sure ones, then those that may also be something else. */
export const ID_NAMES: readonly RegExp[] = [
  /^(scenario|scénario|szenario|escenario|scen|simulation|sim|trial|iteration|iter|path|sample|draw)[\s_.-]*(id|no\.?|nr\.?|num|number|name|index|#)?$/i,
  /^(id|run|run[\s_]?id|index|row)$/i,
];

/** Whether a heading is a usual one for scenario ids. */
export function isIdName(name: string): boolean {
  return ID_NAMES.some((pattern) => pattern.test(name));
}

/** The step of a projection, in a table with several rows for each scenario. */
export const STEP_NAMES: RegExp =
  /^(time[\s_.-]?steps?|steps?|time|t|zeit(schritt)?|horizon|proj(ection|ected)?[\s_.-]?(year|yr|period|month|mth|time|step|t)|time[\s_.-]?(index|point|period|horizon))$/i;

/** The simulated year of a year-loss table, which is its scenario; or else a step of a projection. */
export const PERIOD_NAMES: RegExp =
  /^((sim(ulation|ulated)?|event|loss|trial|model)[\s_.-]?)?(year|yr|period|month|quarter|jahr|année)[\s_.-]?(id|no\.?|num|number|index)?$/i;

/** Probabilities of scenarios, which are not supported. */
export const WEIGHT_NAMES: RegExp =
  /^((scenario|period|year)[\s_.]?)?(weights?|wt|wgt|w|prob|probability|probabilities|p|likelihood|gewicht|poids)$/i;
