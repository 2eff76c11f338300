import type { JSX } from "preact";
import { useContext, useRef, useState } from "preact/hooks";
import { counted } from "../../model/faults.js";
import { isMap } from "../../model/validate.js";
import { EditingContext } from "./fields.js";
import { addNode, groupNodes, moveNodes } from "./node-edits.js";
import { NodeForm } from "./node-form.js";
import { NodeTable } from "./node-table.js";
import { nameIn, type Outline, type OutlineNode } from "./outline.js";

interface Props {
  selected: OutlineNode | undefined;
  onSelect(node: OutlineNode): void;
  /** Puts the focus on the selected row once it is drawn. */
  showRow(): void;
}

function scenarioFiles({ written: { scenarios } }: Outline): string[] {
  return [isMap(scenarios) ? scenarios.file : scenarios].flat().flatMap((entry) => {
    const { file, sheet } = isMap(entry) ? entry : { file: entry, sheet: undefined };
    return typeof file !== "string" ? [] : sheet ? `${file}[${sheet}]` : file;
  });
}

/** The hierarchy, the ways to add to it and to reshape it, and the fields of the selected node. */
export function NodesView({ selected, onSelect, showRow }: Props): JSX.Element {
  const { outline, apply } = useContext(EditingContext);
  const [sought, setSought] = useState("");
  const [ticked, setTicked] = useState<ReadonlySet<string>>(new Set());
  const [id, setId] = useState("");
  const [refusal, setRefusal] = useState<string>();
  const lastTicked = useRef("");
  const rows = outline.rows.filter((node) =>
    `${node.id} ${nameIn(node.written.name) ?? ""}`.toLowerCase().includes(sought.trim().toLowerCase()),
  );
  const chosen = outline.rows.filter((node) => ticked.has(node.id));
  const tick = (node: OutlineNode, isOn: boolean, isRange: boolean): void => {
    const [here, last] = [rows.indexOf(node), rows.findIndex((row) => row.id === lastTicked.current)];
    const meant = isRange && last >= 0 ? rows.slice(Math.min(here, last), Math.max(here, last) + 1) : [node];
    const ids = meant.map((row) => row.id);
    setTicked(new Set(isOn ? [...ticked, ...ids] : [...ticked].filter((one) => !ids.includes(one))));
    lastTicked.current = node.id;
  };
  const isTaken = outline.byId.get(id.trim().normalize());
  const submit = (event: Event): void => {
    event.preventDefault();
    const fault = apply(
      chosen.length === 0 ? addNode(id, selected) : isTaken ? moveNodes(chosen, isTaken) : groupNodes(chosen, id),
    );
    setRefusal(fault);
    if (fault) return;
    setId("");
    setSought("");
    setTicked(new Set());
    showRow();
  };
  const many = counted(chosen.length, "node");
  return (
    <div class="editor-columns">
      <div>
        <form class="toolbar node-tools" onSubmit={submit}>
          <input
            type="search"
            aria-label="Find nodes"
            placeholder="Find nodes"
            value={sought}
            onInput={({ currentTarget }) => setSought(currentTarget.value)}
            onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
          />
          <label>
            {chosen.length > 0 ? "Parent of the ticked nodes" : "Id of a new node"}{" "}
            <input
              type="text"
              autocomplete="off"
              list={chosen.length > 0 ? "inner-nodes" : undefined}
              value={id}
              onInput={({ currentTarget }) => setId(currentTarget.value)}
            />
          </label>
          <button type="submit">
            {chosen.length > 0
              ? `${isTaken ? "Move" : "Group"} ${many} under it`
              : selected
                ? `Add under ${selected.id}`
                : "Add the root"}
          </button>
          {chosen.length > 0 && (
            <button type="button" onClick={() => setTicked(new Set())}>
              Untick all
            </button>
          )}
          {refusal && (
            <p class="fault" role="alert">
              {refusal}
            </p>
          )}
        </form>
        <p class="note">
          Choose a node to edit it, or tick several to group or move them. Shift ticks a range, and ↑ and ↓ go from row
          to row.
        </p>
        <div class="node-rows">
          <NodeTable rows={rows} selected={selected} ticked={ticked} onSelect={onSelect} onTick={tick} />
          {rows.length === 0 && <p>{sought ? "No node has that name." : "The hierarchy has no nodes yet."}</p>}
        </div>
        <datalist id="inner-nodes">
          {outline.rows.flatMap((node) => (node.children.length > 0 ? <option value={node.id} /> : []))}
        </datalist>
        <datalist id="scenario-files">
          {scenarioFiles(outline).map((file) => (
            <option value={file} />
          ))}
        </datalist>
      </div>
      {selected && <NodeForm key={selected.position} node={selected} onRemoved={showRow} />}
    </div>
  );
}
