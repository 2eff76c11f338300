import { listed } from "../../model/faults.js";
import type { Failure, ProjectedPath, ProjectionResult } from "../../projection/results.js";
import { amountStyle, formatted } from "../format.js";
import { largest, type Part, prose, type View } from "../view.js";
import { plural, settingsLine, titleOf } from "./common.js";
import { annexesOf, pathGrids, summaryGrid } from "./projection-grids.js";

/** Failures of one year that a sentence names. */
const MOST_NAMED = 4;

const METHOD =
  "Today's scenarios are scaled for growth and moved by each stress. They are not simulated again, and earnings are as the model states them on every path.";

function failureText({ id, kind }: Failure, amount: string, root: string): string {
  return {
    cash: `the holding's cash falls ${amount} short of its minimum`,
    target: `${id === root ? "the group" : id} lacks ${amount} for its target`,
    scr: `${id} lacks ${amount} for its solo SCR`,
    mcr: `${id} lacks ${amount} for its MCR`,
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
    return `In ${plural(paths[0].years.length, "year")}, no path has to raise capital, and every target is met at each year's end.`;
  const { path, year, failures } = firstFailure;
  const { raise } = (paths.find(({ id }) => id === path) as ProjectedPath).years[Number(year) - 1];
  const named = failures.map((failure) => failureText(failure, show(failure.shortfall), root));
  return `The first failure is in year ${year} of ${pathName(path, result)}: ${listed(named, MOST_NAMED)}.${raise > 0 ? ` The group raises ${show(raise)} in that year.` : ""}`;
}

function levelText(result: ProjectionResult, show: (amount: number) => string): string {
  const { amount, path, year, heldBy } = result.levelDividend;
  const where = `${heldBy === "cash" ? "the holding's minimum cash" : "the group's target"} in year ${year} of ${pathName(path, result)}`;
  return amount === null
    ? `Even without a dividend, capital must be raised to keep ${where}.`
    : `The largest level dividend that every path bears without raising is ${show(amount)} a year. It is set by ${where}.`;
}

/** The view in pieces, so that a page can put its charts between them. */
export function projectionParts(result: ProjectionResult): { magnitude: number; summary: Part[]; paths: Part[][] } {
  const standings = [result.today, ...result.paths.flatMap(({ years }) => years)];
  const magnitude = largest(standings.flatMap(({ group, cash }) => [group.ownFunds, group.scr, cash]));
  const show = (amount: number): string => formatted(amount, "amount", amountStyle(magnitude));
  return {
    magnitude,
    summary: [prose(verdict(result, show)), prose(levelText(result, show)), summaryGrid(result), prose(METHOD)],
    paths: result.paths.map((path) => pathGrids(result, path)),
  };
}

/** What fails first and what can be paid, and then each path year by year. */
export function projectionView(result: ProjectionResult): View {
  const { magnitude, summary, paths } = projectionParts(result);
  return {
    title: titleOf(result, `projection over ${plural(result.paths[0].years.length, "year")}`),
    subtitle: settingsLine(result),
    magnitude,
    parts: [...summary, ...paths.flat()],
    annexes: annexesOf(result),
  };
}
