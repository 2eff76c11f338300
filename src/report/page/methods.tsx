import * as Plot from "@observablehq/plot";
import type { JSX } from "preact";
import type { NodeFigures, RunResult } from "../../engine/results.js";
import { CHART, Chart, INK, Key, sideLabels, usePaper } from "./paper.js";

const MOST = 16;

/** The nodes with the largest shares, in the order of the model. Among many, the root would only squeeze the scale. */
function leadingNodes({ nodes }: RunResult): NodeFigures[] {
  const risky = nodes.filter(({ smoothed, quantile, owners }) =>
    owners.length === 0 ? nodes.length <= MOST : smoothed.attributed !== 0 || quantile.attributed !== 0,
  );
  const largest = new Set(
    risky.toSorted((a, b) => Math.abs(b.smoothed.attributed) - Math.abs(a.smoothed.attributed)).slice(0, MOST),
  );
  return risky.filter((node) => largest.has(node));
}

/** With `baseline`, the nodes are its leading ones, so that rows keep their places while figures move. */
export function Methods({ run, baseline }: { run: RunResult; baseline?: RunResult }): JSX.Element {
  const {
    document,
    style: { divisor },
    unit,
  } = usePaper();
  const leading = leadingNodes(baseline ?? run);
  const rows = leading.map((before, y) => {
    const { quantile, smoothed, biting } = run.nodes.find(({ id }) => id === before.id) ?? before;
    const margin = 1.96 * (smoothed.standardError ?? 0);
    return {
      y,
      quantile: quantile.attributed / divisor,
      smoothed: smoothed.attributed / divisor,
      biting: biting.attributed / divisor,
      low: (smoothed.attributed - margin) / divisor,
      high: (smoothed.attributed + margin) / divisor,
      before: before[run.method].attributed / divisor,
    };
  });
  const hasMoved = baseline !== undefined && baseline !== run;
  const plot = Plot.plot({
    ...CHART,
    ...sideLabels(
      leading.map(({ id }) => id),
      28,
    ),
    document,
    marginTop: 4,
    marginBottom: 40,
    marginRight: 24,
    x: { label: `Attributed SCR (${unit})`, labelAnchor: "center", labelArrow: false, grid: true, ticks: 8, inset: 8 },
    marks: [
      Plot.gridY(),
      Plot.ruleX([0], { stroke: INK.grey }),
      hasMoved ? Plot.tickX(rows, { y: "y", x: "before", stroke: INK.grey, strokeWidth: 2 }) : null,
      Plot.ruleY(rows, { y: "y", x1: "low", x2: "high", stroke: INK.blue, strokeWidth: 2 }),
      Plot.dot(rows, { y: "y", x: "quantile", dy: -7, symbol: "square", fill: INK.text, r: 2.8 }),
      Plot.dot(rows, { y: "y", x: "smoothed", fill: INK.blue, r: 3.6 }),
      Plot.dot(rows, { y: "y", x: "biting", dy: 8, symbol: "triangle", fill: INK.orange, r: 3.2 }),
    ],
  });
  const legend = (
    <>
      <Key colour={INK.text} mark="■">
        quantile
      </Key>
      <Key colour={INK.blue} mark="●">
        smoothed, with its 95% error bar
      </Key>
      <Key colour={INK.orange} mark="▲">
        biting
      </Key>
      {hasMoved && (
        <Key colour={INK.grey} mark="|">
          baseline ({run.method})
        </Key>
      )}
    </>
  );
  return (
    <Chart
      plots={[plot]}
      legend={legend}
      how={`Each row is ${leading.length < MOST ? "a node's share" : `one of the ${MOST} largest shares`} of the group's SCR, with the nodes below it included; where the three marks lie far apart, the choice of method matters.`}
    />
  );
}
