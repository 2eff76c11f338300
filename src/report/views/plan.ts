import { solvencyOf } from "../../engine/results.js";
import { listed } from "../../model/faults.js";
import type { PlannedEntity, PlanResult, SoloCover } from "../../planning/results.js";
import { flattersRatio, flatteryText } from "../../whatif/flattery.js";
import type { Part } from "../view.js";
import { type Grid, grid, largest, prose, type Records, type View } from "../view.js";
import { nodeLabel, percentage, prefixed, settingsLine, titleOf } from "./common.js";
import { blockers, heldBack, leftShort } from "./plan-restraints.js";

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
function soloGrids({ legalEntities, statement }: PlanResult): Grid[] {
  const figures = [
    ["ratio", "Solo ratio", "percent"],
    ["eligibleOwnFunds", "Eligible own funds", "amount"],
    ["scr", "Solo SCR", "amount"],
    ["mcrRatio", "MCR cover", "percent"],
  ] as const;
  const rows: { id: string; before: Partial<SoloCover>; after: Partial<SoloCover> }[] = [
    ...legalEntities,
    ...(statement ? [{ id: "The group", ...statement }] : []),
  ];
  const table = grid(
    "Legal entities, as in the solvency statement",
    [
      ["Entity", "text"],
      ...figures.flatMap(([, over, format]) => ["Before", "After"].map((when) => [when, format, over] as const)),
    ],
    rows.map(({ id, before, after }) => [
      id,
      ...figures.flatMap(([key]) => [before, after].map((cover) => (cover[key] === undefined ? "" : cover[key]))),
    ]),
    "A solo ratio is eligible own funds over the SCR, without the entities that each owns. Amounts are in the group's currency.",
  );
  return legalEntities.length > 0 ? [{ ...table, name: "Plan solo ratios" }] : [];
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

/** A word on the entities whose ratio the plan raises by trapping capital below them. */
function flattered(entities: PlanResult["entities"]): Part[] {
  const names = entities
    .filter(({ before, after }) => flattersRatio(solvencyOf(after.nav, after.scr), solvencyOf(before.nav, before.scr)))
    .map(({ id }) => id);
  return names.length > 0 ? [prose(flatteryText(`For ${listed(names)}`))] : [];
}

/** The verdict, the moves, each entity before and after, and what stands in the way. */
export function planView(result: PlanResult): View {
  const { objective, feasible, moves, entities, stresses } = result;
  const heading: [title: string, note?: string] =
    result.legalEntities.length > 0 ? ["Entities with their subsidiaries: NAV over SCR", ECONOMIC_NOTE] : ["Entities"];
  const moveRows = moves.map(({ kind, from, to, amount, currency, received, declared }) => [
    nodeLabel({ id: from, currency }, result),
    nodeLabel({ id: to, currency: entities.find(({ id }) => id === to)?.currency ?? null }, result),
    kind,
    amount,
    received,
    declared ?? "",
  ]);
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
      ...leftShort(result),
      ...heldBack(result),
      ...(feasible ? [] : [blockers(result)]),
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
      ...stresses.map((stress) => entityGrid(result, [...stress.entities, ...stress.others], `Under ${stress.id}`)),
      { ...chanceGrid(result), name: "Plan chances" },
    ],
  };
}

/** A row for each entity, as it stands and under each stress. */
export function planRecords({ entities, stresses }: PlanResult): Records {
  return [{ id: null, entities, others: [] }, ...stresses].flatMap(({ id: stress, entities: listed, others }) =>
    [...listed, ...others].map(({ before, after, ...entity }) => ({
      ...entity,
      stress,
      ...prefixed("before", before),
      ...prefixed("after", after),
    })),
  );
}
