import { checkNodeName } from "./check-rules.js";
import { shown, suggestion } from "./faults.js";
import type { ModelNode, Plan, Target } from "./model.js";
import type { WrittenModel } from "./schema.js";
import type { Checker } from "./validate.js";

type WrittenPlan = NonNullable<WrittenModel["plan"]>;

function checkLinks(
  links: WrittenPlan["links"],
  nodes: ReadonlyMap<string, ModelNode>,
  checker: Checker,
): Plan["links"] {
  const checked: Plan["links"] = [];
  const owns = (owner: string, node: string): boolean =>
    nodes.get(node)?.owners.some(({ id }) => id === owner) ?? false;
  links?.forEach((link, i) => {
    if (!link) return;
    const { from, to, cost = 0, limit = Infinity } = link;
    const path = ["plan", "links", i];
    if (!checkNodeName(from, [...path, "from"], nodes, checker) || !checkNodeName(to, [...path, "to"], nodes, checker))
      return;
    if (!owns(from, to) && !owns(to, from))
      checker.fault(
        path,
        `neither of ${from} and ${to} owns the other directly. Capital moves along holdings: name a node and its owner.`,
      );
    if (checked.some((other) => other.from === from && other.to === to))
      checker.fault(path, `the link from ${from} to ${to} is listed twice. Merge the two entries.`);
    checked.push({ from, to, cost, limit });
  });
  return checked;
}

/**
 * The model's plan, or undefined if it has none. Under each stress that it names, it gets the `stressTargets` or,
 * without those, the plain targets again.
 */
export function checkPlan(
  written: WrittenModel,
  nodes: ReadonlyMap<string, ModelNode>,
  checker: Checker,
): Plan | undefined {
  if (!written.plan) return undefined;
  const { objective = "raise", stresses = [], stressTargets, links } = written.plan;
  const [plain, stressed] = (["targets", "stressTargets"] as const).map((key) =>
    Object.entries(written.plan?.[key] ?? {}).map(([id, ratio]): Target => {
      checkNodeName(id.normalize(), ["plan", key, id], nodes, checker);
      return { id: id.normalize(), ratio };
    }),
  );
  if (plain.length === 0 && checker.diagnostics.faults.length === 0)
    checker.fault(["plan", "targets"], "plan.targets is empty. Give a ratio for each entity, as in Life: 150%.");
  if (stressTargets && stresses.length === 0)
    checker.fault(
      ["plan", "stressTargets"],
      "plan.stressTargets needs plan.stresses. List the stresses under which they hold.",
    );
  const names = Object.keys(written.stresses ?? {});
  const chosen = stresses.flatMap((stress, i) => {
    const name = names.find((candidate) => candidate.normalize() === stress);
    if (stress !== undefined && name === undefined)
      checker.fault(
        ["plan", "stresses", i],
        `plan.stresses names ${shown(stress)}, which is not a stress.${suggestion(stress, names, " Define it under stresses.")}`,
      );
    return name ?? [];
  });
  return {
    objective,
    targets: [
      ...plain,
      ...[...new Set(chosen)].flatMap((stress) =>
        (stressTargets ? stressed : plain).map((target) => ({ ...target, stress })),
      ),
    ],
    links: checkLinks(links, nodes, checker),
  };
}
