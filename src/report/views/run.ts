import type { RunResult } from "../../engine/results.js";
import { flatteryAmong } from "../../whatif/flattery.js";
import { type Grid, grid, largest, type Records, type View } from "../view.js";
import { headline, INSTRUMENT_NAMES, nodeLabel, prefixed, SOLVENCY_COLUMNS, settingsLine, titleOf } from "./common.js";
import { dependenceGrids } from "./dependence.js";
import { bindingMark, NOTABLE, nodeGrid } from "./run-tree.js";

function limitGrids(result: RunResult, most: number): Grid[] {
  const binding = result.nodes.flatMap((node) =>
    node.limits
      .filter(({ bindsAtBase, bindingInTail }) => bindsAtBase || bindingInTail >= NOTABLE)
      .map((limit) => ({ node, ...limit })),
  );
  const shown =
    binding.length > most ? binding.toSorted((a, b) => b.bindingInTail - a.bindingInTail).slice(0, most) : binding;
  const rows = shown.map(({ node, field, value, bindsAtBase, bindingInTail }) => [
    nodeLabel(node, result),
    field,
    value,
    bindsAtBase ? "binds" : "",
    bindingInTail,
  ]);
  const note =
    shown.length < binding.length ? `These are ${most} of ${binding.length}: --depth all lists every one.` : undefined;
  return rows.length > 0
    ? [
        grid(
          "Binding limits",
          [
            ["Node", "text"],
            ["Limit", "text"],
            ["Value", "amount"],
            ["Base case", "text"],
            ["Share of tail", "percent"],
          ],
          rows,
          note,
        ),
      ]
    : [];
}

function instrumentGrids({ instruments, nodes, currency }: RunResult): Grid[] {
  const rows = instruments.map(({ type, from, to, probability, mean, probabilityInTail, meanInTail }) => [
    `${INSTRUMENT_NAMES[type]}: ${from} → ${nodeLabel({ id: to, currency: nodes.find(({ id }) => id === to)?.currency ?? null }, { currency })}`,
    probability,
    mean,
    probabilityInTail,
    meanInTail,
  ]);
  const columns = [
    ["Instrument", "text"],
    ["Pays in", "percent", "All scenarios"],
    ["Mean paid", "amount", "All scenarios"],
    ["Pays in", "percent", "Group's tail"],
    ["Mean paid", "amount", "Group's tail"],
  ] as const;
  return rows.length > 0 ? [grid("Instruments", columns, rows)] : [];
}

/**
 * A table of the biting scenario's factors, cut to the `most` furthest from their medians; none if there are no
 * factors.
 */
export function bitingGrids({ bitingScenario: { factors, basis } }: RunResult, most = Infinity): Grid[] {
  const shown =
    factors.length > most
      ? factors.toSorted((a, b) => Math.abs(b.percentile - 0.5) - Math.abs(a.percentile - 0.5)).slice(0, most)
      : factors;
  const how = {
    factors: "revalued",
    both: "revalued, with the other columns averaged",
    columns: "not used by any valuation",
    supplied: "with NAVs supplied from outside",
  }[basis];
  const note =
    shown.length < factors.length
      ? `These are the ${most} most extreme of ${factors.length} factors: --depth all lists every one.`
      : undefined;
  return shown.length > 0
    ? [
        grid(
          `Biting scenario: smoothed factors, ${how}`,
          [
            ["Factor", "text"],
            ["Base", "number"],
            ["Value", "number"],
            ["Percentile", "percent"],
          ],
          shown.map(({ id, base, value, percentile }) => [id, base, value, percentile]),
          note,
        ),
      ]
    : [];
}

function stressGrids({ stresses, group }: RunResult): Grid[] {
  const differs = stresses.some(
    ({ ownFunds, ownFundsAsScenario }) => Math.abs(ownFunds - ownFundsAsScenario) > 1e-9 * Math.abs(ownFunds),
  );
  const rows = [{ ...group, id: "(no stress)", ownFundsAsScenario: "" }, ...stresses].map(
    ({ id, ownFunds, scr, surplus, ratio, ownFundsAsScenario }) => [
      id,
      ownFunds,
      scr,
      surplus,
      ratio,
      ownFundsAsScenario,
    ],
  );
  const notes = [
    differs &&
      "A stress moves the base case itself, so it earns no tax relief or reinsurance. As a scenario gives own funds with them.",
    flatteryAmong(
      stresses.map((stress) => [stress.id, stress]),
      group,
      "Under",
    ),
  ];
  const note = notes.filter(Boolean).join(" ") || undefined;
  return stresses.length > 0
    ? [
        grid(
          undefined,
          [["Stress", "text"], ...SOLVENCY_COLUMNS, ...(differs ? [["As a scenario", "amount"] as const] : [])],
          rows,
          note,
        ),
      ]
    : [];
}

function repeatGrids({ repeat, method }: RunResult): Grid[] {
  const rows = repeat?.nodes.map(({ id, mean, deviation }) => [id, mean, deviation]) ?? [];
  return repeat
    ? [
        grid(
          `Attributed ${method} SCR over ${repeat.sets} independent sets`,
          [
            ["Node", "text"],
            ["Mean", "amount"],
            ["Deviation of one set", "amount"],
          ],
          rows,
        ),
      ]
    : [];
}

/** The largest base NAV or SCR in a run, which sets the decimals of its amounts. */
export function runMagnitude({ nodes, group }: RunResult): number {
  return largest([group.scr, ...nodes.flatMap(({ nav, standalone }) => [nav, standalone.scr])]);
}

/** The tables of a page on what instruments pay and what stresses do. */
export function shockTables(result: RunResult): Grid[] {
  return [...stressGrids(result), ...instrumentGrids(result)];
}

/** The tables of a page on attribution and sampling. */
export function methodTables(result: RunResult): Grid[] {
  return [nodeGrid(result), ...repeatGrids(result), ...dependenceGrids(result.dependence)];
}

/** Both kinds together. The limits and the biting scenario have sections of their own. */
export function runTables(result: RunResult): Grid[] {
  return [...methodTables(result), ...shockTables(result)];
}

/** `depth` is the number of levels shown below the root; by default, as many as fit a screen. */
export function runView(result: RunResult, depth?: number): View {
  return {
    title: titleOf(result, "economic view"),
    subtitle: settingsLine(result),
    magnitude: runMagnitude(result),
    parts: [
      headline(result.group),
      nodeGrid(result, depth),
      ...limitGrids(result, depth === Infinity ? Infinity : 15),
      ...instrumentGrids(result),
      ...bitingGrids(result, depth === Infinity ? Infinity : 15),
      ...stressGrids(result),
      ...repeatGrids(result),
      ...(depth === Infinity ? dependenceGrids(result.dependence) : []),
    ],
  };
}

/** A row for each node, with its figures under every method. `parent` is its largest owner. */
export function runRecords({ nodes }: RunResult): Records {
  return nodes.map((node) => {
    const { id, name, owners, currency, nav, tnav, standalone, quantile, smoothed, biting } = node;
    return {
      id,
      name,
      parent: owners[0]?.id ?? null,
      currency,
      nav,
      tnav,
      ...prefixed("standalone", standalone),
      ...prefixed("quantile", quantile),
      ...prefixed("smoothed", smoothed),
      ...prefixed("biting", biting),
      binding: bindingMark(node),
    };
  });
}
