import { type HierarchyPointNode, tree } from "d3-hierarchy";
import type { JSX } from "preact";
import type { NodeFigures, RunResult } from "../../engine/results.js";
import { namesOf } from "../names.js";
import { inert, labelLines, widthOf } from "../terminal-text.js";
import { treeOf } from "../tree.js";
import { percentage } from "../views/common.js";
import { bindingMark } from "../views/run-tree.js";
import { type Folding, fittingFolding, folded, type Shown } from "./fold.js";
import { INK, Key, usePaper } from "./paper.js";

/** A box for short names, and one for long names, with the characters in a line of each. */
const BOXES = { narrow: { width: 140, characters: 19 }, wide: { width: 230, characters: 33 } };
const NAME = { lineHeight: 12, lines: 3 };
const GAP = { column: 40, row: 6 };
/** The rows of boxes with long names that fit an A4 page. */
const TALL_ROWS = 18;
const MARKS = { both: "◆", base: "■", tail: "▲", "": "" };
const BINDS = { both: "in the base case and the tail", base: "in the base case", tail: "in the tail", "": "" };

type Placed = HierarchyPointNode<Shown>;

export interface TreeControls {
  folding: Folding;
  selected?: string;
  changed: ReadonlySet<string>;
  onPick(item: Shown): void;
  onKey(event: KeyboardEvent, item: Placed): void;
}

/** The largest owner's share if it is not the whole, and the number of nodes that are folded. */
function tagOf({ node, hidden, others }: Shown): string {
  const share = others || !(node.owners[0]?.share < 1) ? "" : percentage(Number(node.owners[0].share.toFixed(2)));
  return [share, hidden ? `+${hidden}` : ""].filter(Boolean).join(" ");
}

/** Whether a name fits a narrow box beside its tag and mark. Capitals are wider. */
function isShort(name: string, shown: Shown): boolean {
  const room = BOXES.narrow.characters - (name === name.toUpperCase() ? 3 : 0);
  return widthOf(name) + tagOf(shown).length + (bindingMark(shown.node) ? 3 : 0) <= room;
}

interface BoxProps {
  item: Placed;
  /** Of its name. */
  lines: readonly string[];
  box: { width: number; height: number };
  run: RunResult;
  controls?: TreeControls;
}

function Box({ item, lines, box, run, controls }: BoxProps): JSX.Element {
  const { show } = usePaper();
  const { node, hidden, others } = item.data;
  const mark = others ? "" : bindingMark(node);
  const isSelected = !others && node.id === controls?.selected;
  const foreign = node.currency !== run.currency ? ` ${node.currency}` : "";
  const flow = others ? "" : node.owners.length > 0 ? `${show(node.nav)} → ${show(node.tnav)}` : show(node.nav);
  const tag = tagOf(item.data);
  const hasRoom = box.width === BOXES.narrow.width;
  const name = others ? `${others} smaller` : inert(node.id);
  const label = others
    ? name
    : `${name}${node.name ? ` (${inert(node.name)})` : ""}: ${flow}${foreign}${mark && `; a limit binds ${BINDS[mark]}`}`;
  const live = controls && {
    role: "treeitem",
    "aria-label": label,
    "aria-level": item.depth + 1,
    "aria-selected": isSelected,
    "aria-expanded": item.children ? true : hidden ? false : undefined,
    tabindex: isSelected ? 0 : -1,
    onClick: () => controls.onPick(item.data),
    onKeyDown: (event: KeyboardEvent) => controls.onKey(event, item),
  };
  const kinds = [
    "node",
    !hasRoom && "wide",
    mark && "binds",
    isSelected && "selected",
    others && "others",
    !others && controls?.changed.has(node.id) && "changed",
  ];
  return (
    <g
      class={kinds.filter(Boolean).join(" ")}
      data-node={others ? undefined : node.id}
      transform={`translate(${item.y},${item.x - box.height / 2})`}
      {...(live as object)}
    >
      <title>{label}</title>
      <rect width={box.width} height={box.height} rx="3" />
      {lines.map((line, k) => (
        <text class="id" x="6" y={others ? box.height / 2 + 4 : 12.5 + NAME.lineHeight * k}>
          {line}
        </text>
      ))}
      <text class="tag" x={box.width - 5} y={hasRoom ? 12.5 : box.height - 5} text-anchor="end">
        {tag}
        <tspan fill={INK.red}>{mark && ` ${MARKS[mark]}`}</tspan>
      </text>
      <text class="flow" x="6" y={box.height - 5}>
        {flow}
        {others || (hasRoom && flow.length > 21) ? "" : foreign}
      </text>
    </g>
  );
}

/** The group from left to right, with each holding as wide as the TNAV that it passes up in the base case. */
export function FlowTree({ run, controls }: { run: RunResult; controls?: TreeControls }): JSX.Element {
  const { unit } = usePaper();
  const whole = treeOf(run.nodes);
  const size = ({ standalone }: NodeFigures): number => Math.abs(standalone.scr);
  const names = namesOf(run.nodes);
  const nameOf = ({ node, others }: Shown): string =>
    others ? `${others} smaller` : inert(names.get(node.id) ?? node.id);
  const hasLongNames = [...names.values()].some((name) => widthOf(name) > BOXES.wide.characters);
  const folding = controls?.folding ?? fittingFolding(whole, hasLongNames ? TALL_ROWS : undefined);
  const visible = folded(whole, folding, size, controls?.selected);
  const shown = visible.descendants().map(({ data }) => data);
  const kind = shown.every((one) => isShort(nameOf(one), one)) ? BOXES.narrow : BOXES.wide;
  const labels = labelLines(shown.map(nameOf), kind.characters, NAME.lines);
  const box = { width: kind.width, height: 18 + NAME.lineHeight * Math.max(...labels.map(({ length }) => length)) };
  const root = tree<Shown>()
    .nodeSize([box.height + GAP.row, box.width + GAP.column])
    .separation(() => 1)(visible);
  const items: Placed[] = [];
  root.eachBefore((item) => items.push(item));
  const placed = new Map(items.flatMap((item) => (item.data.others ? [] : [[item.data.node.id, item]])));
  const links = items.flatMap((item) => {
    const { node, others } = item.data;
    if (others) return [{ from: item, to: item.parent as Placed, amount: 0, isMain: true }];
    return node.owners.flatMap(({ id, share }, k) => {
      const to = placed.get(id);
      return to ? [{ from: item, to, amount: share * node.tnav * node.rate, isMain: k === 0 }] : [];
    });
  });
  const widest = links.reduce((most, { amount }) => Math.max(most, Math.abs(amount)), 0) || 1;
  const [top, bottom] = items.reduce(([low, high], { x }) => [Math.min(low, x), Math.max(high, x)], [0, 0]);
  const [width, height] = [root.height * (box.width + GAP.column) + box.width + 4, bottom - top + box.height + 6];
  const how = `Each box gives a node's base NAV → the TNAV that it passes up (${unit}, or its own currency), and each band is as wide as the amount that flows to the owner on its left.`;
  return (
    <figure>
      <p class="legend">
        <Key colour={INK.sky} mark="▬">
          surplus passed up
        </Key>
        <Key colour={INK.orange} mark="▬">
          deficit passed up
        </Key>
        <Key colour={INK.red} mark="■">
          limit binds at base
        </Key>
        <Key colour={INK.red} mark="▲">
          in the tail
        </Key>
        <Key colour={INK.red} mark="◆">
          both
        </Key>
        {items.some(({ data }) => data.hidden) && <span>+n folded nodes</span>}
        {links.some(({ isMain }) => !isMain) && <span>dashed: a further owner</span>}
      </p>
      <div class="tree-frame">
        <svg
          class="tree"
          role={controls ? "tree" : "img"}
          aria-label={controls ? "The group" : how}
          width={width}
          height={height}
          viewBox={`-2 ${top - box.height / 2 - 3} ${width} ${height}`}
        >
          {links.map(({ from, to, amount, isMain }) => {
            const [start, end] = [to.y + box.width, from.y];
            const bend = Math.max((end - start) / 2, 20);
            return (
              <path
                d={`M${start},${to.x}C${start + bend},${to.x} ${end - bend},${from.x} ${end},${from.x}`}
                fill="none"
                stroke={amount < 0 ? INK.orange : amount > 0 ? INK.sky : INK.grey}
                stroke-opacity="0.7"
                stroke-width={Math.max((16 * Math.abs(amount)) / widest, 1)}
                stroke-dasharray={isMain ? undefined : "4 3"}
              />
            );
          })}
          {items.map((item) => (
            <Box
              key={`${item.data.others ? "+" : "="}${item.data.node.id}`}
              item={item}
              lines={labels[shown.indexOf(item.data)]}
              box={box}
              run={run}
              controls={controls}
            />
          ))}
        </svg>
      </div>
      <figcaption>{how}</figcaption>
    </figure>
  );
}
