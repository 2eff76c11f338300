import { counted, listed } from "../../model/faults.js";
import { totalOf } from "../../numerics/statistics.js";
import type { Failure, LevelDividend, ProjectedPath, ProjectionResult } from "../../projection/results.js";
import { amountStyle, formatted } from "../format.js";
import { largest, type Part, prose, type View } from "../view.js";
import { settingsLine, titleOf } from "./common.js";
import { annexesOf, pathGrids, summaryGrid } from "./projection-grids.js";

/** Failures of one year that a sentence names. */
const MOST_NAMED = 4;

const METHOD =
  "Today's scenarios are scaled for growth and moved by each stress. They are not simulated again, and earnings are as the model states them on every path.";

const LEVEL_LIMITS: Record<LevelDividend["heldBy"], string> = {
  cash: "the holding's minimum cash",
  reachableCash: "the minimum in cash that can reach the root",
  target: "the group's target",
  economic: "the group's economic SCR",
  statement: "the group's SCR in the statement",
  groupMcr: "the group's floor in the statement",
  scr: "the parent's solo SCR",
  mcr: "the parent's MCR",
};

function failureText({ id, kind }: Failure, amount: string, root: string): string {
  return {
    cash: `the holding's cash falls ${amount} short of its minimum`,
    target: `${id === root ? "the group" : id} lacks ${amount} for its target`,
    scr: `${id} lacks ${amount} for its solo SCR`,
    mcr: `${id} lacks ${amount} for its MCR`,
    reachableCash: `the cash that can reach the root falls ${amount} short of the minimum`,
    scrBeforeMoves: `${id} is ${amount} below its SCR before the year's moves`,
    mcrBeforeMoves: `${id} is ${amount} below its MCR before the year's moves`,
    economic: `the group lacks ${amount} for its economic SCR`,
    statement: `the group lacks ${amount} for its SCR in the statement`,
    groupMcr: `the group lacks ${amount} for its floor in the statement`,
  }[kind];
}

function pathName(id: string, { paths }: ProjectionResult): string {
  return id === paths[0].id ? "the base path" : `the path ${id}`;
}

function verdict(result: ProjectionResult, show: (amount: number) => string): string {
  const { firstFailure, paths, root } = result;
  if (!firstFailure)
    return `In ${counted(paths[0].years.length, "year")}, no path has to raise capital, and every target is met at each year's end.`;
  const { path, year, failures } = firstFailure;
  const { raise } = (paths.find(({ id }) => id === path) as ProjectedPath).years[Number(year) - 1];
  const named = failures.map((failure) => failureText(failure, show(failure.shortfall), root));
  return `The first failure is in year ${year} of ${pathName(path, result)}: ${listed(named, MOST_NAMED)}.${raise > 0 ? ` The group raises ${show(raise)} in that year.` : ""}`;
}

function levelText(result: ProjectionResult, show: (amount: number) => string): string {
  const { amount, path, year, heldBy } = result.levelDividend;
  const where = `${LEVEL_LIMITS[heldBy]} in year ${year} of ${pathName(path, result)}`;
  return amount === null
    ? `Even without a dividend, capital must be raised to keep ${where}.`
    : `The largest level dividend that every path bears without raising is ${show(amount)} a year. It is set by ${where}.`;
}

/** The earliest breach of an MCR, unless the verdict has named it. */
function mcrParts(result: ProjectionResult, show: (amount: number) => string): Part[] {
  const [first] = result.paths
    .flatMap(({ id: path, years }) =>
      years.flatMap(({ id: year, failures }) =>
        failures.filter(({ kind }) => kind === "mcr" || kind === "mcrBeforeMoves").map((one) => ({ path, year, one })),
      ),
    )
    .sort((a, b) => Number(a.year) - Number(b.year));
  if (!first || result.firstFailure?.failures.slice(0, MOST_NAMED - 1).includes(first.one)) return [];
  const what = failureText(first.one, show(first.one.shortfall), result.root);
  return [prose(`An MCR is first breached in year ${first.year} of ${pathName(first.path, result)}: ${what}.`)];
}

/** What must be raised if cash that cannot reach the root is left out, on the paths where that is more. */
function trappedParts(result: ProjectionResult, show: (amount: number) => string): Part[] {
  const dearer = result.paths.flatMap(({ id, years }) => {
    const [prudent, stated] = [totalOf(years, (year) => year.prudentRaise), totalOf(years, (year) => year.raise)];
    return prudent > stated ? `${show(prudent)} in place of ${show(stated)} on ${pathName(id, result)}` : [];
  });
  if (dearer.length === 0) return [];
  return [
    prose(
      `The tables count cash that rules, links or outside owners keep from the root. Without it, the group must raise ${listed(dearer, MOST_NAMED)}.`,
    ),
  ];
}

/** The view in pieces, so that a page can put its charts between them. */
export function projectionParts(result: ProjectionResult): { magnitude: number; summary: Part[]; paths: Part[][] } {
  const standings = [result.today, ...result.paths.flatMap(({ years }) => years)];
  const magnitude = largest(standings.flatMap(({ group, cash }) => [group.ownFunds, group.scr, cash]));
  const show = (amount: number): string => formatted(amount, "amount", amountStyle(magnitude));
  return {
    magnitude,
    summary: [
      prose(verdict(result, show)),
      ...mcrParts(result, show),
      ...trappedParts(result, show),
      prose(levelText(result, show)),
      summaryGrid(result),
      prose(METHOD),
    ],
    paths: result.paths.map((path) => pathGrids(result, path)),
  };
}

/** What fails first and what can be paid, and then each path year by year. */
export function projectionView(result: ProjectionResult): View {
  const { magnitude, summary, paths } = projectionParts(result);
  return {
    title: titleOf(result, `projection over ${counted(result.paths[0].years.length, "year")}`),
    subtitle: settingsLine(result),
    magnitude,
    parts: [...summary, ...paths.flat()],
    annexes: annexesOf(result),
  };
}

/** For the workbook of a run: of each path only the cash and the group, since the annexes list every entity. */
export function shortProjectionView(result: ProjectionResult): View {
  const { summary, paths } = projectionParts(result);
  return { ...projectionView(result), parts: [...summary, ...paths.map(([cash]) => cash)] };
}
