import { describe, expect, it } from "vitest";
import { fit as fitProxies } from "../src/index.js";
import { codes, near, normals, refusal } from "./support/harness.js";

const nodes = ["Y"];
function points(seed, count, factors, correlation, value) {
  const draw = normals(seed);
  const rows = Array.from({ length: count }, () => {
    const common = Math.sqrt(correlation) * draw();
    return Array.from({ length: factors }, () => common + Math.sqrt(1 - correlation) * draw());
  });
  const columns = Object.fromEntries(rows[0].map((_, k) => [`x${k}`, rows.map((row) => row[k])]));
  return { ...columns, Y: rows.map((row) => value(row, draw)) };
}
const repeated = (table, times) =>
  Object.fromEntries(Object.entries(table).map(([name, column]) => [name, Array(times).fill(column).flat()]));
const quadratic = ([a, b]) => a + 5 * (a - b) ** 2;
const cubic = ([a, b, c, d]) => a + 5 * (a - b) ** 3 + (c - d) ** 2;

describe("the search for terms", () => {
  it.each([
    [2, 0.9, quadratic, 5],
    [2, 0.99, quadratic, 5],
    [5, 0.99, cubic, 9],
  ])(
    "finds the exact polynomial of %d factors correlated at %d, on 20 seeds",
    async (size, correlation, value, terms) => {
      for (let seed = 1; seed <= 20; seed++) {
        const [proxy] = (await fitProxies(points(seed, 300, size, correlation, value), { nodes })).proxies;
        near(proxy.outOfSample.largest, 0, 1e-8);
        expect(proxy.terms).toHaveLength(terms);
      }
    },
  );

  it("finds it where the full model has more terms than there are points", async () => {
    near((await fitProxies(points(1, 300, 25, 0.9, quadratic), { nodes })).proxies[0].outOfSample.largest, 0, 1e-8);
  });

  it("leaves only the noise", async () => {
    const noisy = points(1, 500, 5, 0.9, (row, draw) => cubic(row) + 0.3 * draw());
    near((await fitProxies(noisy, { nodes })).proxies[0].outOfSample.rootMeanSquare, 0.3, 0.06);
  });
});

describe("repeated points", () => {
  const once = points(1, 40, 2, 0, ([a, b], draw) => a * b + draw());

  it("change neither the terms nor the out-of-sample error", async () => {
    const [one, many] = [
      (await fitProxies(once, { nodes })).proxies[0],
      (await fitProxies(repeated(once, 10), { nodes })).proxies[0],
    ];
    expect(many.terms.map(({ term }) => term)).toEqual(one.terms.map(({ term }) => term));
    near(many.outOfSample.rootMeanSquare, one.outOfSample.rootMeanSquare);
  });

  it("count once toward the least number of points", async () => {
    expect(await refusal(fitProxies(repeated(points(1, 4, 2, 0, quadratic), 20), { nodes }))).toMatch(
      /4 points .* 80 rows/,
    );
  });

  it("are warned of among the validation points", async () => {
    expect(codes(await fitProxies(once, { nodes, validation: once }))).toEqual(["validation-in-sample"]);
  });
});

describe("points that repeat but for rounding", () => {
  const wavy = ([a, b, c]) => Math.sin(2 * a) + b * c;
  const exact = repeated(points(1, 25, 3, 0, wavy), 10);
  const blurred = (blur) => ({ ...exact, x0: exact.x0.map(blur), x1: exact.x1.map(blur), x2: exact.x2.map(blur) });
  const draw = normals(2);

  it.each([
    ["a jitter of 1e-9", (x) => x + 1e-9 * draw()],
    ["a jitter of 1e-4", (x) => x + 1e-4 * draw()],
    ["single precision", (x, row) => (row % 2 ? Math.fround(x) : x)],
    ["three decimals", (x, row) => (row % 2 ? Number(x.toFixed(3)) : x)],
  ])("with %s have the hold-out error of exact repeats", async (_, blur) => {
    const error = async (table) => (await fitProxies(table, { nodes })).proxies[0].outOfSample.rootMeanSquare;
    near(await error(blurred(blur)), await error(exact), 0.01);
  });

  it("do not include the neighbours in a dense set", async () => {
    const [proxy] = (
      await fitProxies(
        points(1, 3000, 1, 0, ([a]) => a * a),
        { nodes },
      )
    ).proxies;
    expect(proxy.terms).toHaveLength(2);
    near(proxy.outOfSample.points, 600, 0.02);
  });
});

it("an exact fit on few points is not said to be still improving", async () => {
  for (let seed = 1; seed <= 10; seed++) {
    const table = points(seed, 25, 3, 0.9, ([a, b, c]) => 10 * (a - b) ** 2 + c + a);
    const result = await fitProxies(table, { nodes, degree: 2 });
    near(result.proxies[0].outOfSample.largest, 0, 1e-8);
    expect(codes(result)).not.toContain("terms-exhausted");
  }
});
