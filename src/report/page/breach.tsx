import type { JSX } from "preact";
import type { BreachResult } from "../../breach/results.js";
import { breachView } from "../views/breach.js";
import { Bars } from "./bars.js";
import { ViewParts } from "./tables.js";

const MOST_BARS = 12;

/** The tables of `breach`, and the entities that are most likely to fall short as bars. */
export function Breaches({ result }: { result: BreachResult }): JSX.Element {
  const likeliest = result.entities
    .filter(({ belowScr }) => belowScr > 0)
    .sort((a, b) => b.belowScr - a.belowScr)
    .slice(0, MOST_BARS);
  return (
    <>
      <ViewParts view={breachView(result)} />
      {likeliest.length > 1 && (
        <Bars
          title="Who is most likely to fall short"
          axis="Chance of falling below the SCR"
          format="percent"
          bars={likeliest.map(({ id, belowScr }) => ({ label: id, to: belowScr }))}
          how="A bar is the share of scenarios in which the year's loss leaves that entity with less than today's SCR."
        />
      )}
    </>
  );
}
