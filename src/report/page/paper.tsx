import { type ComponentChildren, createContext, h, type JSX, type VNode } from "preact";
import { useContext } from "preact/hooks";
import type { Basis } from "../../engine/results.js";
import { type AmountStyle, amountStyle, formatted } from "../format.js";
import { inert, labelLines, widthOf } from "../terminal-text.js";
import type { Format, Value } from "../view.js";
import { unitOf } from "../views/common.js";

/** What every component draws with: a document for Plot, and how amounts are written. */
export interface Paper {
  document: Document;
  style: AmountStyle;
  /** For an axis, with the divisor of `style` in it. */
  unit: string;
}

/** Hands the paper down to every component. It has no default, so a page must provide one. */
export const PaperContext = createContext<Paper>(undefined as never);

/** The paper for a page whose largest amounts are about `magnitude`, in the currency and unit of `basis`. */
export function paperFor(document: Document, magnitude: number, basis: Pick<Basis, "currency" | "unit">): Paper {
  const style = amountStyle(magnitude);
  const scale = style.divisor > 1 ? `× ${formatted(style.divisor, "count", style)}` : "";
  return { document, style, unit: [unitOf(basis) || "model units", scale].filter(Boolean).join(" ") };
}

/** The page's paper, with `show`, which writes a value in its style: as an amount, unless another format is given. */
export function usePaper(): Paper & { show(value: Value, format?: Format): string } {
  const paper = useContext(PaperContext);
  return { ...paper, show: (value, format = "amount") => formatted(value, format, paper.style) };
}

/** Okabe and Ito's (2008) colours, which stay apart under the common kinds of colour blindness. */
export const INK = {
  blue: "#0072b2",
  sky: "#56b4e9",
  orange: "#e69f00",
  red: "#d55e00",
  grey: "#8a949e",
  pale: "#d5dce3",
  text: "#1c2733",
} as const;

/** The options of Plot that every chart starts from. */
export const CHART = {
  width: 680,
  style: { fontSize: "11px", fontFamily: "inherit", overflow: "visible" },
  className: "plot",
} as const;

const SIDE_LABEL = { characters: 46, lines: 3, lineHeight: 12 };

/** Names down the side of a chart, by position and in up to three lines, with the room that they need. */
export function sideLabels(
  names: readonly string[],
  leastRow: number,
): { marginLeft: number; height: number; y: object } {
  const lines = labelLines(names.map(inert), SIDE_LABEL.characters, SIDE_LABEL.lines);
  const labels = lines.map((label) => label.join("\n"));
  const row = Math.max(leastRow, ...lines.map(({ length }) => SIDE_LABEL.lineHeight * length + 4));
  return {
    marginLeft: 16 + 6.6 * Math.max(4, ...lines.flat().map(widthOf)),
    height: 44 + row * names.length,
    y: {
      type: "band",
      domain: labels.map((_, i) => i),
      tickFormat: (i: number) => labels[i],
      tickSize: 0,
      label: null,
      padding: 0.25,
    },
  };
}

/** Plot's elements as virtual ones, so that one renderer escapes all text. Its style sheet is in ours. */
function adopted(node: Node): VNode | string | null {
  if (node.nodeType === 3) return node.textContent;
  const { localName, attributes, childNodes } = node as Element;
  if (localName === "style") return null;
  return h(
    localName,
    Object.fromEntries(
      [...attributes]
        .filter(({ name }) => name !== "aria-label" && name !== "aria-description")
        .map(({ name, value }) => [name, value]),
    ),
    ...[...childNodes].map(adopted),
  ) as VNode;
}

/** `how` says in one sentence how to read it. */
export function Chart({
  title,
  how,
  plots,
  legend,
}: {
  title?: string;
  how: string;
  plots: Node[];
  legend?: ComponentChildren;
}): JSX.Element {
  return (
    <figure>
      {title && <h3>{title}</h3>}
      {legend && <p class="legend">{legend}</p>}
      <div role="img" aria-label={how}>
        {plots.map(adopted)}
      </div>
      <figcaption>{how}</figcaption>
    </figure>
  );
}

/** One entry of a legend: a coloured mark, followed by what it stands for. */
export function Key({
  colour,
  mark,
  children,
}: {
  colour: string;
  mark: string;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <span>
      <b style={{ color: colour }}>{mark}</b> {children}
    </span>
  );
}
