import type { ProjectedYear, ProjectionResult } from "../../projection/results.js";
import type { Records } from "../view.js";
import { prefixed } from "./common.js";

function recordsOf({ root, currency, target }: ProjectionResult, year: ProjectedYear): Records {
  const { group, method1, combination, dividend, raise, cash, cashFlow } = year;
  const ofRoot = {
    id: root,
    currency,
    nav: group.ownFunds,
    scr: group.scr,
    ratio: group.ratio,
    target,
    ratioBeforeMoves: null,
    dividend,
    injection: null,
    heldBy: null,
    heldBack: null,
    raise,
    cash,
    prudentRaise: year.prudentRaise,
    reachableCash: year.reachableCash,
    ...prefixed("cashFlow", cashFlow),
    ...prefixed("method1", method1 ?? {}),
    ...prefixed("combination", combination ?? {}),
  };
  return [ofRoot, ...year.entities.map(({ solo, ...entity }) => ({ ...entity, ...prefixed("solo", solo ?? {}) }))];
}

/** For each path and year, a row for the root, which has the holding's cash and the group, and one for each entity. */
export function projectionRecords(result: ProjectionResult): Records {
  const rows = result.paths.flatMap(({ id: path, years }) =>
    years.flatMap((year) =>
      recordsOf(result, year).map((record) => {
        const kinds = year.failures.filter(({ id }) => id === record.id).map(({ kind }) => kind);
        return { path, year: Number(year.id), ...record, failures: kinds.join(" ") || null };
      }),
    ),
  );
  const blank = Object.fromEntries(rows.flatMap((row) => Object.keys(row).map((key) => [key, null])));
  return rows.map((row) => ({ ...blank, ...row }));
}
