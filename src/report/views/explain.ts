import type { ExplainedNode, ExplainResult } from "../../engine/explain.js";
import { counted } from "../../model/faults.js";
import type { Chain, Handling, Rule, StepField } from "../../model/rule-fields.js";
import { CHAINS, FUNGIBLE, RULE_FIELDS, ruleFrom } from "../../model/rule-fields.js";
import { ON_NUMBERS } from "../../model/rule-steps.js";
import { treeOf, treeRows } from "../tree.js";
import { grid, largest, type Records, type Row, type Value, type View } from "../view.js";
import { INSTRUMENT_NAMES, nodeLabel, percentage, titleOf } from "./common.js";

const short = (x: number | null): number => Number(x?.toPrecision(8));

type Line = [step: string, amountAfter: number];

function stepText(field: StepField, value: number): string {
  if (field === "taxRate") return `tax at ${percentage(value)} of the change`;
  return `${field} ${RULE_FIELDS[field].unit === "share" ? percentage(value) : short(value)}`;
}

/** A line for each step of a chain that does something, with its caps. `show` turns an outcome into the amount shown. */
function chainLines(
  rule: Rule,
  binding: readonly string[],
  chain: Chain,
  start: number,
  show: (outcome: number) => number,
): Line[] {
  const lines: { text: string; amount: number; acts: boolean }[] = [];
  let amount = start;
  for (const field of CHAINS[chain]) {
    const { operation } = RULE_FIELDS[field];
    const acts = rule[field] !== FUNGIBLE[field];
    const last = lines.at(-1);
    amount = operation.apply(ON_NUMBERS, amount, rule[field]);
    if (!operation.isCap || !last) lines.push({ text: stepText(field, rule[field]), amount, acts });
    // A cap on relief has no bearing on a gain.
    else if (acts && (chain !== "relief" || start >= 0)) {
      const state = binding.includes(field) ? "binds" : "not reached";
      Object.assign(last, { text: `${last.text}, ${stepText(field, rule[field])} ${state}`, amount, acts });
    }
  }
  return lines.filter(({ acts }) => acts).map(({ text, amount: outcome }) => [text, show(outcome)]);
}

/** What each step of the rule makes of the amount before it. Steps that do nothing are left out. */
function steps({ baseNav, nav, afterTax, tnav, rule: saved, binding, owners }: ExplainedNode): Line[] {
  const rule: Handling<"schedule" | "fullDeficit"> = ruleFrom((field) => saved[field] ?? FUNGIBLE[field]);
  const lines = rule.taxRate > 0 ? chainLines(rule, binding, "relief", baseNav - nav, (relief) => nav + relief) : [];
  if (rule.schedule) lines.push(["schedule", tnav]);
  else if (afterTax < 0) lines.push(...chainLines(rule, binding, "deficit", afterTax, (deficit) => deficit));
  else lines.push(...chainLines(rule, binding, "surplus", afterTax, (surplus) => Math.max(surplus, 0)));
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

/** The tree in one scenario, and then every step of every rule. */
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
    subtitle: `Rank ${result.rank} of ${counted(result.scenarios, "scenario")} for the group; rank 1 is the worst`,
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

/** A row for each node. */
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
