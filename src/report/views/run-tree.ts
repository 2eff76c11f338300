import type { NodeFigures, RunResult } from "../../engine/results.js";
import { depthFitting, type TreeCells, treeOf, treeRows } from "../tree.js";
import { type Grid, grid, type Value } from "../view.js";
import { nodeLabel, percentage } from "./common.js";

type Method = RunResult["method"];

const ROWS = 60;
/** A limit is marked once it binds in scenarios that carry this much of the tail's weight. */
export const NOTABLE = 0.0005;

/**
 * Where the node's limits bind: in the `base` case, in a notable share of the group's `tail`, in `both`, or nowhere.
 */
export function bindingMark({ limits }: NodeFigures): "both" | "base" | "tail" | "" {
  const base = limits.some(({ bindsAtBase }) => bindsAtBase);
  const tail = limits.some(({ bindingInTail }) => bindingInTail >= NOTABLE);
  return base && tail ? "both" : base ? "base" : tail ? "tail" : "";
}

function partRow(label: string, nav: Value, amount: (method: Method) => number): Value[] {
  return [label, nav, "", "", "", amount("quantile"), amount("smoothed"), "", amount("biting")];
}

function treeCells(result: RunResult, showAll: boolean): TreeCells<NodeFigures> {
  const owners = new Set(result.nodes.flatMap((node) => node.owners.map(({ id }) => id)));
  const shared = result.nodes.filter((node) => node.owners.length > 1);
  const hasTranslation = (node: NodeFigures): boolean =>
    node.smoothed.translation !== 0 || node.quantile.translation !== 0;
  return {
    node(node, hidden) {
      const {
        nav,
        tnav,
        standalone,
        smoothed,
        owners: [first],
      } = node;
      const label = `${nodeLabel(node, result)}${first && first.share < 1 ? ` ${percentage(first.share)}` : ""}${hidden ? ` (+${hidden})` : ""}`;
      // Under its largest owner a shared node shows its whole share; the other owners' parts follow below it.
      return [
        label,
        nav,
        tnav,
        bindingMark(node),
        result.method === "quantile" ? standalone.scr : standalone.smoothedScr,
        node.quantile.attributed,
        smoothed.attributed,
        smoothed.standardError,
        node.biting.attributed,
      ];
    },
    before: (node) => [
      ...(node.ownNav !== null && (owners.has(node.id) || hasTranslation(node))
        ? [partRow("(own)", node.ownNav, (method) => node[method].own)]
        : []),
      ...(hasTranslation(node) ? [partRow("(translation)", "", (method) => node[method].translation)] : []),
    ],
    after: (owner) =>
      shared.flatMap(({ id, owners: [first, ...others] }) => {
        if (first.id === owner.id)
          return [
            partRow(
              `− ${id} ${percentage(others.reduce((sum, { share }) => sum + share, 0))}`,
              "",
              (method) => -others.reduce((sum, { attributed }) => sum + attributed[method], 0),
            ),
          ];
        return others
          .filter((holding) => holding.id === owner.id)
          .map(({ share, attributed }) => partRow(`→ ${id} ${percentage(share)}`, "", (method) => attributed[method]));
      }),
    thin(children) {
      if (showAll || children.length <= ROWS) return undefined;
      const ranked = children.toSorted((a, b) => Math.abs(b.smoothed.attributed) - Math.abs(a.smoothed.attributed));
      const rest = ranked.splice(ROWS / 2);
      return {
        shown: new Set(ranked),
        rest: partRow(`(${rest.length} smaller)`, "", (method) =>
          rest.reduce((sum, node) => sum + node[method].attributed, 0),
        ),
      };
    },
  };
}

/** The hierarchy as a table, down to `depth` levels or as many as fit a screen. */
export function nodeGrid(result: RunResult, depth?: number): Grid {
  const tree = treeOf(result.nodes);
  const shown = depth ?? depthFitting(tree, ROWS);
  const rows = treeRows(tree, shown, treeCells(result, depth !== undefined));
  const notes = [
    `Standalone is the node's own ${result.method === "quantile" ? "quantile" : "smoothed"} SCR, with all that it owns and before its rule and tax. ± is the standard error of the smoothed share. Limit says where a limit binds.`,
    result.nodes.some(({ currency }) => currency !== result.currency)
      ? `Attributed SCR is in ${result.currency}; the other figures of a node marked [...] are in that currency.`
      : "",
    result.nodes.some(({ owners }) => owners.length > 1)
      ? "A shared node stands whole under its largest owner: − takes out the other owners' part, and → is where it goes."
      : "",
    shown < tree.height || rows.some(({ cells }) => / smaller\)$/.test(String(cells[0])))
      ? "(+n) counts folded nodes: --depth all shows every one."
      : "",
  ];
  const over = `Attributed SCR (${result.attribution})`;
  return grid(
    undefined,
    [
      ["Node", "text"],
      ["NAV", "amount", "Base case"],
      ["TNAV", "amount", "Base case"],
      ["Limit", "text"],
      ["Standalone", "amount"],
      ["Quantile", "amount", over],
      ["Smoothed", "amount", over],
      ["±", "amount", over],
      ["Biting", "amount", over],
    ],
    rows,
    notes.filter(Boolean).join(" "),
  );
}
