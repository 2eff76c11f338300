import { listed } from "../../model/faults.js";
import type { BridgeLine, ConsolidatedFigures, MethodFigures, SolvencyResult } from "../../solvency/results.js";
import { type Grid, grid, largest, type Part, prose, type Records, type Row, type Value, type View } from "../view.js";
import { settingsLine, titleOf } from "./common.js";
import { coverGrid, deductionGrid } from "./entities.js";
import { templateGrids } from "./templates.js";

function bridgeGrid(title: string, lines: readonly BridgeLine[], note?: string): Grid {
  return grid(
    undefined,
    [
      [title, "text"],
      ["", "amount"],
    ],
    lines.map(({ label, amount, total }) => ({ cells: [total ? `= ${label}` : label, amount], strong: total })),
    note,
  );
}

const percent = (value: number | null): Value => ({ value, format: "percent" });
const ratioText = (ratio: number | null): string => (ratio === null ? "n/a" : `${(100 * ratio).toFixed(1)}%`);

/** The methods side by side, first the one by which the group files. The economic view keeps its own words. */
function summary({ method1, method2, combination, reconciliation: { economic } }: SolvencyResult): Grid {
  const methods: [heading: string, MethodFigures & Partial<ConsolidatedFigures>][] = [
    ["Method 1", method1],
    ["Method 2", method2],
  ];
  if (combination) methods.unshift(["Combination", combination]);
  const row = (label: string, cell: (method: (typeof methods)[number][1]) => Value, other: Value = ""): Row => ({
    cells: [label, ...methods.map(([, method]) => cell(method)), other],
  });
  const tiers = [
    row("tier 1", ({ tiers, restrictedTier1 }) => tiers.tier1 - restrictedTier1),
    ...(methods.some(([, { restrictedTier1 }]) => restrictedTier1 > 0)
      ? [row("restricted tier 1", ({ restrictedTier1 }) => restrictedTier1)]
      : []),
    row("tier 2", ({ tiers }) => tiers.tier2),
    row("tier 3", ({ tiers }) => tiers.tier3),
  ].map((one, k, all) => ({ ...one, branches: [k < all.length - 1] }));
  const hasTiers = methods.some(([, { tiers, restrictedTier1 }]) => restrictedTier1 + tiers.tier2 + tiers.tier3 > 0);
  return grid(
    undefined,
    [["", "text"], ...methods.map(([heading]) => [heading, "amount"] as const), ["Economic view", "amount"]],
    [
      row("Eligible own funds", ({ eligibleOwnFunds }) => eligibleOwnFunds),
      ...(hasTiers ? tiers : []),
      row("Economic own funds", () => "", economic.ownFunds),
      row("SCR", ({ scr }) => scr, economic.scr),
      row("Surplus", ({ surplus }) => surplus, economic.surplus),
      { ...row("Ratio", ({ ratio }) => percent(ratio), percent(economic.ratio)), strong: true },
      row("Floor", ({ floor }) => floor ?? ""),
      row("Eligible for the floor", ({ eligibleForFloor }) => eligibleForFloor ?? ""),
      row("Cover of the floor", ({ floorRatio }) => (floorRatio === undefined ? "" : percent(floorRatio))),
    ],
  );
}

/** Who is in breach, or nothing if no one is. */
function breaches({ entities, warnings }: SolvencyResult): Part[] {
  const ofGroup = (code: string): string[] => (warnings.some((one) => one.code === code) ? ["the group"] : []);
  const ofEntities = (what: string): string[] => entities.filter(({ breach }) => breach === what).map(({ id }) => id);
  const sentences = Object.entries({
    floor: ofGroup("floor-not-covered"),
    MCR: ofEntities("mcr"),
    SCR: [...ofGroup("scr-not-covered"), ...ofEntities("scr")],
  }).flatMap(([what, who]) => (who.length > 0 ? `Breach of the ${what}: ${listed(who)}.` : []));
  return sentences.length > 0 ? [prose(sentences.join(" "))] : [];
}

function rulesText({ rules, rulesFrom, ruleSet, date }: SolvencyResult): string {
  const why = {
    option: "as --rules asks",
    model: "as solvency.rules asks",
    date: `which apply on ${date}`,
    assumed: "assumed since the model has no date",
  }[rulesFrom];
  return `${date && rulesFrom !== "date" ? `Valued at ${date}. ` : ""}The rules of ${rules}, ${why}. ${ruleSet}.`;
}

function otherRulesText({ otherRules, combination, method1 }: SolvencyResult): string {
  const [here, there] = [ratioText((combination ?? method1).ratio), ratioText(otherRules.ratio)];
  return `Under the rules of ${otherRules.rules}, ${combination ? "the combination" : "method 1"} gives ${there}${here === there ? " too" : `, against ${here}`}.`;
}

/** The statement: breaches, each method beside the economic view, the entities, and then the bridges. */
export function solvencyView(result: SolvencyResult): View {
  const { method1, method2, combination, reconciliation } = result;
  return {
    title: titleOf(result, "group solvency statement"),
    subtitle: settingsLine(result),
    magnitude: largest([...method1.ownFundsBridge, ...method1.scrBridge].map(({ amount }) => amount)),
    parts: [
      ...breaches(result),
      prose(rulesText(result)),
      summary(result),
      prose(otherRulesText(result)),
      coverGrid(result),
      deductionGrid(result),
      ...(combination
        ? [
            bridgeGrid("Combination: SCR", combination.scrBridge),
            bridgeGrid("Combination: own funds", combination.ownFundsBridge),
          ]
        : []),
      bridgeGrid("Method 1: SCR", method1.scrBridge),
      bridgeGrid("Method 1: own funds", method1.ownFundsBridge),
      bridgeGrid("Method 2: own funds", method2.ownFundsBridge),
      {
        ...bridgeGrid("From the economic view to method 1: own funds", reconciliation.ownFunds),
        name: "Reconciled own funds",
      },
      {
        ...bridgeGrid(
          "From the economic view to method 1: SCR",
          reconciliation.scr,
          "The economic view applies the transfer rules in every scenario. The statement leaves them out between entities, and deducts what is not available from today's own funds instead. That line of the SCR also takes out an owner's tax relief on its subsidiaries' losses.",
        ),
        name: "Reconciled SCR",
      },
    ],
    annexes: templateGrids(result),
  };
}

/** One figure to a row, since the statement is several tables. The templates have a file of their own. */
export function solvencyRecords(result: SolvencyResult): Records {
  const { method1, method2, combination, entities, outside, reconciliation, date, rules, rulesFrom, cash } = result;
  const figures = (section: string, id: string, fields: object): Records =>
    Object.entries(fields).flatMap(([field, value]) =>
      field === "id" || (typeof value === "object" && value !== null) ? [] : [{ section, id, field, value }],
    );
  const lines = (section: string, bridge: readonly BridgeLine[] = []): Records =>
    bridge.map(({ id, label, amount }) => ({ section, id, field: label, value: amount }));
  return [
    ...figures("method1", "", { ...method1, ...method1.tiers }),
    ...figures("method2", "", { ...method2, ...method2.tiers }),
    ...entities.flatMap((entity) => figures("entities", entity.id, { ...entity, ...entity.tiers })),
    ...figures("outside", "", outside),
    ...lines("method1.scrBridge", method1.scrBridge),
    ...lines("method1.ownFundsBridge", method1.ownFundsBridge),
    ...lines("method2.ownFundsBridge", method2.ownFundsBridge),
    ...lines("reconciliation.ownFunds", reconciliation.ownFunds),
    ...lines("reconciliation.scr", reconciliation.scr),
    ...figures("combination", "", { ...combination, ...combination?.tiers }),
    ...(combination?.entities ?? []).flatMap((entity) => figures("combination.entities", entity.id, entity)),
    ...lines("combination.scrBridge", combination?.scrBridge),
    ...lines("combination.ownFundsBridge", combination?.ownFundsBridge),
    ...figures("statement", "", { date, rules, rulesFrom, cash }),
    ...figures("otherRules", "", result.otherRules),
  ];
}
