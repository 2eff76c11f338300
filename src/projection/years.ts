import type { Passes } from "../engine/all-passes.js";
import type { Study } from "../engine/study.js";
import { BASE_PATH, type Stress } from "../model/model.js";
import { totalOf } from "../numerics/statistics.js";
import { type Books, openingBooks, struck, traded } from "./books.js";
import { LEAST_SHORTFALL, type Moves, movesOf, type Policy, roundingAt } from "./moves.js";
import { extrapolated, type Scrs, scrsOf } from "./scrs.js";
import type { Setting } from "./setting.js";

/** One year of one path, step by step. */
export interface Year extends Moves {
  path: string;
  /** 1 for the first year. */
  number: number;
  stresses: Stress[];
  policy: Policy;
  opening: Books;
  afterStress: Books;
  afterTrading: Books;
  /** Those of `afterTrading` and of `end`, each from a full aggregation. */
  scrsBefore: Scrs;
  scrs: Scrs;
  /** Whether those SCRs call for the very moves that were made. */
  isSettled: boolean;
  /** What must be raised beyond `raise` to keep the minimum in reachable cash, if earlier years have done the same. */
  furtherRaise: number;
}

/** What is being projected, and how its scenarios are read. */
export interface Projector {
  study: Study;
  passes: Passes;
  setting: Setting;
}

/** Beyond one round for each level of entities. Only guarantees use any of these. */
const FURTHER_ROUNDS = 40;

function areAlike({ end: { group } }: Moves, { end: { group: other } }: Moves): boolean {
  return group.nodes.every(({ exchange }, node) => {
    const gap = (group.model.nodes[node].sheet?.nav ?? 0) - (other.model.nodes[node].sheet?.nav ?? 0);
    return exchange.base * Math.abs(gap) <= roundingAt(group, node);
  });
}

/** A year of a path up to its moves. */
type Begun = Pick<Year, "stresses" | "opening" | "afterStress" | "afterTrading">;
type Start = Begun & Pick<Year, "scrsBefore">;

/** A year's moves on a path and, if they were found on the way, the start of the next year. */
type Settled = Moves & Pick<Year, "scrs" | "isSettled"> & { following?: Start };

/** The rounds of a year that measure the next year's start too. Later rounds are those of a guarantee, and may be many. */
const ROUNDS_AHEAD = 3;

/**
 * A year's moves on every path. They rest on the SCRs, and can change those of owners and of parties to a guarantee.
 * So they are made again from the SCRs that they leave until they stay the same, with one pass a round for all paths.
 * `onward` begins a path's next year, whose SCRs the same pass finds in case the moves do stay.
 */
async function settle(
  { study, passes, setting }: Projector,
  begun: readonly Start[],
  policy: Policy,
  onward?: (path: number, end: Books) => Begun,
): Promise<Settled[]> {
  const starts = begun.map(({ afterTrading }) => afterTrading);
  const before = begun.map(({ scrsBefore }) => scrsBefore);
  // A sure amount changes a solo SCR only through a guarantee, or a rule inside the entity that it has to pass.
  const solosStay =
    setting.guaranteed.size === 0 &&
    setting.levels
      .flat()
      .every((node) => setting.roles[node] !== "conduit" || setting.homes[node] === study.group.root);
  const settled: Settled[] = [];
  let open = starts.map((start, path) => ({
    path,
    rounds: [before[path]],
    moves: movesOf(setting, start, before[path], policy),
  }));
  for (let round = 0; open.length > 0 && round < setting.levels.length + FURTHER_ROUNDS; round++) {
    const ahead = onward && round < ROUNDS_AHEAD ? open.map(({ path, moves }) => onward(path, moves.end)) : [];
    const found = await scrsOf(study, passes.variants, setting, [
      ...open.map(({ path, moves }) => ({ group: moves.end.group, solo: solosStay ? before[path].solo : undefined })),
      ...ahead.map(({ afterTrading: { group } }) => ({ group })),
    ]);
    const following = ahead.map((year, k) => ({ ...year, scrsBefore: found[ahead.length + k] }));
    open = open.flatMap(({ path, rounds, moves }, k) => {
      const next = movesOf(setting, starts[path], found[k], policy);
      const isSettled = areAlike(moves, next);
      // An SCR that changes no move still changes what is spare and what is held back.
      const { held, spare } = isSettled ? next : moves;
      settled[path] = { ...moves, held, spare, scrs: found[k], isSettled, following: following[k] };
      if (isSettled) return [];
      const guess = extrapolated([...rounds, found[k]]);
      const isNew = guess.economic.some((scr, node) => scr !== found[k].economic[node]);
      return isNew
        ? { path, rounds: [guess], moves: movesOf(setting, starts[path], guess, policy) }
        : { path, rounds: [...rounds, found[k]], moves: next };
    });
  }
  return settled;
}

/** The years with their SCRs before the moves, from one pass for those that lack them. */
async function measured({ study, passes, setting }: Projector, years: readonly (Begun | Start)[]): Promise<Start[]> {
  const lacking = years.filter((year) => !("scrsBefore" in year));
  const groups = lacking.map(({ afterTrading: { group } }) => ({ group }));
  const found = await scrsOf(study, passes.variants, setting, groups);
  return years.map((year) => ({ scrsBefore: found[lacking.indexOf(year)], ...year }));
}

/** Every year, by path and with the base path first. `level` replaces the root's dividends, and nothing is raised. */
export async function yearsOf(projector: Projector, level?: number): Promise<Year[][]> {
  const { setting, passes } = projector;
  const { projection, group } = setting;
  const paths = [{ name: BASE_PATH, strikes: [] }, ...projection.paths];
  const begin = (index: number, path: number, opening: Books): Begun => {
    const stresses = paths[path].strikes
      .filter(({ year }) => year === index + 1)
      .map(({ stress }) => group.model.stresses.find((one) => one.name === stress) as Stress);
    const afterStress = struck(setting, opening, stresses);
    return { stresses, opening, afterStress, afterTrading: traded(setting, afterStress, index) };
  };
  const today = openingBooks(setting);
  const years: Year[][] = paths.map(() => []);
  let following: (Start | undefined)[] = [];
  for (let index = 0; index < projection.years; index++) {
    const number = index + 1;
    const policy = {
      dividend: level ?? projection.dividend[index],
      minimumCash: projection.minimumCash[index],
      raises: level === undefined,
    };
    const task = `Projecting year ${number} of ${projection.years}`;
    const begun = paths.map((_, k) => following[k] ?? begin(index, k, years[k].at(-1)?.end ?? today));
    const starts = await passes.during(task, () => measured(projector, begun));
    const onward = number < projection.years ? (k: number, end: Books): Begun => begin(index + 1, k, end) : undefined;
    const settled = await passes.during(task, () => settle(projector, starts, policy, onward));
    following = settled.map((one) => one.following);
    for (const [k, { following: _, ...moves }] of settled.entries()) {
      const { reachableCash, end } = moves;
      const lack = policy.minimumCash - reachableCash - totalOf(years[k], ({ furtherRaise }) => furtherRaise);
      const furtherRaise = lack > LEAST_SHORTFALL * roundingAt(end.group, group.root) ? lack : 0;
      years[k].push({ path: paths[k].name, number, policy, ...starts[k], ...moves, furtherRaise });
    }
  }
  return years;
}
