import { checkNodeName } from "./check-rules.js";
import { type Entity, type Instrument, isRisky, type ModelNode, type SolvencySection } from "./model.js";
import type { WrittenModel } from "./schema.js";
import type { Checker } from "./validate.js";

/** Why a node's own balance sheet is no subordinated debt; undefined if it can be one. */
export function debtFault({ id, sheet }: ModelNode): string | undefined {
  const nav = sheet?.nav;
  if (nav === undefined || isRisky(sheet))
    return `${id} is listed as subordinated, but has no risk-free balance sheet. Give it a nav below 0 and riskFree: true.`;
  return nav > 0
    ? `${id} is listed as subordinated, but its nav is ${nav}. A debt has a nav below 0: write ${-nav}.`
    : undefined;
}

function checkEntity({ id, holding, mcr, method }: Entity, node: ModelNode, checker: Checker): void {
  const path = ["solvency", "entities", id];
  if (holding && mcr)
    checker.fault(
      [...path, "mcr"],
      `${id} is a holding and has an mcr, which only an insurer has. Remove one of the two.`,
    );
  if (method === 2 && node.owners.length === 0)
    checker.fault(
      [...path, "method"],
      `${id} is the root, so it cannot be added to the group by method 2. The statement gives method 2 for the whole group anyway.`,
    );
}

function checkDebt(
  node: ModelNode,
  entities: readonly Entity[],
  instruments: readonly Instrument[],
): string | undefined {
  const { id, owners } = node;
  const role =
    (owners.length === 0 && "the root") ||
    (entities.some((entity) => entity.id === id) && "a legal entity") ||
    (instruments.some(({ from, to }) => from === id || to === id) && "a party to an instrument");
  return role ? `${id} is listed as subordinated, but is ${role}. Give the debt a node of its own.` : debtFault(node);
}

/** The model's `solvency` section with its defaults, or undefined if it has none. */
export function checkSolvency(
  written: WrittenModel["solvency"],
  nodes: ReadonlyMap<string, ModelNode>,
  instruments: readonly Instrument[],
  checker: Checker,
): SolvencySection | undefined {
  if (!written) return undefined;
  const { contribution = "euler", integration = 1, rules } = written;
  const entities = Object.entries(written.entities).map(([id, entity]) => ({ ...entity, id: id.normalize() }));
  if (entities.length === 0)
    checker.fault(
      ["solvency", "entities"],
      "solvency.entities is empty. List the legal entities, as in Life: {mcr: 20}.",
    );
  for (const entity of entities) {
    const node = nodes.get(entity.id);
    checkNodeName(entity.id, ["solvency", "entities", entity.id], nodes, checker);
    if (node) checkEntity(entity, node, checker);
  }
  const subordinated = Object.entries(written.subordinated ?? {}).map(([key, tier]) => {
    const [id, path] = [key.normalize(), ["solvency", "subordinated", key]];
    const node = nodes.get(id);
    checkNodeName(id, path, nodes, checker);
    const fault = node && checkDebt(node, entities, instruments);
    if (fault) checker.fault(path, fault);
    return { id, tier };
  });
  return { contribution, rules, integration, subordinated, entities };
}
