import type { NodeFigures, RunResult, Solvency } from "../../engine/results.js";
import { type ChangeValue, isShareField } from "../../model/changes.js";
import {
  type CasesResult,
  type ComparisonResult,
  difference,
  type LimitsResult,
  type SolveResult,
  type SweepResult,
  type WhatifResult,
} from "../../whatif/results.js";
import type { Presentation } from "../presentation.js";
import {
  type Format,
  type Grid,
  grid,
  largest,
  type Part,
  prose,
  type Records,
  type Value,
  type View,
} from "../view.js";
import { nodeLabel, percentage, prefixed, SOLVENCY_COLUMNS, settingsLine, solvencyCells, titleOf } from "./common.js";
import { runMagnitude } from "./run.js";

const ROWS = 40;

export function changeCells(label: string, after: Solvency, before: Solvency): Value[] {
  const { ownFunds, scr, surplus, ratio } = difference(after, before);
  return [
    label,
    ...[ownFunds, scr, surplus].map((value): Value => ({ value, format: "change" })),
    { value: ratio, format: "points" },
  ];
}

function beforeAndAfter(before: Solvency, after: Solvency): Grid {
  return grid(
    undefined,
    [["", "text"], ...SOLVENCY_COLUMNS],
    [
      ["Before", ...solvencyCells(before)],
      ["After", ...solvencyCells(after)],
      { strong: true, cells: changeCells("Change", after, before) },
    ],
  );
}

function measuresOf({ method }: RunResult, node: NodeFigures | undefined): (number | null)[] {
  return node
    ? [
        node.nav,
        node.tnav,
        method === "quantile" ? node.standalone.scr : node.standalone.smoothedScr,
        node[method].attributed,
      ]
    : [null, null, null, null];
}

/** Each node of any run, with its NAV, TNAV, standalone and attributed SCR in each. */
function nodeTable(runs: readonly RunResult[]): { node: NodeFigures; measures: (number | null)[][]; shift: number }[] {
  const byId = runs.map(({ nodes }) => new Map(nodes.map((node) => [node.id, node])));
  return [...new Map(byId.flatMap((nodes) => [...nodes])).values()].map((node) => {
    const measures = runs.map((run, i) => measuresOf(run, byId[i].get(node.id)));
    return {
      node,
      measures,
      shift: largest(measures.flatMap((values) => values.map((value, k) => (value ?? 0) - (measures[0][k] ?? 0)))),
    };
  });
}

function movers(runs: readonly RunResult[], showAll: boolean): { rows: ReturnType<typeof nodeTable>; note: string } {
  const moving = nodeTable(runs).filter(({ shift }) => shift > 1e-9 * runMagnitude(runs[0]));
  const most = new Set(moving.toSorted((a, b) => b.shift - a.shift).slice(0, showAll ? undefined : ROWS));
  return {
    rows: moving.filter((row) => most.has(row)),
    note:
      most.size < moving.length
        ? ` These are the ${most.size} of ${moving.length} that move most: --depth all lists every one.`
        : "",
  };
}

function stressChanges(before: RunResult, after: RunResult): Grid[] {
  const rows = after.stresses.map((stress, i) => [
    stress.id,
    before.stresses[i].surplus,
    stress.surplus,
    before.stresses[i].ratio,
    stress.ratio,
  ]);
  return rows.length > 0
    ? [
        grid(
          undefined,
          [
            ["Stress", "text"],
            ["Before", "amount", "Surplus"],
            ["After", "amount", "Surplus"],
            ["Before", "percent", "Ratio"],
            ["After", "percent", "Ratio"],
          ],
          rows,
        ),
      ]
    : [];
}

export function moversPart(before: RunResult, after: RunResult, showAll = false): Part {
  const { rows, note } = movers([before, after], showAll);
  const columns = ["NAV", "TNAV", "Standalone SCR", "Attributed SCR"].flatMap((over) => [
    ["After", "amount", over] as const,
    ["Change", "change", over] as const,
  ]);
  const cells = rows.map(({ node, measures: [old, now] }) => [
    nodeLabel(node, before),
    ...now.flatMap((value, k) => [value, (value ?? 0) - (old[k] ?? 0)]),
  ]);
  return rows.length === 0
    ? prose("No node moves.")
    : grid("Nodes that move", [["Node", "text"], ...columns], cells, note.trim() || undefined);
}

export function changeText([key, value]: [string, ChangeValue]): string {
  return `${key}=${Array.isArray(value) ? JSON.stringify(value) : value}`;
}

export function comparisonView({ set, before, after }: ComparisonResult, showAll = false): View {
  return {
    title: titleOf(before, "what if"),
    subtitle: settingsLine(before),
    magnitude: largest([before, after].map(runMagnitude)),
    parts: [
      prose(Object.entries(set).map(changeText).join(", ")),
      beforeAndAfter(before.group, after.group),
      moversPart(before, after, showAll),
      ...stressChanges(before, after),
    ],
  };
}

export function comparisonRecords({ before, after }: ComparisonResult): Records {
  const named = ([nav, tnav, standaloneScr, attributed]: (number | null)[]): object => ({
    nav,
    tnav,
    standaloneScr,
    attributed,
  });
  return nodeTable([before, after]).map(({ node, measures: [old, now] }) => ({
    id: node.id,
    ...prefixed("before", named(old)),
    ...prefixed("after", named(now)),
    ...prefixed("change", named(now.map((value, k) => (value ?? 0) - (old[k] ?? 0)))),
  }));
}

export function casesView({ before, cases }: CasesResult, showAll = false): View {
  const runs = [before, ...cases.map(({ after }) => after)];
  const { rows, note } = movers(runs, showAll);
  const names = ["As it stands", ...cases.map(({ id }) => id)];
  const numbered = names.map((_, i) => [i === 0 ? "Now" : `(${i})`, "amount"] as const);
  return {
    title: titleOf(before, "named cases"),
    subtitle: settingsLine(before),
    magnitude: largest(runs.map(runMagnitude)),
    parts: [
      grid(
        undefined,
        [["Case", "text"], ...SOLVENCY_COLUMNS, ["Surplus", "change", "Change"], ["Ratio", "points", "Change"]],
        runs.map(({ group }, i) => [
          i === 0 ? names[0] : `(${i}) ${names[i]}`,
          ...solvencyCells(group),
          ...(i === 0 ? [] : changeCells("", group, before.group).slice(3)),
        ]),
      ),
      grid(
        "Attributed SCR of the nodes that move",
        [["Node", "text"], ...numbered],
        rows.map(({ node, measures }) => [node.id, ...measures.map((values) => values[3] ?? "")]),
        `A blank is a node that the case does not have.${note}`,
      ),
      ...(before.stresses.length > 0
        ? [
            grid(
              "Ratio under each stress",
              [["Stress", "text"], ...numbered.map(([heading]) => [heading, "percent"] as const)],
              before.stresses.map(({ id }, k) => [id, ...runs.map(({ stresses }) => stresses[k].ratio)]),
            ),
          ]
        : []),
    ],
  };
}

const flat = ({ ownFunds, scr, surplus, ratio }: Solvency): Records[number] => ({ ownFunds, scr, surplus, ratio });

export function casesRecords({ before, cases }: CasesResult): Records {
  return [
    { id: null, ...flat(before.group) },
    ...cases.map(({ id, after }) => ({
      id,
      ...flat(after.group),
      ...prefixed("change", difference(after.group, before.group)),
    })),
  ];
}

export function fieldFormat(key: string): Format {
  return isShareField(key) ? "level" : key.endsWith(".exposure") ? "factor" : "amount";
}

const magnitudeOf = (groups: readonly Solvency[]): number =>
  largest(groups.flatMap(({ ownFunds, scr }) => [ownFunds, scr]));

export function sweepView(result: SweepResult): View {
  const { fields, points, before } = result;
  return {
    title: titleOf(result, "sweep"),
    subtitle: settingsLine(result),
    magnitude: magnitudeOf(points.map(({ group }) => group)),
    parts: [
      grid(
        undefined,
        [...fields.map((key) => [key, fieldFormat(key)] as const), ...SOLVENCY_COLUMNS],
        [
          ...points.map(({ set, group }) => [...fields.map((key) => set[key]), ...solvencyCells(group)]),
          { strong: true, cells: [...fields.map((_, i) => (i === 0 ? "As it stands" : "")), ...solvencyCells(before)] },
        ],
      ),
    ],
  };
}

export function sweepRecords({ points }: SweepResult): Records {
  return points.map(({ set, group }) => ({ ...set, ...flat(group) }));
}

export function solveView(result: SolveResult): View {
  const { field, target, met, value, present, range, before, group } = result;
  const text = (x: number): string =>
    isShareField(field) ? percentage(Number(x.toPrecision(6))) : String(Number(x.toPrecision(8)));
  const aim = `${{ ratio: "a ratio", surplus: "a surplus", ownFunds: "own funds", scr: "an SCR" }[target.figure]} of ${target.figure === "ratio" ? percentage(target.value) : target.value}`;
  const now = `It is now ${present === null ? "none" : text(present)}.`;
  return {
    title: titleOf(result, "solve"),
    subtitle: settingsLine(result),
    magnitude: magnitudeOf([before, group]),
    parts: [
      prose(
        met
          ? `${field} = ${text(value)} gives ${aim}. ${now}`
          : `No value of ${field} from ${text(range[0])} to ${text(range[1])} was found to give ${aim}. The closest is ${text(value)}. ${now}`,
      ),
      beforeAndAfter(before, group),
    ],
  };
}

export function solveRecords({ field, value, met, group }: SolveResult): Records {
  return [{ field, value, met, ...flat(group) }];
}

export function restrictionsGrid({ group, unrestricted, fungible }: LimitsResult): Grid {
  const hasTax = (["ownFunds", "scr"] as const).some((figure) => fungible[figure] !== unrestricted[figure]);
  return grid(
    undefined,
    [["", "text"], ...SOLVENCY_COLUMNS],
    [
      ["As modelled", ...solvencyCells(group)],
      [hasTax ? "Fully fungible, with tax and deficits as now" : "Fully fungible", ...solvencyCells(unrestricted)],
      { strong: true, cells: changeCells("Cost of all restrictions", unrestricted, group) },
      ...(hasTax ? [["With no rule at all, not even tax", ...solvencyCells(fungible)]] : []),
    ],
  );
}

export function limitsGrid(result: LimitsResult, most: number = ROWS): Grid {
  const { limits } = result;
  const rows = limits
    .slice(0, most)
    .map((limit) => [
      `${nodeLabel(limit, result)} ${limit.field}`,
      limit.value,
      limit.cost,
      limit.bindingProbability,
      limit.bindingInTail,
      limit.trappedAtBase,
      limit.trappedInTail,
      limit.perUnit.ownFunds,
      limit.perUnit.scr,
      limit.perUnit.surplus,
    ]);
  return grid(
    undefined,
    [
      ["Limit", "text"],
      ["Value", "amount"],
      ["Cost", "amount"],
      ["All", "percent", "Binds in"],
      ["Tail", "percent", "Binds in"],
      ["Base", "amount", "Trapped"],
      ["Tail", "amount", "Trapped"],
      ["Funds", "factor", "One more unit"],
      ["SCR", "factor", "One more unit"],
      ["Surplus", "factor", "One more unit"],
    ],
    rows,
    `Trapped is what lifting the limit adds to the node's TNAV; it is negative where the limit shields the owners. Cost is the part of that in the tail which would reach the root: a first-order loss of surplus. Setting the limit to none gives the exact figure.${limits.length > most ? ` These are the ${most} costliest of ${limits.length}: --depth all lists every one.` : ""}`,
  );
}

export function limitsView(result: LimitsResult, showAll = false): View {
  return {
    title: titleOf(result, "what the limits cost"),
    subtitle: settingsLine(result),
    magnitude: magnitudeOf([result.group, result.fungible]),
    parts: [
      restrictionsGrid(result),
      result.limits.length > 0
        ? limitsGrid(result, showAll ? Infinity : ROWS)
        : prose("The model has no maxTransfer, maxSupport, retain or maxTaxRelief."),
    ],
  };
}

export function limitsRecords({ limits }: LimitsResult): Records {
  return limits.map(({ perUnit, ...limit }) => ({ ...limit, ...prefixed("perUnit", perUnit) }));
}

/** The view and the records of whichever question was asked. */
export function whatifViews(result: WhatifResult, showAll: boolean): Presentation {
  if ("cases" in result) return { view: () => casesView(result, showAll), records: () => casesRecords(result) };
  if ("points" in result) return { view: () => sweepView(result), records: () => sweepRecords(result) };
  if ("limits" in result) return { view: () => limitsView(result, showAll), records: () => limitsRecords(result) };
  if ("met" in result) return { view: () => solveView(result), records: () => solveRecords(result) };
  return { view: () => comparisonView(result, showAll), records: () => comparisonRecords(result) };
}
