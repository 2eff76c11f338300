import { totalOf } from "../../numerics/statistics.js";
import type {
  DividendLimit,
  Failure,
  ProjectedEntity,
  ProjectedPath,
  ProjectedYear,
  ProjectionResult,
  Standing,
} from "../../projection/results.js";
import { type Format, type Grid, grid, type Row, type Value } from "../view.js";
import { nodeLabel, percentage } from "./common.js";

type Column = readonly [heading: string, format: Format, over?: string];

const LIMIT_NAMES: Partial<Record<DividendLimit, string>> = { scr: "solo SCR", mcr: "MCR", nav: "all its NAV" };

const FAILURE_NAMES: Record<Failure["kind"], string> = {
  reachableCash: "minimum cash, within the root's reach",
  scrBeforeMoves: "SCR, before the moves",
  mcrBeforeMoves: "MCR, before the moves",
  cash: "minimum cash, before the raise",
  target: "target",
  scr: "solo SCR",
  mcr: "MCR",
  economic: "economic SCR",
  statement: "SCR in the statement",
  groupMcr: "floor in the statement",
};

/** The lines of the holding's cash, from one year's end to the next. Uses are negative. */
export const CASH_LINES: readonly (readonly [label: string, amount: (year: ProjectedYear) => number])[] = [
  ["Dividends received", ({ cashFlow }) => cashFlow.received],
  ["Interest, costs and earnings", ({ cashFlow }) => cashFlow.earnings],
  ["Stress on the cash", ({ cashFlow }) => cashFlow.stress],
  ["Injections", ({ cashFlow }) => cashFlow.injected],
  ["Dividend paid", ({ dividend }) => -dividend],
  ["Capital raised", ({ raise }) => raise],
];

/** "Base path", or the path's name. */
export function pathLabel({ paths }: ProjectionResult, { id }: ProjectedPath): string {
  return id === paths[0].id ? "Base path" : id;
}

function yearColumns({ years }: ProjectedPath, format: Format, over?: string): Column[] {
  return years.map(({ id }) => [`Year ${id}`, format, over]);
}

function lowest(ratios: readonly (number | null | undefined)[]): number | null {
  const known = ratios.filter((ratio) => typeof ratio === "number");
  return known.length > 0 ? Math.min(...known) : null;
}

/** A line for each path. */
export function summaryGrid(result: ProjectionResult): Grid {
  const inLaw = result.today.method1 !== undefined;
  const rows = result.paths.map((path) => [
    pathLabel(result, path),
    path.firstFailure === null ? "none" : `year ${path.firstFailure}`,
    totalOf(path.years, ({ raise }) => raise),
    totalOf(path.years, ({ cashFlow }) => -cashFlow.injected),
    Math.min(...path.years.map(({ cash }) => cash)),
    lowest(path.years.map(({ group }) => group.ratio)),
    ...(inLaw ? [lowest(path.years.map(({ method1 }) => method1?.ratio))] : []),
  ]);
  const columns: Column[] = [
    ["Path", "text"],
    ["First failure", "text"],
    ["Raised", "amount", "In all"],
    ["Injected", "amount", "In all"],
    ["Cash", "amount", "Lowest at a year's end"],
    ["Economic ratio", "percent", "Lowest at a year's end"],
  ];
  return grid(undefined, inLaw ? [...columns, ["Method 1", "percent", "Lowest at a year's end"]] : columns, rows);
}

function groupGrid({ today, target }: ProjectionResult, path: ProjectedPath, title: string): Grid {
  const { years } = path;
  const standings: Standing[] = [today, ...years];
  const views = [
    ["group", "Economic"],
    ["method1", "Method 1"],
    ["combination", "Combined methods"],
  ] as const;
  const rows: (Row | Value[])[] = [
    ["Opening cash", "", ...years.map(({ cashFlow }) => cashFlow.opening)],
    ...CASH_LINES.filter(([, amount], k) => k === CASH_LINES.length - 1 || years.some(amount)).map(
      ([label, amount]) => [label, "", ...years.map(amount)],
    ),
    { cells: ["Closing cash", ...standings.map(({ cash }) => cash)], strong: true },
    ...views
      .filter(([view]) => today[view])
      .flatMap(([view, name]) => [
        [`${name}: own funds`, ...standings.map((one) => one[view]?.ownFunds ?? null)],
        [`${name}: SCR`, ...standings.map((one) => one[view]?.scr ?? null)],
        {
          cells: [
            `${name}: ratio${view === "group" && target !== null ? ` (target ${percentage(target)})` : ""}`,
            ...standings.map((one): Value => ({ value: one[view]?.ratio ?? null, format: "percent" })),
          ],
          strong: true,
        },
      ]),
  ];
  const changeOfRules = years.find(({ rules }) => rules !== today.rules);
  const notes = [
    ...years.flatMap(({ id, stresses }) =>
      stresses.length > 0 ? `Year ${id} starts with ${stresses.join(" and ")}.` : [],
    ),
    ...(changeOfRules
      ? [`From year ${changeOfRules.id}, the statement follows the rules of ${changeOfRules.rules}.`]
      : []),
  ];
  const columns: Column[] = [["", "text"], ["Today", "amount"], ...yearColumns(path, "amount")];
  return grid(`${title}: the holding's cash and the group`, columns, rows, notes.join(" ") || undefined);
}

function failureGrids({ root }: ProjectionResult, { years }: ProjectedPath, title: string): Grid[] {
  const rows = years.flatMap(({ id: year, failures }) =>
    failures.map(({ id, kind, shortfall }) => [
      `Year ${year}`,
      id,
      id === root && kind === "target" ? "target, before the raise" : FAILURE_NAMES[kind],
      shortfall,
    ]),
  );
  const columns: Column[] = [
    ["When", "text"],
    ["Who", "text"],
    ["Short of", "text"],
    ["By", "amount"],
  ];
  return rows.length > 0 ? [grid(`${title}: what fails`, columns, rows)] : [];
}

function isHeldBack({ heldBy }: ProjectedEntity): boolean {
  return heldBy !== null && heldBy !== "target";
}

function entityGrids(result: ProjectionResult, path: ProjectedPath, title: string): Grid[] {
  const entities = result.today.entities.map((today, k) => ({
    label: nodeLabel(today, result),
    today,
    years: path.years.map((year) => year.entities[k]),
  }));
  /** Figures side by side, each year by year, for the entities of which some year passes `shows`. */
  const table = (
    what: string,
    figures: [over: string | undefined, format: Format, cell: (entity: ProjectedEntity) => Value][],
    shows: (entity: ProjectedEntity) => boolean = () => true,
    note?: string,
  ): Grid =>
    grid(
      `${title}: ${what}`,
      [["Entity", "text"], ...figures.flatMap(([over, format]) => yearColumns(path, format, over))],
      entities
        .filter(({ years }) => years.some(shows))
        .map(({ label, years }) => [label, ...figures.flatMap(([, , cell]) => years.map(cell))]),
      note,
    );
  const ratios = grid(
    `${title}: ratios after the moves`,
    [
      ["Entity", "text"],
      ["Target", "percent"],
      ["Today", "percent"],
      ...yearColumns(path, "percent"),
      ["Before moves", "percent", "Lowest"],
      ...(result.today.method1 ? [["Solo", "percent", "Lowest"] as const] : []),
    ],
    entities.map(({ label, today, years }) => [
      label,
      today.target ?? "",
      ...[today, ...years].map(({ ratio }) => ratio),
      lowest(years.map(({ ratioBeforeMoves }) => ratioBeforeMoves)),
      ...(today.solo ? [lowest(years.map(({ solo }) => solo?.ratio))] : []),
    ]),
  );
  return [
    ratios,
    table("own funds", [[undefined, "amount", ({ nav }) => nav]]),
    table("SCRs", [[undefined, "amount", ({ scr }) => scr]]),
    table(
      "dividends and injections",
      [
        ["Dividend declared", "amount", ({ dividend }) => dividend || ""],
        ["Injection received", "amount", ({ injection }) => injection || ""],
      ],
      ({ dividend, injection }) => dividend + injection > 0,
      entities.some(({ years }) => years.some(isHeldBack)) ? undefined : "Only its target limits each dividend.",
    ),
    table(
      "the limit that held back each dividend",
      [[undefined, "text", ({ heldBy }) => (heldBy ? (LIMIT_NAMES[heldBy] ?? heldBy) : "")]],
      isHeldBack,
      "Any other entity that has a target is held by that alone.",
    ),
  ].filter(({ rows }) => rows.length > 0);
}

/** One path's tables: the holding and the group, what fails, and the entities. */
export function pathGrids(result: ProjectionResult, path: ProjectedPath): Grid[] {
  const title = pathLabel(result, path);
  return [groupGrid(result, path, title), ...failureGrids(result, path, title), ...entityGrids(result, path, title)];
}

/** Every entity's year and every move, as lists for a workbook. */
export function annexesOf({ paths }: ProjectionResult): Grid[] {
  const listOf = (name: string, columns: Column[], rowsOf: (year: ProjectedYear) => Value[][]): Grid =>
    grid(
      name,
      [["Path", "text"], ["Year", "count"], ...columns],
      paths.flatMap(({ id, years }) =>
        years.flatMap((year) => rowsOf(year).map((row) => [id, Number(year.id), ...row])),
      ),
    );
  const all = (format: Format, ...headings: string[]): Column[] => headings.map((heading) => [heading, format]);
  return [
    listOf(
      "Projected entities",
      [
        ...all("text", "Entity", "Currency", "Dividend held by"),
        ...all("amount", "Own funds", "SCR", "Dividend", "Held back", "Injection"),
        ...all("percent", "Ratio", "Target", "Solo ratio", "MCR cover"),
      ],
      ({ entities }) =>
        entities.map(({ id, currency, heldBy, nav, scr, dividend, heldBack, injection, ratio, target, solo }) => [
          ...[id, currency ?? "", heldBy ?? "", nav, scr, dividend, heldBack, injection, ratio, target ?? ""],
          ...(solo ? [solo.ratio, solo.mcrRatio] : ["", ""]),
        ]),
    ),
    listOf(
      "Projected moves",
      [...all("text", "Kind", "From", "To", "Currency paid"), ...all("amount", "Paid", "Received")],
      ({ moves }) =>
        moves.map(({ kind, from, to, currency, amount, received }) => [
          kind,
          from,
          to,
          currency ?? "",
          amount,
          received,
        ]),
    ),
  ];
}
