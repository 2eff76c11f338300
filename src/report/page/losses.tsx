import * as Plot from "@observablehq/plot";
import type { JSX } from "preact";
import type { Distribution } from "../../engine/distribution.js";
import type { RunResult } from "../../engine/results.js";
import type { Histogram } from "../../numerics/histogram.js";
import { percentage } from "../views/common.js";
import { CHART, Chart, INK, Key, usePaper } from "./paper.js";

/** A histogram's bins as Plot draws them, with their edges divided by the `divisor` of the amounts shown. */
export function binsOf(
  { from, width, shares }: Histogram,
  divisor: number,
): { x1: number; x2: number; share: number }[] {
  return shares.map((share, i) => ({
    x1: (from + i * width) / divisor,
    x2: (from + (i + 1) * width) / divisor,
    share,
  }));
}

/** Two charts: the group's losses with the SCR marked, and the weights that the headline method puts on the worst. */
export function Losses({
  run,
  distribution: { losses, weights },
}: {
  run: RunResult;
  distribution: Distribution;
}): JSX.Element {
  const {
    document,
    style: { divisor },
    unit,
    show,
  } = usePaper();
  const bins = binsOf(losses, divisor);
  const [scr, funds] = [run.group.scr / divisor, run.group.ownFunds / divisor];
  const [left, right] = [bins[0].x1, bins[bins.length - 1].x2];
  const showsFunds = funds > left && funds < right + (right - left) / 2;
  const frame = { ...CHART, document, marginLeft: 52, marginRight: 24, marginBottom: 40, marginTop: 24 };
  const x = { label: `Loss of own funds (${unit})`, labelAnchor: "center", labelArrow: false } as const;
  const whole = Plot.plot({
    ...frame,
    height: 220,
    x,
    y: { label: "Scenarios (%)", labelArrow: false, percent: true, grid: true, ticks: 4 },
    marks: [
      Plot.rect([0], {
        x1: () => Math.min(scr, right),
        x2: () => (showsFunds ? Math.max(right, funds) : right),
        fill: INK.orange,
        fillOpacity: 0.18,
      }),
      Plot.rectY(bins, { x1: "x1", x2: "x2", y: "share", fill: INK.sky, insetLeft: 0.5 }),
      Plot.ruleY([0]),
      Plot.ruleX([scr], { stroke: INK.red, strokeWidth: 1.5 }),
      showsFunds ? Plot.ruleX([funds], { stroke: INK.text, strokeDasharray: "4 3" }) : null,
    ],
  });
  const points = weights.map(({ loss, weight }) => ({ loss: loss / divisor, weight }));
  const tail = Plot.plot({
    ...frame,
    height: 170,
    x: { ...x, inset: 10 },
    y: { label: "Weight of one rank (%)", labelArrow: false, percent: true, grid: true, ticks: 4 },
    marks: [
      Plot.ruleX(points, { x: "loss", y: "weight", stroke: INK.sky }),
      Plot.dot(points, { x: "loss", y: "weight", fill: INK.blue, r: 2 }),
      Plot.ruleY([0]),
      Plot.ruleX([scr], { stroke: INK.red, strokeWidth: 1.5 }),
    ],
  });
  const scrKey = (
    <Key colour={INK.red} mark="|">
      SCR {show(run.group.scr)}
    </Key>
  );
  const cut =
    losses.outside > 0
      ? ` (the most extreme ${percentage(Number(losses.outside.toPrecision(1)))} are off the chart)`
      : "";
  return (
    <>
      <Chart
        title="The loss distribution"
        plots={[whole]}
        legend={
          <>
            {scrKey}
            {showsFunds && (
              <Key colour={INK.text} mark="┊">
                own funds {show(run.group.ownFunds)}
              </Key>
            )}
          </>
        }
        how={`Each bar is the share of scenarios with that loss, and the shaded tail lies beyond the SCR${cut}.`}
      />
      <Chart
        title="The weights on the tail"
        plots={[tail]}
        legend={scrKey}
        how={`Each stem is a scenario among the worst ${weights[weights.length - 1].rank.toLocaleString("en")}, and the ${run.method === "quantile" ? "quantile" : "smoothed"} SCR is the mean of such losses under these weights.`}
      />
    </>
  );
}
