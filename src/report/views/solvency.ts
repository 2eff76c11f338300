import type { BridgeLine, SolvencyResult } from "../../solvency/results.js";
import { type Grid, grid, largest, prose, type Records, type Value, type View } from "../view.js";
import { settingsLine, titleOf } from "./common.js";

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

function summary({ method1, method2, reconciliation: { economic } }: SolvencyResult): Grid {
  const views = [method1, method2, { ...economic, eligibleOwnFunds: economic.ownFunds }];
  const tier = (label: string, key: keyof typeof method1.tiers): { cells: Value[]; branches: boolean[] } => ({
    cells: [label, method1.tiers[key], method2.tiers[key], ""],
    branches: [key !== "tier3"],
  });
  return grid(
    undefined,
    [
      ["", "text"],
      ["Method 1", "amount"],
      ["Method 2", "amount"],
      ["Economic view", "amount"],
    ],
    [
      ["Eligible own funds", ...views.map((view) => view.eligibleOwnFunds)],
      ...(method1.tiers.tier2 + method1.tiers.tier3 > 0
        ? [tier("tier 1", "tier1"), tier("tier 2", "tier2"), tier("tier 3", "tier3")]
        : []),
      ["SCR", ...views.map(({ scr }) => scr)],
      ["Surplus", ...views.map(({ surplus }) => surplus)],
      { cells: ["Ratio", ...views.map(({ ratio }): Value => ({ value: ratio, format: "percent" }))], strong: true },
      ["Floor", method1.floor, "", ""],
      ["Eligible for the floor", method1.eligibleForFloor, "", ""],
    ],
  );
}

function entityGrid({ entities, outside, contribution }: SolvencyResult): Grid {
  const rows: Value[][] = entities.map((entity) => [
    `${entity.id}${entity.scr === entity.simulatedScr ? "" : " *"}`,
    entity.treatment,
    entity.share,
    entity.ownFunds,
    entity.scr,
    entity.ratio,
    entity.contribution,
    entity.nonAvailable,
    entity.minorityDeduction,
  ]);
  if (outside.ownFunds !== 0 || outside.scr !== 0)
    rows.push(["(outside)", "", "", outside.ownFunds, outside.scr, "", outside.contribution, "", ""]);
  const note = `Solo figures are at 100%, without the entities that each owns, at base exchange rates. Contributions are ${contribution === "euler" ? "Euler's" : "pro rata"}.${entities.some(({ scr, simulatedScr }) => scr !== simulatedScr) ? " * has a reported SCR." : ""}`;
  return grid(
    undefined,
    [
      ["Entity", "text"],
      ["Treatment", "text"],
      ["Share", "percent"],
      ["Own funds", "amount", "Solo"],
      ["SCR", "amount", "Solo"],
      ["Ratio", "percent", "Solo"],
      ["Contrib.", "amount", "Method 1"],
      ["Non-avail.", "amount", "Method 1"],
      ["Minority", "amount", "Method 1"],
    ],
    rows,
    note,
  );
}

/** The statement: both methods beside the economic view, then the entities, and then the bridges. */
export function solvencyView(result: SolvencyResult): View {
  const { method1, method2, reconciliation } = result;
  return {
    title: titleOf(result, "group solvency statement"),
    subtitle: settingsLine(result),
    magnitude: largest([...method1.ownFundsBridge, ...method1.scrBridge].map(({ amount }) => amount)),
    parts: [
      prose(`${result.ruleSet}.`),
      summary(result),
      { ...entityGrid(result), name: "Solvency entities" },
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
          "The economic view applies the transfer rules in every scenario. The statement leaves them out between entities, and deducts what is not available from today's own funds instead.",
        ),
        name: "Reconciled SCR",
      },
    ],
  };
}

/** One figure to a row, since the statement is several tables. */
export function solvencyRecords({ method1, method2, entities, outside, reconciliation }: SolvencyResult): Records {
  const figures = (section: string, id: string, fields: object): Records =>
    Object.entries(fields).flatMap(([field, value]) =>
      field === "id" || (typeof value === "object" && value !== null) ? [] : [{ section, id, field, value }],
    );
  const lines = (section: string, bridge: readonly BridgeLine[]): Records =>
    bridge.map(({ id, label, amount }) => ({ section, id, field: label, value: amount }));
  return [
    ...figures("method1", "", { ...method1, ...method1.tiers }),
    ...figures("method2", "", { ...method2, ...method2.tiers }),
    ...entities.flatMap((entity) => figures("entities", entity.id, entity)),
    ...figures("outside", "", outside),
    ...lines("method1.scrBridge", method1.scrBridge),
    ...lines("method1.ownFundsBridge", method1.ownFundsBridge),
    ...lines("method2.ownFundsBridge", method2.ownFundsBridge),
    ...lines("reconciliation.ownFunds", reconciliation.ownFunds),
    ...lines("reconciliation.scr", reconciliation.scr),
  ];
}
