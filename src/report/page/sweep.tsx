import * as Plot from "@observablehq/plot";
import type { JSX } from "preact";
import type { SweepResult } from "../../whatif/results.js";
import { inert, shortened } from "../terminal-text.js";
import { fieldFormat } from "../views/sweep.js";
import { CHART, Chart, INK, Key, usePaper } from "./paper.js";

const LINES = [
  { figure: "ownFunds", name: "own funds", stroke: INK.blue, mark: "―" },
  { figure: "scr", name: "SCR", stroke: INK.red, strokeDasharray: "5 3", mark: "- -" },
  { figure: "surplus", name: "surplus", stroke: INK.text, strokeDasharray: "1.5 3", mark: "···" },
] as const;

/** A sweep of one field. `at` marks a value of it, and `unitOfField` is for a node in another currency. */
export function SweepChart({
  field,
  points,
  at,
  width = CHART.width,
  unitOfField,
}: {
  field: string;
  points: SweepResult["points"];
  at?: number;
  width?: number;
  unitOfField?: string;
}): JSX.Element {
  const {
    document,
    style: { divisor },
    unit,
  } = usePaper();
  const format = fieldFormat(field);
  const scale = format === "level" ? 100 : format === "amount" ? 1 / divisor : 1;
  const x = ({ set }: (typeof points)[number]): number => scale * set[field];
  const frame = {
    ...CHART,
    document,
    width,
    marginLeft: 56,
    marginRight: 20,
    marginBottom: 40,
    marginTop: 24,
    x: {
      label: `${shortened(inert(field), 30)} (${format === "level" ? "%" : format === "amount" ? (unitOfField ?? unit) : "multiple"})`,
      labelAnchor: "center",
      labelArrow: false,
      ticks: 6,
    },
  } as const;
  const here = (): Plot.Markish =>
    at === undefined || at === Infinity ? null : Plot.ruleX([scale * at], { stroke: INK.grey });
  const amounts = Plot.plot({
    ...frame,
    height: 200,
    y: { label: unit, labelArrow: false, grid: true, ticks: 5 },
    marks: [
      here(),
      ...LINES.map(({ figure, name: _, mark: __, ...style }) =>
        Plot.line(points, { x, y: ({ group }) => group[figure] / divisor, strokeWidth: 1.8, ...style }),
      ),
    ],
  });
  const ratio = Plot.plot({
    ...frame,
    height: 150,
    y: {
      label: "Ratio (%)",
      labelArrow: false,
      grid: true,
      ticks: 4,
      nice: true,
      tickFormat: (y: number) => String(Number(y.toPrecision(5))),
    },
    marks: [
      here(),
      Plot.line(points, {
        x,
        y: ({ group }) => (group.ratio === null ? Number.NaN : Number((100 * group.ratio).toPrecision(8))),
        stroke: INK.blue,
        strokeWidth: 1.8,
      }),
    ],
  });
  return (
    <Chart
      plots={[amounts, ratio]}
      legend={LINES.map(({ name, stroke, mark }) => (
        <Key colour={stroke} mark={mark}>
          {name}
        </Key>
      ))}
      how="The lines are the group's figures at each value of the field; read the ratio beside the surplus, since a tighter limit can raise one and lower the other."
    />
  );
}
