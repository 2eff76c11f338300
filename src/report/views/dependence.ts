import { counted } from "../../model/faults.js";
import type { FileDependence } from "../../scenarios/dependence.js";
import { type Grid, grid } from "../view.js";

/** The rank correlation of each pair of files, wanted and reached; no table for a single file. */
export function dependenceGrids(dependence: FileDependence | undefined): Grid[] {
  if (!dependence) return [];
  const { files, join, wanted, reached, scenarios } = dependence;
  const short = files.map((file) => file.replace(/^.*[\\/](?=[^\\/*]+$)/, ""));
  const names = new Set(short).size === short.length ? short : files;
  const rows = names.flatMap((name, i) =>
    names
      .slice(i + 1)
      .map((other, k) => [name, other, ...(wanted ? [wanted[i][i + 1 + k]] : []), reached[i][i + 1 + k]]),
  );
  const how = join
    ? `Their rows were put in order by a ${join.df === null ? "Gaussian copula" : `t copula with ${counted(join.df, "degree")} of freedom`}, seed ${join.seed}. Wanted is what that copula implies.`
    : "The files were joined on their scenario ids.";
  return [
    {
      ...grid(
        "Rank correlations between the files",
        [["File", "text"], ["With", "text"], ...(wanted ? [["Wanted", "factor"] as const] : []), ["Reached", "factor"]],
        rows,
        `Spearman's correlation of each file's total loss, over ${counted(scenarios, "scenario")}. ${how}`,
      ),
      name: "Correlations",
    },
  ];
}
