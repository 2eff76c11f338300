import type { Fault } from "../../model/faults.js";
import type { ModelState } from "../../workbench/protocol.js";
import { type Outline, writtenAt } from "./outline.js";

/** A fault, with the place in the editor where it is mended. */
export interface PlacedFault extends Fault {
  /** Whether it is in the model's own text, as against a table. */
  isInText: boolean;
  line?: number;
  /** The position of the node that it concerns. */
  node?: number;
  /** The path of the value, which is that of its field or starts with it. */
  path: readonly PropertyKey[];
}

/** The sections in which the third key is a node's id. */
const BY_NODE = ["rules.nodes", "solvency.entities", "plan.targets"];

function placed(path: readonly PropertyKey[], message: string, outline: Outline): Pick<PlacedFault, "node" | "path"> {
  const [section, second, third] = path;
  if (section === "hierarchy" && typeof second === "number" && second < outline.nodes.length)
    return { node: second, path: path.length === 2 && lacksColumn(message) ? [...path, "column"] : path };
  if (section === "fx")
    return {
      path,
      node: outline.rows.find(({ position }) => writtenAt(outline, ["hierarchy", position, "currency"]) === second)
        ?.position,
    };
  const isByNode = BY_NODE.includes(path.slice(0, 2).join("."));
  return { path, node: isByNode ? outline.byId.get(String(third).normalize())?.position : undefined };
}

/** Whether a fault says that the scenarios have no column for a node. */
export function lacksColumn(message: string): boolean {
  return /^there is no column|needs a column, but/.test(message);
}

/** `outline` is that of the text which the engine read. */
export function placedFaults({ faults, faultPaths, file }: ModelState, outline: Outline | undefined): PlacedFault[] {
  return faults.map((fault, i) => {
    const path = faultPaths[i] ?? [];
    const line = fault.place.startsWith(`${file}:`) ? Number(fault.place.slice(file.length + 1)) : undefined;
    const isInText = line !== undefined || fault.place === file;
    return { ...fault, isInText, line, ...(outline ? placed(path, fault.message, outline) : { path }) };
  });
}

/** A fault in words. One in a table says where. */
export function faultText({ isInText, place, message }: PlacedFault): string {
  return isInText || !place ? message : `${place}: ${message}`;
}
