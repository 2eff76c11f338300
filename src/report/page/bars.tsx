import * as Plot from "@observablehq/plot";
import type { JSX } from "preact";
import type { Format } from "../view.js";
import { CHART, Chart, INK, sideLabels, usePaper } from "./paper.js";

export interface Bar {
  label: string;
  from?: number;
  to: number;
  colour?: string;
  /** Written beside the bar. The default is its length as an amount. */
  text?: string;
}

/** Horizontal bars with their figures, so that no label can run into another. A `percent` axis is not an amount. */
export function Bars({
  title,
  how,
  axis,
  bars,
  format = "amount",
}: {
  title?: string;
  how: string;
  axis: string;
  bars: readonly Bar[];
  format?: Format;
}): JSX.Element {
  const { document, style, unit, show } = usePaper();
  const scale = format === "percent" ? 100 : 1 / style.divisor;
  const rows = bars.map(({ from = 0, to, colour, text }, y) => ({
    y,
    x1: scale * from,
    x2: scale * to,
    colour: colour ?? (to < from ? INK.orange : INK.blue),
    text: text ?? show(to - from, format),
  }));
  const side = sideLabels(
    bars.map(({ label }) => label),
    24,
  );
  const plot = Plot.plot({
    ...CHART,
    ...side,
    document,
    marginTop: 4,
    marginBottom: 40,
    marginRight: 16 + 6.5 * Math.max(0, ...rows.map(({ text }) => text.length)),
    x: {
      label: `${axis} (${format === "percent" ? "%" : unit})`,
      labelAnchor: "center",
      labelArrow: false,
      grid: true,
      ticks: 6,
      ...(rows.every(({ x1, x2 }) => x1 === 0 && x2 === 0) ? { domain: [0, 1] } : {}),
    },
    marks: [
      Plot.barX(rows, { y: "y", x1: "x1", x2: "x2", fill: "colour" }),
      Plot.ruleX([0], { stroke: INK.grey }),
      Plot.text(rows, { y: "y", x: ({ x1, x2 }) => Math.max(x1, x2), text: "text", dx: 5, textAnchor: "start" }),
    ],
  });
  return <Chart title={title} how={how} plots={[plot]} />;
}
