import type { NodeFigures, RunResult } from "../../engine/results.js";
import { flatteryUnderStresses } from "../../whatif/flattery.js";
import { type CasesResult, type ComparisonResult, difference } from "../../whatif/results.js";
import { type Grid, grid, largest, type Part, prose, type Records, type View } from "../view.js";
import { beforeAndAfter, changeCells, flat } from "./change.js";
import { nodeLabel, prefixed, SOLVENCY_COLUMNS, settingsLine, solvencyCells, titleOf } from "./common.js";
import { runMagnitude } from "./run.js";

const ROWS = 40;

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

function stressChanges(result: ComparisonResult): Grid[] {
  const { before, after } = result;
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
          flatteryUnderStresses(result),
        ),
      ]
    : [];
}

/** A table of the nodes whose NAV, TNAV or SCR differs between two runs: the 40 that move most, unless `showAll`. */
export function moversPart(before: RunResult, after: RunResult, showAll = false): Part {
  const { rows, note } = movers([before, after], showAll);
  const columns = ["NAV", "TNAV", "Standalone", "Attributed"].flatMap((over) => [
    ["After", "amount", over] as const,
    ["Change", "change", over] as const,
  ]);
  const cells = rows.map(({ node, measures: [old, now] }) => [
    nodeLabel(node, before),
    ...now.flatMap((value, k) => [value, (value ?? 0) - (old[k] ?? 0)]),
  ]);
  return rows.length === 0
    ? prose("No node moves.")
    : grid(
        "Nodes that move, with their standalone and attributed SCR",
        [["Node", "text"], ...columns],
        cells,
        note.trim() || undefined,
      );
}

/** The group before and after the changes, the nodes that move, and the effect under each stress. */
export function comparisonView(result: ComparisonResult, showAll = false): View {
  const { before, after } = result;
  return {
    title: titleOf(before, "before and after"),
    subtitle: settingsLine(before),
    magnitude: largest([before, after].map(runMagnitude)),
    parts: [beforeAndAfter(before.group, after.group), moversPart(before, after, showAll), ...stressChanges(result)],
  };
}

/** A row for each node, with its NAV, TNAV, standalone and attributed SCR before and after, and the change in each. */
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

/** The cases beside the model as it stands: the group's figures, the attributed SCRs that move, and the stresses. */
export function casesView(result: CasesResult, showAll = false): View {
  const { before, cases } = result;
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
              flatteryUnderStresses(result),
            ),
            grid(
              "Surplus under each stress",
              [["Stress", "text"], ...numbered],
              before.stresses.map(({ id }, k) => [id, ...runs.map(({ stresses }) => stresses[k].surplus)]),
            ),
          ]
        : []),
    ],
  };
}

/**
 * A row of the group's figures for each case, with their changes. The first row, without an id, is the model as it
 * stands.
 */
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
