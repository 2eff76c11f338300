import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { RunResult } from "../engine/results.js";
import { METHODS, type Method } from "../engine/settings.js";
import { inert } from "../model/inert.js";
import type { Question } from "../workbench/protocol.js";
import { useDownload } from "./client.js";
import type { Edits } from "./edits.js";

const FILES = {
  "rules.yaml": "Rules",
  "report.html": "Report",
  "report.xlsx": "Workbook",
  "run.json": "JSON",
} as const;

interface Props {
  nodes: RunResult["nodes"];
  question: Question;
  edits: Edits;
  onMethod(method: Method): void;
  onFind(id: string): void;
  children: JSX.Element;
}

/** The controls above the workbench: find a node, choose the method, undo or reset the changes, and download. */
export function Toolbar({ nodes, question, edits, onMethod, onFind, children }: Props): JSX.Element {
  const download = useDownload();
  const [status, setStatus] = useState("");
  const save = (file: keyof typeof FILES): void => {
    setStatus(`Preparing ${file}…`);
    download({ ...question, file }).then(
      () => setStatus(""),
      (error: Error) => setStatus(error.message),
    );
  };
  const find = (text: string): void => {
    const found =
      nodes.find(({ id }) => inert(id) === text) ??
      nodes.find(({ id, name }) => `${id} ${name ?? ""}`.toLowerCase().includes(text.toLowerCase()));
    setStatus(found ? "" : "No node has that name.");
    if (found && text) onFind(found.id);
  };
  return (
    <div class="toolbar">
      <input
        type="search"
        list="nodes"
        aria-label="Find a node"
        placeholder="Find a node"
        onChange={({ currentTarget }) => find(currentTarget.value.trim())}
      />
      <datalist id="nodes">
        {nodes.map(({ id, name }) => (
          <option value={id} label={name ?? undefined} />
        ))}
      </datalist>
      <label>
        Method{" "}
        <select value={question.method} onChange={({ currentTarget }) => onMethod(currentTarget.value as Method)}>
          {METHODS.map((method) => (
            <option>{method}</option>
          ))}
        </select>
      </label>
      <button type="button" title="Ctrl+Z" disabled={!edits.undo} onClick={edits.undo}>
        Undo
      </button>
      <button type="button" disabled={!edits.reset} onClick={edits.reset}>
        Reset
      </button>
      <span class="note">Download</span>
      {Object.entries(FILES).map(([file, label]) => (
        <button type="button" onClick={() => save(file as keyof typeof FILES)}>
          {label}
        </button>
      ))}
      {children}
      <span class="note" role="status">
        {status}
      </span>
    </div>
  );
}
