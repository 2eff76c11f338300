/** Values that are names keep their text: 007 and 1.10 are not numbers here. */
export const NAME_KEYS: ReadonlySet<string> = new Set([
  "id",
  "parent",
  "name",
  "column",
  "from",
  "to",
  "baseRow",
  "sheet",
  "currency",
  "unit",
  "file",
  "nodeColumn",
  "valueColumn",
  "stresses",
  "group",
  "labels",
]);
/** Maps whose keys are the user's own names, which may happen to be one of those above. */
export const NAMED_MAPS: ReadonlySet<string> = new Set([
  "owners",
  "targets",
  "stressTargets",
  "sell",
  "set",
  "shift",
  "scale",
  "nav",
  "move",
  "valuations",
]);
