import * as Plot from "@observablehq/plot";
import type { JSX } from "preact";
import type { ProjectionResult, Standing } from "../../projection/results.js";
import { inert, shortened } from "../terminal-text.js";
import { projectionParts } from "../views/projection.js";
import { CASH_LINES, pathLabel } from "../views/projection-grids.js";
import { CHART, Chart, INK, Key, usePaper } from "./paper.js";
import { ViewParts } from "./tables.js";

/** A page draws so many paths and panels of ratios. The tables have them all. */
const MOST_PATHS = 6;
const MOST_PANELS = 28;
const PANELS_IN_A_ROW = 4;

const GREEN = "#009e73";
const PURPLE = "#cc79a7";
/** Paths often coincide, so each is drawn thinner than the one before. */
const PATH_COLOURS = [INK.sky, INK.red, INK.text, GREEN, INK.orange, PURPLE];
const PATH_WIDTHS = [4.5, 2, 1.2, 1.2, 1.2, 1.2];
/** In the order of `CASH_LINES`. */
const CASH_COLOURS = [INK.blue, INK.grey, PURPLE, INK.orange, INK.sky, INK.red];

interface Panel {
  name: string;
  target: number | null;
  ratioIn(standing: Standing): number | null | undefined;
  beforeMovesIn?(standing: Standing): number | null;
}

function panelsOf({ today, target }: ProjectionResult): Panel[] {
  const panels: Panel[] = [
    { name: "Group, economic", target, ratioIn: ({ group }) => group.ratio },
    { name: "Group, method 1", target: null, ratioIn: ({ method1 }) => method1?.ratio },
    { name: "Group, combined methods", target: null, ratioIn: ({ combination }) => combination?.ratio },
    ...today.entities.map(
      ({ id, target: own }, k): Panel => ({
        name: id,
        target: own,
        ratioIn: ({ entities }) => entities[k].ratio,
        beforeMovesIn: ({ entities }) => (entities[k].injection > 0 ? entities[k].ratioBeforeMoves : null),
      }),
    ),
  ];
  return panels.filter(({ ratioIn }) => ratioIn(today) !== undefined);
}

function RatioChart({ result }: { result: ProjectionResult }): JSX.Element {
  const { document } = usePaper();
  const paths = result.paths.slice(0, MOST_PATHS);
  const panels = panelsOf(result);
  const years = paths[0].years.length;
  const plots = panels.slice(0, MOST_PANELS).map(({ name, target, ratioIn, beforeMovesIn }) => {
    const [lines, dips] = [ratioIn, beforeMovesIn].map((figure) =>
      paths.map((path) => [result.today, ...path.years].map((one) => 100 * (figure?.(one) ?? Number.NaN))),
    );
    const shown = [100, 100 * (target ?? 1), ...[...lines, ...dips].flat().filter(Number.isFinite)];
    return Plot.plot({
      ...CHART,
      document,
      className: "panel",
      width: CHART.width / PANELS_IN_A_ROW,
      height: 125,
      marginLeft: 38,
      marginRight: 12,
      marginTop: 26,
      marginBottom: 22,
      x: {
        label: null,
        domain: [0, years],
        ticks: Math.min(years, 5),
        tickFormat: "d",
      },
      y: {
        label: null,
        domain: [Math.min(...shown), 1.05 * Math.max(...shown)],
        nice: 3,
        ticks: 3,
        grid: true,
        tickFormat: (y: number) => `${y}%`,
      },
      marks: [
        Plot.text([shortened(inert(name), 24)], { frameAnchor: "top-left", dx: -30, dy: -21, fontWeight: 600 }),
        ...lines.map((line, k) => Plot.lineY(line, { stroke: PATH_COLOURS[k], strokeWidth: PATH_WIDTHS[k] })),
        ...dips.map((dip, k) =>
          Plot.dot(dip, { x: (_, year) => year, y: Plot.identity, stroke: PATH_COLOURS[k], r: 2.5 }),
        ),
        target === null ? null : Plot.ruleY([100 * target], { stroke: INK.text, strokeDasharray: "3 3" }),
      ],
    });
  });
  const isCut = panels.length > MOST_PANELS || result.paths.length > MOST_PATHS;
  return (
    <Chart
      title="Ratios by year against their targets"
      plots={plots}
      legend={[
        ...paths.map((path, k) => (
          <Key colour={PATH_COLOURS[k]} mark="―">
            {pathLabel(result, path)}
          </Key>
        )),
        <Key colour={INK.text} mark="- -">
          Target
        </Key>,
        <Key colour={INK.text} mark="○">
          Before an injection
        </Key>,
      ]}
      how={`Each line is a ratio from today (0) to each year's end, after dividends and injections; an entity ends above its target where a limit holds capital in it, and below where capital cannot reach it.${isCut ? " The tables also have what is not drawn." : ""}`}
    />
  );
}

/** Half the width of a bar, in years. */
const HALF_BAR = 0.3;

function CashChart({ result }: { result: ProjectionResult }): JSX.Element {
  const { document, style, unit } = usePaper();
  const paths = result.paths.slice(0, MOST_PATHS);
  const count = paths[0].years.length;
  const used = CASH_LINES.flatMap(([label, amount], k) =>
    paths.some(({ years }) => years.some(amount)) ? { label, amount, colour: CASH_COLOURS[k] } : [],
  );
  const bars = paths.flatMap(({ years }, path) =>
    years.flatMap((year, k) =>
      used.map(({ amount, colour }) => ({ path, year: k + 1, amount: amount(year) / style.divisor, colour })),
    ),
  );
  const levels = paths.flatMap(({ years }, path) =>
    [{ cash: result.today.cash, minimumCash: Number.NaN }, ...years].map(({ cash, minimumCash }, year) => ({
      path,
      year,
      cash: cash / style.divisor,
      least: minimumCash / style.divisor,
    })),
  );
  const plot = Plot.plot({
    ...CHART,
    document,
    height: 290,
    marginLeft: 56,
    marginTop: 44,
    marginBottom: 36,
    fx: {
      label: null,
      tickFormat: (k: number) => shortened(inert(pathLabel(result, paths[k])), Math.floor(90 / paths.length)),
    },
    x: {
      label: "Year",
      labelAnchor: "center",
      labelArrow: false,
      domain: [-HALF_BAR, count + 2 * HALF_BAR],
      ticks: Math.min(count, 5),
      tickFormat: "d",
    },
    y: { label: unit, labelArrow: false, grid: true, nice: true, ticks: 6 },
    color: { type: "identity" },
    marks: [
      Plot.rectY(
        bars,
        Plot.stackY({
          fx: "path",
          x1: ({ year }) => year - HALF_BAR,
          x2: ({ year }) => year + HALF_BAR,
          y: "amount",
          fill: "colour",
        }),
      ),
      Plot.ruleY([0], { stroke: INK.text }),
      Plot.line(levels, { fx: "path", x: "year", y: "least", stroke: INK.text, strokeDasharray: "3 3" }),
      Plot.line(levels, { fx: "path", x: "year", y: "cash", stroke: INK.text, strokeWidth: 1.8 }),
      Plot.dot(levels, { fx: "path", x: "year", y: "cash", fill: INK.text, stroke: "white", r: 3.5 }),
    ],
  });
  return (
    <Chart
      title="The holding's sources and uses of cash"
      plots={[plot]}
      legend={[
        ...used.map(({ label, colour }) => (
          <Key colour={colour} mark="■">
            {label}
          </Key>
        )),
        <Key colour={INK.text} mark="●">
          Closing cash
        </Key>,
        <Key colour={INK.text} mark="- -">
          Minimum cash
        </Key>,
      ]}
      how="Sources stand above the axis and uses below it; the line is the cash that they leave at each year's end."
    />
  );
}

/** A projection's verdict, its two charts, and each path's tables. */
export function Projection({ result }: { result: ProjectionResult }): JSX.Element {
  const { magnitude, summary, paths } = projectionParts(result);
  return (
    <>
      <ViewParts view={{ title: "", magnitude, parts: summary }} />
      <CashChart result={result} />
      <RatioChart result={result} />
      <ViewParts view={{ title: "", magnitude, parts: paths.flat() }} />
    </>
  );
}
