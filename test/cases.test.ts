// Each folder of cases/ holds inputs and an expected.json of commands, values, tolerances and their sources.
// A check may also have: `in`, a subfolder to run in; `exit`; `says`, words that standard error must hold; `warns` and
// `silentOn`, warning codes; and `orSays`, words of which one in a warning or a refusal will do in place of the rest.
// A value is exact, a number within `tolerance`, or a range with `min`, `max` or both.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { codes, groupcap } from "./support/harness.js";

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

function expectValue(actual, expected, tolerance, path) {
  const range = typeof expected === "number" ? { min: expected - tolerance, max: expected + tolerance } : expected;
  if (range === null || typeof range !== "object") return expect(actual, path).toBe(expected);
  expect(actual, path).toBeGreaterThanOrEqual(range.min ?? -Infinity);
  expect(actual, path).toBeLessThanOrEqual(range.max ?? Infinity);
}

describe.each(readdirSync("test/cases"))("%s", (name) => {
  const checks = JSON.parse(readFileSync(`test/cases/${name}/expected.json`, "utf8"));
  it.each(checks.map((check) => [check.in ? `${check.in}: ${check.args}` : check.args, check.source, check]))(
    "%s (%s)",
    (_, __, check) => {
      const { args, exit = 0, says = [], orSays = [], warns = [], silentOn = [], values = {}, tolerance } = check;
      const { status, stdout, stderr } = groupcap(`${args} --format json`, join("test/cases", name, check.in ?? ""));
      const isExcused = orSays.some((word) => stderr.toLowerCase().includes(word.toLowerCase()));
      expect(isExcused ? [0, 2] : [exit], stderr).toContain(status);
      if (isExcused) return;
      for (const word of says) expect(stderr).toContain(word);
      const result = stdout && JSON.parse(stdout);
      for (const code of warns) expect(codes(result)).toContain(code);
      for (const code of silentOn) expect(codes(result)).not.toContain(code);
      for (const [path, expected] of Object.entries(values)) expectValue(pick(result, path), expected, tolerance, path);
    },
  );
});
