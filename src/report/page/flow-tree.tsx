import { type HierarchyPointNode, tree } from "d3-hierarchy";
import type { JSX } from "preact";
import type { NodeFigures, RunResult } from "../../engine/results.js";
import { inert, shortened } from "../terminal-text.js";
import { treeOf } from "../tree.js";
import { percentage } from "../views/common.js";
import { bindingMark } from "../views/run.js";
import { type Folding, fittingFolding, folded, type Shown } from "./fold.js";
import { INK, Key, usePaper } from "./paper.js";

const BOX = { width: 140, height: 30, column: 180, row: 36 };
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

function Box({ item, run, controls }: { item: Placed; run: RunResult; controls?: TreeControls }): JSX.Element {
  const { show } = usePaper();
  const { node, hidden, others } = item.data;
  const mark = others ? "" : bindingMark(node);
  const isSelected = !others && node.id === controls?.selected;
  const foreign = node.currency !== run.currency ? ` ${node.currency}` : "";
  const flow = others ? "" : node.owners.length > 0 ? `${show(node.nav)} → ${show(node.tnav)}` : show(node.nav);
  const share = others || !(node.owners[0]?.share < 1) ? "" : percentage(Number(node.owners[0].share.toFixed(2)));
  const tag = [share, hidden ? `+${hidden}` : ""].filter(Boolean).join(" ");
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
    mark && "binds",
    isSelected && "selected",
    others && "others",
    !others && controls?.changed.has(node.id) && "changed",
  ];
  return (
    <g
      class={kinds.filter(Boolean).join(" ")}
      data-node={others ? undefined : node.id}
      transform={`translate(${item.y},${item.x - BOX.height / 2})`}
      {...(live as object)}
    >
      <title>{label}</title>
      <rect width={BOX.width} height={BOX.height} rx="3" />
      <text class="id" x="6" y={others ? 19 : 12.5}>
        {shortened(name, (name === name.toUpperCase() ? 16 : 19) - tag.length - (mark ? 3 : 0))}
      </text>
      <text class="tag" x={BOX.width - 5} y="12.5" text-anchor="end">
        {tag}
        <tspan fill={INK.red}>{mark && ` ${MARKS[mark]}`}</tspan>
      </text>
      <text class="flow" x="6" y="25">
        {flow}
        {others || flow.length > 21 ? "" : foreign}
      </text>
    </g>
  );
}

/** The group from left to right, with each holding as wide as the TNAV that it passes up in the base case. */
export function FlowTree({ run, controls }: { run: RunResult; controls?: TreeControls }): JSX.Element {
  const { unit } = usePaper();
  const whole = treeOf(run.nodes);
  const size = ({ standalone }: NodeFigures): number => Math.abs(standalone.scr);
  const root = tree<Shown>()
    .nodeSize([BOX.row, BOX.column])
    .separation(() => 1)(folded(whole, controls?.folding ?? fittingFolding(whole), size, controls?.selected));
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
  const [width, height] = [root.height * BOX.column + BOX.width + 4, bottom - top + BOX.height + 6];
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
          viewBox={`-2 ${top - BOX.height / 2 - 3} ${width} ${height}`}
        >
          {links.map(({ from, to, amount, isMain }) => {
            const [start, end] = [to.y + BOX.width, from.y];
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
