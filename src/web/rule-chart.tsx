import * as Plot from "@observablehq/plot";
import type { JSX } from "preact";
import type { NodeFigures } from "../engine/results.js";
import { transferFunction } from "../model/rule.js";
import type { Rule } from "../model/rule-fields.js";
import type { Histogram } from "../numerics/histogram.js";
import { evaluate } from "../numerics/piecewise.js";
import { binsOf } from "../report/page/losses.js";
import { CHART, Chart, INK, Key, type Paper, usePaper } from "../report/page/paper.js";

/** In pixels. */
const SIZE = { width: 372, height: 190 };

interface Props {
  node: NodeFigures;
  /** Undefined until the server has answered. */
  navs: Histogram | undefined;
  rule: Rule;
  baseline: Rule;
  unit: string;
}

function rulePlot(
  { node, rule, baseline, unit }: Props,
  navs: Histogram,
  { document, style: { divisor } }: Paper,
): Node {
  const [from, to] = [navs.from, navs.from + navs.width * navs.shares.length];
  const pointsOf = (one: Rule, xs?: number[]): [number, number][] => {
    const f = transferFunction(one, node.nav);
    return (xs ?? [from, ...f.knots.filter((x) => x > from && x < to), to]).map((x) => [
      x / divisor,
      evaluate(f, x) / divisor,
    ]);
  };
  const [low, high] = [Math.min(from, 0) / divisor, Math.max(to, 0) / divisor];
  const tallest = Math.max(...navs.shares);
  return Plot.plot({
    ...CHART,
    document,
    ...SIZE,
    marginLeft: 52,
    marginRight: 16,
    marginTop: 24,
    marginBottom: 38,
    x: { label: `NAV (${unit})`, labelAnchor: "center", labelArrow: false, ticks: 5 },
    y: { label: "TNAV", labelArrow: false, grid: true, ticks: 5 },
    marks: [
      Plot.rectY(binsOf(navs, divisor), {
        x1: "x1",
        x2: "x2",
        y1: low,
        y2: ({ share }) => low + (0.6 * (high - low) * share) / tallest,
        fill: INK.pale,
      }),
      Plot.ruleY([0], { stroke: INK.grey }),
      Plot.ruleY([low, high], { stroke: "none" }),
      Plot.line(pointsOf(baseline), { stroke: INK.grey, strokeDasharray: "4 3" }),
      Plot.line(pointsOf(rule), { stroke: INK.blue, strokeWidth: 2.2 }),
      Plot.dot(pointsOf(rule, [node.nav]), { fill: INK.text, r: 4 }),
      Plot.dot(pointsOf(rule, [node.smoothed.nav]), { fill: INK.red, symbol: "triangle", r: 4 }),
    ],
  });
}

/**
 * A node's rule as a curve over the distribution of its NAV. Until that is known the plot is blank but takes its full
 * room, so that the sliders below it do not move under the pointer.
 */
export function RuleChart(props: Props): JSX.Element {
  const paper = usePaper();
  const plot = props.navs
    ? rulePlot(props, props.navs, paper)
    : Plot.plot({ ...CHART, ...SIZE, document: paper.document });
  const legend = (
    <>
      <Key colour={INK.blue} mark="―">
        rule
      </Key>
      <Key colour={INK.grey} mark="- -">
        baseline
      </Key>
      <Key colour={INK.text} mark="●">
        base case
      </Key>
      <Key colour={INK.red} mark="▲">
        mean NAV in the group's tail
      </Key>
    </>
  );
  return (
    <Chart
      plots={[plot]}
      legend={legend}
      how="The curve turns NAV into TNAV, and the grey bars show how often each NAV occurs."
    />
  );
}
