import { checkNodeName } from "../check-rules.js";
import { shown, suggestion } from "../faults.js";
import type { Model, ModelNode, Stress } from "../model.js";
import type { WrittenModel } from "../schema.js";
import type { Checker } from "../validate.js";

type Movable = Pick<Model, "factors" | "rates" | "currency">;
type How = Stress["moves"][number]["how"];
type WrittenStress = NonNullable<WrittenModel["stresses"]>[string];

const VERBS = { set: "sets", shift: "shifts", scale: "scales" } as const;

/** What to say of a name that this kind of move cannot take. */
function unknownName(key: string, how: How, { factors, rates, currency }: Movable): string {
  const [names, currencies] = [factors.map(({ name }) => name), rates.map((rate) => rate.currency)];
  if (key === currency) return "the model's own currency, whose rate is always 1. Scale the other currencies.";
  if (currencies.includes(key)) return `which is a currency. Move its rate with scale, as in scale: {${key}: 0.9}.`;
  const remedy = " List it under scenarios.factors; a node is shocked under nav.";
  return how === "scale"
    ? `which is neither a factor nor the currency of a node.${suggestion(key, [...names, ...currencies], remedy)}`
    : `which is not a factor.${suggestion(key, names, remedy)}`;
}

function checkMoves(
  name: string,
  written: WrittenStress,
  model: Movable,
  checker: Checker,
): Pick<Stress, "moves" | "rates"> {
  const found: Pick<Stress, "moves" | "rates"> = { moves: [], rates: [] };
  const movers = new Map<number | string, { key: string; how: How }>();
  for (const how of ["set", "shift", "scale"] as const) {
    for (const [key, value] of Object.entries(written[how] ?? {})) {
      const fault = (message: string): void =>
        checker.fault(["stresses", name, how, key], `the stress ${name} ${message}`);
      const factor = model.factors.findIndex((candidate) => candidate.name === key.normalize());
      const rate = how === "scale" ? model.rates.findIndex(({ currency }) => currency === key.normalize()) : -1;
      if (factor < 0 && rate < 0) {
        fault(`names ${shown(key)}, ${unknownName(key, how, model)}`);
        continue;
      }
      const input = rate < 0 ? model.factors[factor].input : model.rates[rate].input;
      const earlier = movers.get(input ?? key);
      movers.set(input ?? key, { key, how });
      if (factor >= 0 && model.factors[factor].input !== input)
        fault(`scales ${key}, which is both a factor and a currency with another rate. Rename the factor.`);
      else if (earlier?.key === key) fault(`both ${VERBS[earlier.how]} and ${VERBS[how]} ${key}. Keep one.`);
      else if (earlier) fault(`moves both ${earlier.key} and ${key}, which are the same column. Keep one.`);
      else if (
        how === "scale" &&
        value === 0 &&
        model.rates.some((one, i) => i === rate || one.input === (input ?? -1))
      )
        fault(`scales ${key} by 0; an exchange rate is above 0.`);
      else if (rate < 0) found.moves.push({ factor, how, value });
      else found.rates.push({ rate, scale: value });
    }
  }
  return found;
}

/** The stresses in the order written, with each factor and currency turned into its position in the model. */
export function checkStresses(
  written: WrittenModel["stresses"],
  model: Movable,
  nodes: ReadonlyMap<string, ModelNode>,
  checker: Checker,
): Stress[] {
  return Object.entries(written ?? {}).map(([name, stress]) => {
    const path = ["stresses", name];
    const { moves, rates } = checkMoves(name, stress, model, checker);
    const shocks = Object.entries(stress.nav ?? {}).map(([id, amount]) => ({ id: id.normalize(), amount }));
    for (const { id } of shocks) checkNodeName(id, [...path, "nav", id], nodes, checker);
    if (moves.length + rates.length + shocks.length === 0 && checker.diagnostics.faults.length === 0)
      checker.fault(path, `the stress ${name} changes nothing. Give it scale, set, shift or nav.`);
    return { name, moves, rates, shocks };
  });
}
