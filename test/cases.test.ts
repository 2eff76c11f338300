// Each folder of cases/ holds inputs and an expected.json of commands, values, tolerances and their sources.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { groupcap } from "./support/harness.js";

function pick(result, path) {
  return path
    .split(".")
    .reduce(
      (value, key) =>
        Array.isArray(value)
          ? key.startsWith("#")
            ? value[Number(key.slice(1))]
            : value.find(({ id }) => id === key)
          : value[key],
      result,
    );
}

describe.each(readdirSync("test/cases"))("%s", (name) => {
  const checks = JSON.parse(readFileSync(`test/cases/${name}/expected.json`, "utf8"));
  it.each(checks.map((check) => [check.args, check.source, check]))(
    "%s (%s)",
    (args, _, { exit = 0, says = [], values = {}, tolerance }) => {
      const { status, stdout, stderr } = groupcap(`${args} --format json`, `test/cases/${name}`);
      expect(status, stderr).toBe(exit);
      for (const word of says) expect(stderr).toContain(word);
      const result = stdout && JSON.parse(stdout);
      for (const [path, expected] of Object.entries(values)) {
        const actual = pick(result, path);
        if (typeof expected !== "number" && typeof expected?.min !== "number") expect(actual, path).toBe(expected);
        else {
          expect(actual, path).toBeGreaterThanOrEqual(expected.min ?? expected - tolerance);
          expect(actual, path).toBeLessThanOrEqual(expected.max ?? expected + tolerance);
        }
      }
    },
  );
});
