import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import seedrandom from "seedrandom";
import { afterAll, expect } from "vitest";
import { InputError } from "../../src/index.js";

export const CLI = resolve("dist/cli.cjs");

export function groupcap(args, cwd = ".", env = {}) {
  const words = typeof args === "string" ? args.split(" ") : args;
  return spawnSync(process.execPath, [CLI, ...words], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, ...env },
    maxBuffer: 2 ** 28,
  });
}

const scratch = mkdtempSync(join(tmpdir(), "groupcap-test-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** A new folder with these files, as a function from a name to its path. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(scratch, "case-"));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return (name = "") => join(folder, name);
}

/** The messages with which a call is refused, one to a line. */
export async function refusal(call) {
  const error = await call.then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  return error.message.replaceAll(/[^\s:]*case-\w{6}\//g, "");
}

export function near(actual, expected, tolerance = 1e-9, what = "") {
  expect(typeof actual, what).toBe("number");
  expect(Math.abs(actual - expected), `${what} ${actual} against ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.max(1, Math.abs(expected)),
  );
}

/** For toEqual and toMatchObject: the same data, with each number matched to six decimals. */
export function about(expected) {
  if (typeof expected === "number") return expect.closeTo(expected, 6);
  if (Array.isArray(expected)) return expected.map(about);
  if (expected?.constructor !== Object) return expected;
  return Object.fromEntries(Object.entries(expected).map(([key, value]) => [key, about(value)]));
}

export const byId = (list) => Object.fromEntries(list.map((item) => [item.id, item]));
export const codes = (result) => result.warnings.map(({ code }) => code);
export const sum = (values) => [...values].reduce((a, b) => a + b, 0);
export const average = (values) => sum(values) / values.length;
export const spread = (values, centre = average(values)) =>
  Math.sqrt(sum([...values].map((x) => (x - centre) ** 2)) / (values.length - 1));

/** Standard normal draws by Box and Muller, apart from the product's own generator. */
export function normals(seed) {
  const random = seedrandom.alea(String(seed));
  return () => Math.sqrt(-2 * Math.log(1 - random.double())) * Math.cos(2 * Math.PI * random.double());
}

/** A root with a leaf for each base value. */
export function flat(navs, rest = {}) {
  return {
    hierarchy: [{ id: "Group" }, ...Object.entries(navs).map(([id, nav]) => ({ id, parent: "Group", nav }))],
    ...rest,
  };
}

/** Whether tests that need a program can run. They say so if not, and under REQUIRE_TOOLS=1 they fail instead. */
export function isAtHand(program, name) {
  if (program) return true;
  if (process.env.REQUIRE_TOOLS) throw new Error(`${name} is not installed.`);
  process.stderr.write(`Skipped: the tests that need ${name}, which is not on the PATH.\n`);
  return false;
}

/** Ids that would act if they were not kept as text. */
export const HOSTILE = [
  "</script><img src=x onerror=alert(1)>",
  "=SUM(1)",
  "a\"b'&amp;",
  "A very long name of a legal entity that goes on and on, Ltd",
];

/** A model file whose leaves have those ids. */
export function hostileModel() {
  const draw = normals(3);
  const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
  const rows = Array.from({ length: 400 }, () => HOSTILE.map(() => (100 + 30 * draw()).toFixed(3)).join());
  const model = flat(Object.fromEntries(HOSTILE.map((id) => [id, 100])), {
    name: HOSTILE[0],
    unit: HOSTILE[0],
    confidence: 0.95,
    rules: { defaults: { maxTransfer: 90 } },
    scenarios: "s.csv",
  });
  return folderWith({
    "model.json": JSON.stringify(model),
    "s.csv": `${[HOSTILE.map(quoted).join(), ...rows].join("\n")}\n`,
  });
}
