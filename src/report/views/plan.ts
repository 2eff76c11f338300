import { solvencyOf } from "../../engine/results.js";
import { listed } from "../../model/faults.js";
import { isRuleField, RULE_FIELDS } from "../../model/rule-fields.js";
import type { Blocker, PlannedEntity, PlanResult } from "../../planning/results.js";
import { flattersRatio, flatteryText } from "../../whatif/flattery.js";
import type { Part } from "../view.js";
import { type Grid, grid, largest, prose, type Records, type Value, type View } from "../view.js";
import { nodeLabel, percentage, prefixed, settingsLine, titleOf } from "./common.js";

function verdict({
  feasible,
  optimal,
  leastMovement,
  impossible,
  objective,
  bound,
  entities,
  stresses,
}: PlanResult): string {
  if (!feasible) {
    const missed = [{ id: "", entities }, ...stresses].flatMap(({ id: stress, entities: listed }) =>
      listed
        .filter(({ met }) => met === false)
        .map(
          ({ id, target, shortfall }) =>
            `${id} lacks ${Number(shortfall.toPrecision(5))} for ${percentage(target ?? 0)}${stress && ` under ${stress}`}`,
        ),
    );
    return `${impossible ? "No plan meets the targets." : "No plan was found that meets the targets, though it is not proved that none exists."} In the closest, shown here, ${missed.join("; ")}.`;
  }
  const better = objective === "raise" ? "raises less" : "pays out more";
  const proof = "A full aggregation with these moves meets every target.";
  if (optimal)
    return `${proof} The plan is optimal: none ${better}${leastMovement ? ", and no equal one moves less" : ", though an equal one may move less"}.`;
  return `${proof} The moves change some SCRs, so the plan is the best found and is not proved optimal${bound === null || (objective === "raise" && bound === 0) ? "" : `; none ${better} than ${Number(bound.toPrecision(6))}`}.`;
}

function entityGrid(result: PlanResult, entities: readonly PlannedEntity[], title: string, note?: string): Grid {
  const pair = (over: string, format: "amount" | "percent") =>
    [
      ["Before", format, over],
      ["After", format, over],
    ] as const;
  const rows = entities.map(({ target, before, after, ...entity }) => [
    nodeLabel(entity, result),
    target ?? "",
    ...(["ratio", "nav", "scr"] as const).flatMap((figure) => [before[figure], after[figure]]),
  ]);
  return grid(
    title,
    [
      ["Entity", "text"],
      ["Target", "percent"],
      ...pair("Ratio", "percent"),
      ...pair("NAV", "amount"),
      ...pair("SCR", "amount"),
    ],
    rows,
    note,
  );
}

const ECONOMIC_NOTE =
  "Targets are set in the economic view: each NAV and SCR is with what the entity's subsidiaries pass up, and with no tier limit. A reported SCR takes the place of the simulated one.";

/** The legal entities' ratios as the solvency statement gives them, if the model lists any. */
function soloGrids({ legalEntities }: PlanResult): Grid[] {
  if (!legalEntities) return [];
  const figures = [
    ["ratio", "Solo ratio", "percent"],
    ["eligibleOwnFunds", "Eligible own funds", "amount"],
    ["scr", "Solo SCR", "amount"],
    ["mcrRatio", "MCR cover", "percent"],
  ] as const;
  const table = grid(
    "Legal entities, as in the solvency statement",
    [
      ["Entity", "text"],
      ...figures.flatMap(([, over, format]) => ["Before", "After"].map((when) => [when, format, over] as const)),
    ],
    legalEntities.map(({ id, before, after }) => [id, ...figures.flatMap(([key]) => [before[key], after[key]])]),
    "A solo ratio is eligible own funds over the SCR, without the entities that each owns. Amounts are in the group's currency.",
  );
  return [{ ...table, name: "Plan solo ratios" }];
}

function chanceGrid(result: PlanResult): Grid {
  const pair = (over: string) =>
    [
      ["Before", "level", over],
      ["After", "level", over],
    ] as const;
  const rows = result.entities.map(({ id, before, after }) => [
    id,
    before.belowZero,
    after.belowZero,
    before.belowTarget ?? "",
    after.belowTarget ?? "",
  ]);
  return grid(
    "Chance that the NAV ends below a level",
    [["Entity", "text"], ...pair("Below zero"), ...pair("Below target")],
    rows,
    "An entity's SCR and chances are standalone and after its own tax. Below target holds its SCR at the figure above.",
  );
}

function blockerRow({ id, to, field, value, stress, relief }: Blocker): Value[] {
  // Beside the fields of rules, there are a link's limit and cost, and a target ratio.
  const isAmount = isRuleField(field) ? RULE_FIELDS[field].unit === "amount" : field === "limit";
  return [
    `${id}${to ? ` → ${to}` : ""}${stress ? ` under ${stress}` : ""}`,
    field,
    value === null ? "" : { value, format: isAmount ? "amount" : "percent" },
    relief ?? "with the others",
  ];
}

/** A word on the entities whose ratio the plan raises by trapping capital below them. */
function flattered(entities: PlanResult["entities"]): Part[] {
  const names = entities
    .filter(({ before, after }) => flattersRatio(solvencyOf(after.nav, after.scr), solvencyOf(before.nav, before.scr)))
    .map(({ id }) => id);
  return names.length > 0 ? [prose(flatteryText(`For ${listed(names)}`))] : [];
}

/** The verdict, the moves, each entity before and after, and what stands in the way. */
export function planView(result: PlanResult): View {
  const { objective, feasible, moves, entities, stresses, blockedBy } = result;
  const heading: [title: string, note?: string] = result.legalEntities
    ? ["Entities with their subsidiaries: NAV over SCR", ECONOMIC_NOTE]
    : ["Entities"];
  const moveRows = moves.map(({ kind, from, to, amount, currency, received, declared }) => [
    nodeLabel({ id: from, currency }, result),
    nodeLabel({ id: to, currency: entities.find(({ id }) => id === to)?.currency ?? null }, result),
    kind,
    amount,
    received,
    declared ?? "",
  ]);
  const blockers =
    blockedBy.length > 0
      ? grid(
          "What blocks it",
          [
            ["Where", "text"],
            ["Limit", "text"],
            ["Value", "amount"],
            ["Shortfall removed if lifted", "amount"],
          ],
          blockedBy.map(blockerRow),
        )
      : prose(
          result.impossible
            ? `No limit or other target is to blame: ${objective === "dividend" ? "the group has too little capital. Try objective: raise" : "more capital does not reach the entity"}.`
            : "No limit or other target was found whose lifting would help.",
        );
  return {
    title: titleOf(result, "capital plan"),
    subtitle: settingsLine(result),
    magnitude: largest(entities.flatMap(({ before, after }) => [before.nav, after.nav, before.scr])),
    parts: [
      {
        kind: "figures",
        items: [
          {
            label: objective === "raise" ? "Outside capital to raise" : "Dividend to pay out",
            value: result[objective],
            format: "amount",
          },
        ],
      },
      prose(verdict(result)),
      ...(feasible ? [] : [blockers]),
      moves.length === 0
        ? prose("No capital moves within the group.")
        : grid(
            "Moves",
            [
              ["From", "text"],
              ["To", "text"],
              ["Kind", "text"],
              ["Paid", "amount"],
              ["Received", "amount"],
              ["Declared to all owners", "amount"],
            ],
            moveRows,
          ),
      { ...entityGrid(result, entities, ...heading), name: "Plan entities" },
      ...flattered(entities),
      ...soloGrids(result),
      ...stresses.map((stress) => entityGrid(result, stress.entities, `Under ${stress.id}`)),
      { ...chanceGrid(result), name: "Plan chances" },
    ],
  };
}

/** A row for each entity, as it stands and under each stress. */
export function planRecords({ entities, stresses }: PlanResult): Records {
  return [{ id: null, entities }, ...stresses].flatMap(({ id: stress, entities: listed }) =>
    listed.map(({ before, after, ...entity }) => ({
      ...entity,
      stress,
      ...prefixed("before", before),
      ...prefixed("after", after),
    })),
  );
}
