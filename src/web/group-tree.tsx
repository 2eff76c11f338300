import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { RunResult } from "../engine/results.js";
import { inert } from "../model/inert.js";
import { FlowTree, type TreeControls } from "../report/page/flow-tree.js";
import { type Folding, fittingFolding } from "../report/page/fold.js";
import { treeOf } from "../report/tree.js";

interface Props {
  run: RunResult;
  selected: string;
  changed: ReadonlySet<string>;
  onSelect(id: string): void;
}

/** The tree, with folding and the arrow keys. The way to the selected node is always open. */
export function GroupTree({ run, selected, changed, onSelect }: Props): JSX.Element {
  const [chosen, setFolding] = useState<Folding>(() => fittingFolding(treeOf(run.nodes)));
  const frame = useRef<HTMLDivElement>(null);
  const owners = new Map(run.nodes.map(({ id, owners: [first] }) => [id, first?.id]));
  const open = new Set(chosen.open);
  for (let id = owners.get(selected); id !== undefined; id = owners.get(id)) open.add(id);
  const setOpen = (id: string, isOpen: boolean): void =>
    setFolding({ ...chosen, open: new Set(isOpen ? [...open, id] : [...open].filter((other) => other !== id)) });
  const showAll = (id: string): void => setFolding({ open, whole: new Set([...chosen.whole, id]) });
  useLayoutEffect(() => {
    const item = [...(frame.current?.querySelectorAll<SVGElement>("[data-node]") ?? [])].find(
      ({ dataset }) => dataset.node === inert(selected),
    );
    if (frame.current?.contains(document.activeElement)) item?.focus({ preventScroll: true });
    item?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [selected]);
  const controls: TreeControls = {
    folding: { ...chosen, open },
    selected,
    changed,
    onPick({ node: { id }, others }) {
      if (others) return showAll(id);
      setOpen(id, id !== selected || !open.has(id));
      onSelect(id);
    },
    onKey(event, item) {
      const { id } = item.data.node;

      const level =
        item
          .ancestors()
          .at(-1)
          ?.descendants()
          .filter(({ depth }) => depth === item.depth) ?? [];
      const go = (to: typeof item | null | undefined): void =>
        to?.data.others ? showAll(to.data.node.id) : to ? onSelect(to.data.node.id) : undefined;
      const actions: Record<string, (() => void) | undefined> = {
        ArrowUp: () => go(level[level.indexOf(item) - 1]),
        ArrowDown: () => go(level[level.indexOf(item) + 1]),
        ArrowLeft: () => go(item.parent),
        ArrowRight: () => (item.children ? go(item.children[0]) : setOpen(id, true)),
        Enter: () => controls.onPick(item.data),
        " ": () => controls.onPick(item.data),
      };
      if (actions[event.key]) event.preventDefault();
      actions[event.key]?.();
    },
  };
  return (
    <div ref={frame}>
      <FlowTree run={run} controls={controls} />
      <p class="note">
        Click a node to see its rule, and again to fold it. In the tree, the arrow keys move and Enter folds.
      </p>
    </div>
  );
}
