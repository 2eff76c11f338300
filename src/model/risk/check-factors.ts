import { shown } from "../faults.js";
import type { InputList } from "../inputs.js";
import { LIMITS } from "../limits.js";
import type { Factor } from "../model.js";
import type { WrittenModel } from "../schema.js";
import type { Checker, Path } from "../validate.js";
import { NAME } from "./parse.js";
import type { Marginal } from "./schema.js";

const RESERVED = ["cash", "residual", "this", "true", "false", "null"];

function checkMarginal(name: string, marginal: Marginal, path: Path, checker: Checker): void {
  const oneOf = (a: string, b: string, given: unknown[]): void => {
    if (
      given.filter((value) => value !== undefined).length !== 1 &&
      ![a, b].some((key) => checker.isFaulted([...path, key]))
    )
      checker.fault([...path, a], `${name} needs either ${a} or ${b}, and not both.`);
  };
  if (marginal.distribution === "gamma") oneOf("rate", "scale", [marginal.rate, marginal.scale]);
  if (marginal.distribution === "uniform" && marginal.min >= marginal.max)
    checker.fault([...path, "max"], `${name} has min ${marginal.min} and max ${marginal.max}; max must be the larger.`);
  if (marginal.distribution !== "empirical") return;
  oneOf("sample", "percentiles", [marginal.sample, marginal.percentiles]);
  const [first, last] = [marginal.percentiles?.[0][0] ?? 0, marginal.percentiles?.at(-1)?.[0] ?? 1];
  if (first > 0 || last < 1)
    checker.diagnostics.warn(
      "open-percentiles",
      `The percentiles of ${name} run from ${first} to ${last}. Beyond them it stays at the end values, which understates its tails: add points at 0 and 1.`,
    );
}

/** Factors take the first positions among the inputs. A `base` that is left out reads as NaN until the median is known. */
export function checkFactors(
  scenarios: WrittenModel["scenarios"],
  written: unknown,
  inputs: InputList,
  checker: Checker,
): Factor[] {
  // A factor that was refused keeps its name, so that the valuations which use it raise no further fault.
  const names = Object.keys(typeof written === "object" && written && !Array.isArray(written) ? written : {});
  if (names.length > LIMITS.factors)
    checker.fault(["scenarios", "factors"], `there are ${names.length} factors; the limit is ${LIMITS.factors}.`);
  return names.map((key) => {
    const name = key.normalize();
    const path = ["scenarios", "factors", key];
    const factor = scenarios?.factors && Object.hasOwn(scenarios.factors, key) ? scenarios.factors[key] : undefined;
    if (!NAME.test(name) || RESERVED.includes(name)) {
      checker.fault(
        path,
        `${shown(name)} cannot name a factor. Use letters, digits and _, starting with a letter, and none of ${RESERVED.join(", ")}; column can point to any heading.`,
      );
    }
    const marginal = factor?.distribution === undefined ? undefined : factor;
    if (marginal) checkMarginal(name, marginal, path, checker);
    if (marginal && !scenarios?.simulate && !checker.isFaulted(["scenarios", "simulate"]))
      checker.fault(
        ["scenarios", "simulate"],
        `${name} has a distribution, but nothing is simulated. Add scenarios.simulate, as in {count: 10000, seed: 1}.`,
      );
    const column = factor?.distribution === undefined ? factor?.column : undefined;
    const input = inputs.addFactor(name, column ?? name, path, marginal !== undefined || !factor);
    return { name, input, base: factor?.base ?? Number.NaN, group: factor?.group, marginal };
  });
}
