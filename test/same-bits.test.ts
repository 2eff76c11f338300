// A figure must not depend on the JavaScript engine that computes it.
import { readdirSync, readFileSync } from "node:fs";
import { transformSync } from "esbuild";
import { expect, it } from "vitest";
import { asinh, exp, log, pow, sinh } from "../src/numerics/elementary.js";
import { pinnedDraws } from "./support/pinned-draws.js";

/** These only lay figures out, guess at what a file holds, or are compiled to WebAssembly with a library of their own. */
const EXEMPT = /^(report|web|io\/survey)\/|\.(as|d)\.ts$/;
/** Whole powers of 2 and powers of a BigInt are exact. */
const INEXACT =
  /.{0,20}((?<!(?<![\w.])2 |\dn )\*\*[ =]|\b2 \*\* -?\d*\.\d|Math\.(pow|exp|log|a?sin|a?cos|a?tan|hypot|cbrt)).{0,20}/g;

function inexactIn(source) {
  const { code } = transformSync(source, { loader: "ts", legalComments: "none" });
  return code.replace(/\/\*[\s\S]*?\*\/|^\s*\/\/.*/gm, "").match(INEXACT) ?? [];
}

it("takes powers and transcendental functions from numerics/elementary.ts", () => {
  const found = readdirSync("src", { recursive: true })
    .map((file) => file.replaceAll("\\", "/"))
    .filter((file) => file.endsWith(".ts") && !EXEMPT.test(file))
    .flatMap((file) => inexactIn(readFileSync(`src/${file}`, "utf8")).map((use) => `${file}: ${use}`));
  expect(found).toEqual([]);
});

it("tells an inexact power from an exact one", () => {
  for (const source of ["f(x ** 2)", "f(x2 ** y)", "x **= y", "f(2 ** 0.5)", "x.map(Math.log1p)"])
    expect(inexactIn(source), source).toHaveLength(1);
  expect(inexactIn("/** A comment. */ f(2 ** 20, 2 ** -k, 10n ** n, Math.sqrt(x))")).toEqual([]);
});

it("agrees with the engine's functions but for the last bits, at the edges too", () => {
  const sizes = [0, 1e-300, 1e-9, 1 / 3, 0.5, 1, 1 + 1e-9, 2, 3, 30, 3e9, 1e20, 1e300, Infinity, Number.NaN];
  const points = sizes.flatMap((x) => [x, -x]);
  const agree = (ours, theirs) => Object.is(ours, theirs) || Math.abs(ours / theirs - 1) < 1e-15;
  for (const x of points) {
    for (const [name, ours] of Object.entries({ exp, log, sinh, asinh }))
      expect(agree(ours(x), Math[name](x)), `${name}(${x})`).toBe(true);
    for (const y of points.filter((y) => Number.isFinite(y) || Math.abs(x) !== 1))
      expect(agree(pow(x, y), x ** y), `${x} ^ ${y}`).toBe(true);
  }
});

// These are no expected values but a promise, like the other scenarios in released/. Never update them.
it("draws the same bits for every distribution and formula", async () => {
  await expect(pinnedDraws()).toMatchFileSnapshot("released/seed-7-hashes.txt");
});
