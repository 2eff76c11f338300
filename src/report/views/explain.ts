import type { ExplainedNode, ExplainResult } from "../../engine/explain.js";
import { treeOf, treeRows } from "../tree.js";
import { grid, largest, type Records, type Row, type Value, type View } from "../view.js";
import { INSTRUMENT_NAMES, nodeLabel, percentage, plural, titleOf } from "./common.js";

const short = (x: number | null): number => Number(x?.toPrecision(8));

/** What each step of the rule makes of the amount before it. Steps that do nothing are left out. */
function steps({ nav, afterTax, tnav, rule, binding, owners }: ExplainedNode): [string, number][] {
  const lines: [string, number][] = [];
  const limit = (field: ExplainedNode["binding"][number]): string =>
    rule[field] === null
      ? ""
      : `, ${field} ${short(rule[field])}${binding.includes(field) ? " binds" : " not reached"}`;
  if (rule.taxRate)
    lines.push([
      `tax at ${percentage(rule.taxRate)} of the change${afterTax >= nav ? limit("maxTaxRelief") : ""}`,
      afterTax,
    ]);
  if (rule.schedule) lines.push(["schedule", tnav]);
  else if (afterTax < 0) {
    if (rule.lossShare !== 1 || rule.maxSupport !== null)
      lines.push([`lossShare ${percentage(rule.lossShare ?? 1)}${limit("maxSupport")}`, tnav]);
  } else {
    if (rule.retain) lines.push([`retain ${short(rule.retain)}`, Math.max(afterTax - rule.retain, 0)]);
    if (rule.profitShare !== 1 || rule.maxTransfer !== null)
      lines.push([`profitShare ${percentage(rule.profitShare ?? 1)}${limit("maxTransfer")}`, tnav]);
  }
  for (const { id, share, rate, amount } of owners) {
    const how = [
      share < 1 ? `holds ${percentage(share)}` : "",
      share < 1 && rule.fullDeficit && tnav < 0 ? "fullDeficit" : "",
      rate !== 1 ? `rate ${short(rate)}` : "",
    ].filter(Boolean);
    lines.push([`to ${id}${how.length > 0 ? ` (${how.join(", ")})` : ""}`, amount]);
  }
  return lines;
}

export function explainView(result: ExplainResult): View {
  const { nodes, instruments } = result;
  const tree = treeOf(nodes);
  const rows = treeRows(tree, Infinity, {
    node: (node) => [
      nodeLabel(node, result),
      node.baseNav,
      node.own ?? "",
      node.nav,
      node.baseNav - node.nav,
      node.tnav,
      node.rank,
    ],
    after: (owner) =>
      nodes.flatMap(({ id, owners }) =>
        owners
          .slice(1)
          .filter((holding) => holding.id === owner.id)
          .map(({ share }): Value[] => [`→ ${id} ${percentage(share)}`]),
      ),
  });
  const workings: Row[] = [];
  tree.eachAfter(({ data }) => {
    workings.push(
      { cells: [nodeLabel(data, result), "NAV", data.nav], strong: true },
      ...steps(data).map(([step, amount]) => ({ cells: ["", step, amount] })),
    );
  });
  const paid = instruments.map(({ type, from, to, paid }) => [INSTRUMENT_NAMES[type], from, to, paid]);
  return {
    title: titleOf(result, `scenario ${result.scenario}`),
    subtitle: `Rank ${result.rank} of ${plural(result.scenarios, "scenario")} for the group; rank 1 is the worst`,
    magnitude: largest(nodes.flatMap(({ nav, baseNav }) => [nav, baseNav])),
    parts: [
      ...(paid.length > 0
        ? [
            grid(
              "Instruments, which act first",
              [
                ["Type", "text"],
                ["From", "text"],
                ["To", "text"],
                ["Paid", "amount"],
              ],
              paid,
              "Paid is in the currency of To.",
            ),
          ]
        : []),
      grid(
        undefined,
        [
          ["Node", "text"],
          ["Base NAV", "amount"],
          ["Own sheet", "amount"],
          ["NAV", "amount"],
          ["Loss", "amount"],
          ["TNAV", "amount"],
          ["Own rank", "count"],
        ],
        rows,
      ),
      grid(
        "Rule by rule, from the leaves up",
        [
          ["Node", "text"],
          ["Step", "text"],
          ["Amount after it", "amount"],
        ],
        workings,
      ),
    ],
  };
}

export function explainRecords({ scenario, nodes }: ExplainResult): Records {
  return nodes.map(({ id, owners, currency, baseNav, own, nav, afterTax, tnav, rank, binding }) => ({
    scenario,
    id,
    parent: owners[0]?.id ?? null,
    currency,
    baseNav,
    own,
    nav,
    afterTax,
    tnav,
    rank,
    binding: binding.join(" "),
  }));
}
