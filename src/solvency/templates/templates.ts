import { SelfCheckError } from "../../engine/shares.js";
import type { Diagnostics } from "../../model/faults.js";
import type { Model } from "../../model/model.js";
import type { TemplateCell } from "../results.js";
import { RULE_SETS, type RuleSet } from "../rule-sets.js";
import { cellsOf, type Filed } from "./cells.js";
import { brokenFormulas } from "./formulas.js";

/** The rows that give the floor or its cover, which are not known while an insurer's MCR is not. */
const FLOOR_ROWS = ["S.23.01.04 R0570", "S.23.01.04 R0610", "S.23.01.04 R0650", "S.25.05.04 R0470"];

/** The cells of the group's templates that are known, once they are seen to meet the templates' own formulas. */
export function templatesOf(model: Model, filed: Filed, rules: RuleSet, diagnostics: Diagnostics): TemplateCell[] {
  const cells = cellsOf(model, filed);
  const broken = brokenFormulas(cells, rules);
  if (broken.length > 0)
    throw new SelfCheckError(`The templates break their formulas: ${broken.join("; ")}. This is a fault in groupcap.`);
  if (rules !== RULE_SETS[2016] && brokenFormulas(cells, RULE_SETS[2016]).length > 0)
    diagnostics.warn(
      "template-predates-rules",
      `The templates count other sectors' requirements toward the floor, and the rules of ${rules.year} add them on top. R0590 of S.23.01.04 and R0570 of S.25.05.04 follow the rules, so they depart from the templates' formulas.`,
    );
  const lacksMcr = filed.consolidated.inclusions.some(
    ({ position: { kind, entity } }) => kind === "insurer" && entity?.mcr === undefined,
  );
  return cells.filter(({ template, row }) => !(lacksMcr && FLOOR_ROWS.includes(`${template} ${row}`)));
}
