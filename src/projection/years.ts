import type { Study } from "../engine/study.js";
import type { VariantScanner } from "../engine/variants.js";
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
  scanner: VariantScanner;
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

type Settled = Moves & Pick<Year, "scrsBefore" | "scrs" | "isSettled">;

/**
 * A year's moves on every path. They rest on the SCRs, and can change those of owners and of parties to a guarantee.
 * So they are made again from the SCRs that they leave until they stay the same, with one pass a round for all paths.
 */
async function settle({ study, scanner, setting }: Projector, starts: Books[], policy: Policy): Promise<Settled[]> {
  const before = await scrsOf(
    study,
    scanner,
    setting,
    starts.map(({ group }) => group),
  );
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
    const groups = open.map(({ moves }) => moves.end.group);
    const solos = solosStay ? open.map(({ path }) => before[path].solo) : undefined;
    const found = await scrsOf(study, scanner, setting, groups, solos);
    open = open.flatMap(({ path, rounds, moves }, k) => {
      const next = movesOf(setting, starts[path], found[k], policy);
      const isSettled = areAlike(moves, next);
      // An SCR that changes no move still changes what is spare and what is held back.
      const { held, spare } = isSettled ? next : moves;
      settled[path] = { ...moves, held, spare, scrsBefore: before[path], scrs: found[k], isSettled };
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

/** Every year, by path and with the base path first. `level` replaces the root's dividends, and nothing is raised. */
export async function yearsOf(projector: Projector, level?: number): Promise<Year[][]> {
  const { setting } = projector;
  const { projection, group } = setting;
  const paths = [{ name: BASE_PATH, strikes: [] }, ...projection.paths];
  const today = openingBooks(setting);
  const years: Year[][] = paths.map(() => []);
  for (let index = 0; index < projection.years; index++) {
    const number = index + 1;
    const policy = {
      dividend: level ?? projection.dividend[index],
      minimumCash: projection.minimumCash[index],
      raises: level === undefined,
    };
    const begun = paths.map(({ name, strikes }, k) => {
      const opening = years[k].at(-1)?.end ?? today;
      const stresses = strikes
        .filter(({ year }) => year === number)
        .map(({ stress }) => group.model.stresses.find((one) => one.name === stress) as Stress);
      const afterStress = struck(setting, opening, stresses);
      const afterTrading = traded(setting, afterStress, index);
      return { path: name, number, stresses, policy, opening, afterStress, afterTrading };
    });
    const settled = await settle(
      projector,
      begun.map(({ afterTrading }) => afterTrading),
      policy,
    );
    for (const [k, year] of begun.entries()) {
      const { reachableCash, end } = settled[k];
      const lack = policy.minimumCash - reachableCash - totalOf(years[k], ({ furtherRaise }) => furtherRaise);
      const furtherRaise = lack > LEAST_SHORTFALL * roundingAt(end.group, group.root) ? lack : 0;
      years[k].push({ ...year, ...settled[k], furtherRaise });
    }
  }
  return years;
}
