import { checkNodeName } from "./check-rules.js";
import { shown } from "./faults.js";
import { type Instrument, type ModelNode, riskFreeSheet } from "./model.js";
import type { WrittenModel } from "./schema.js";
import type { Checker } from "./validate.js";

/** Names each instrument, and gives a payer without a balance sheet an empty one to pay from. */
export function checkInstruments(
  written: WrittenModel["instruments"],
  nodes: Map<string, ModelNode>,
  checker: Checker,
  before: readonly Instrument[] = [],
): Instrument[] {
  const instruments = [...before];
  written?.forEach((instrument, i) => {
    if (!instrument) return;
    const path = ["instruments", i];
    const id =
      instrument.id ?? `${instrument.type}${instruments.filter(({ type }) => type === instrument.type).length + 1}`;
    if (nodes.has(id) || instruments.some((other) => other.id === id)) {
      checker.fault(
        [...path, "id"],
        `the id ${shown(id)} is already that of a node or an instrument. Give this instrument its own id.`,
      );
    }
    const [from, to] = (["from", "to"] as const).map((party) =>
      checkNodeName(instrument[party], [...path, party], nodes, checker) ? nodes.get(instrument[party]) : undefined,
    );
    if (!from || !to) return;
    if (from === to) checker.fault([...path, "to"], `${id} runs from ${from.id} to itself. Name two different nodes.`);
    if (!to.sheet)
      checker.fault(
        [...path, "to"],
        `${id} covers ${to.id}, which has no balance sheet of its own. Instruments act on own balance sheets: name a node below it, or give it a nav.`,
      );
    if (!from.sheet) nodes.set(from.id, { ...from, sheet: riskFreeSheet(0) });
    instruments.push({ ...instrument, id });
  });
  return instruments;
}
