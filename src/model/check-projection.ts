import { checkNodeName } from "./check-rules.js";
import { counted, shown, suggestion } from "./faults.js";
import { BASE_PATH, type ModelNode, type Projection } from "./model.js";
import type { WrittenModel } from "./schema.js";
import type { Checker, Path } from "./validate.js";

type WrittenProjection = NonNullable<WrittenModel["projection"]>;

function eachYear(value: number | number[], years: number, path: Path, checker: Checker): number[] {
  if (!Array.isArray(value)) return Array(years).fill(value);
  if (value.length !== years)
    checker.fault(
      path,
      `${checker.subject(path)} has ${counted(value.length, "value")}, but the projection has ${counted(years, "year")}. Give one for each year, or a single value without brackets for all.`,
    );
  return value;
}

function checkPaths({ years, paths }: WrittenProjection, stresses: string[], checker: Checker): Projection["paths"] {
  return Object.entries(paths ?? {}).map(([name, written]) => {
    const path = ["projection", "paths", name];
    if (name.trim().toLowerCase() === BASE_PATH)
      checker.fault(path, `a path is named ${shown(name)}, like the one without a stress. Give it another name.`);
    if (Object.keys(written).length === 0 && checker.diagnostics.faults.length === 0)
      checker.fault(path, `the path ${name} has no stress. Name one and its year, as in {Equities down: 1}.`);
    const strikes = Object.entries(written).flatMap(([key, when]) => {
      const fault = (message: string): void => checker.fault([...path, key], `the path ${name} ${message}`);
      const stress = stresses.find((candidate) => candidate.normalize() === key.normalize());
      const listed = [when].flat();
      const late = listed.find((year) => year > years);
      if (stress === undefined)
        fault(`names ${shown(key)}, which is not a stress.${suggestion(key, stresses, " Define it under stresses.")}`);
      else if (late !== undefined)
        fault(`has ${key} in year ${late}, but the projection ends with year ${years}. Move it, or add years.`);
      else if (listed.length === 0 || new Set(listed).size < listed.length)
        fault(`has ${key} in the years [${listed.join(", ")}]. Name at least one year, and each only once.`);
      return listed.map((year) => ({ stress: stress ?? key, year }));
    });
    return { name, strikes };
  });
}

/** The model's projection with a value for every year, or undefined if it has none. */
export function checkProjection(
  written: WrittenModel,
  nodes: ReadonlyMap<string, ModelNode>,
  checker: Checker,
): Projection | undefined {
  const { projection } = written;
  if (!projection) return undefined;
  const { years, dividend = 0, minimumCash = 0 } = projection;
  const [earnings, growth] = (["earnings", "growth"] as const).map((key) =>
    Object.entries(projection[key] ?? {}).map(([id, value]) => {
      const path = ["projection", key, id];
      checkNodeName(id.normalize(), path, nodes, checker);
      return { id: id.normalize(), values: eachYear(value, years, path, checker) };
    }),
  );
  const checked = {
    years,
    earnings,
    growth,
    dividend: eachYear(dividend, years, ["projection", "dividend"], checker),
    minimumCash: eachYear(minimumCash, years, ["projection", "minimumCash"], checker),
    paths: checkPaths(projection, Object.keys(written.stresses ?? {}), checker),
  };
  if (!written.plan && checker.diagnostics.faults.length === 0)
    checker.fault(
      ["projection"],
      "a projection needs the ratio that each entity keeps. Add them, as in plan: {targets: {Life: 150%}}.",
    );
  return checked;
}
