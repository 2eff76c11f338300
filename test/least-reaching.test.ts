import fc from "fast-check";
import { expect, it } from "vitest";
import { leastReaching } from "../src/numerics/least-reaching.js";

it("the least value at which x reaches a target is the target, to the last bit", () =>
  fc.assert(
    fc.property(fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { maxLength: 4 }), (targets) => {
      expect(leastReaching((xs) => xs, targets)).toEqual(targets.map((target) => target + 0));
    }),
  ));

it("a flat stretch is met at its start, and a target above a cap never", () => {
  const steps = (xs) => xs.map((x) => Math.min(Math.max(Math.floor(x), -2), 5));
  expect(leastReaching(steps, [2.5, 5, 6, -2])).toEqual([3, 5, Infinity, -Number.MAX_VALUE]);
});
