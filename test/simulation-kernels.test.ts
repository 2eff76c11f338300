import fc from "fast-check";
import seedrandom from "seedrandom";
import { describe, expect, it } from "vitest";
import { run } from "../src/index.js";
import { normalQuantile } from "../src/numerics/normal.js";
import { layoutOf, Polynomial } from "../src/numerics/polynomial.js";
import { kernels, newVector, vectorOf, withScratch } from "../src/numerics/scratch.js";
import { fillFrom } from "../src/scenarios/simulation/stream.js";
import { flat, near, normals, refusal } from "./support/harness.js";

describe("the stream's kernel", () => {
  const filled = (stream, length) =>
    withScratch(() => {
      const vectors = [0, 1, 2].map(() => newVector(length));
      fillFrom(stream, vectors, length);
      return vectors.flatMap((vector) => [...vector]);
    });
  const drawn = (stream, count) => Array.from({ length: count }, () => stream.double());

  it("gives the doubles of seedrandom's xor4096, from any place in its ring", () =>
    fc.assert(
      fc.property(fc.string(), fc.nat(130), fc.constantFrom(2, 62, 1024), (seed, used, length) => {
        const [ours, library] = [0, 1].map(() => seedrandom.xor4096(seed, { state: true }));
        for (const stream of [ours, library]) for (let i = 0; i < used; i++) stream.int32();
        expect(filled(ours, length)).toEqual(drawn(library, 3 * length));
      }),
      { numRuns: 30 },
    ));

  it("draws again after a zero, as seedrandom does", () => {
    // The first word is 0 as the ring and the counter are. The second is made to cancel the counter's next value.
    const step = 0x61c88647;
    const wanted = -(step ^ (step >>> 16));
    const unshifted = wanted ^ (wanted >>> 12) ^ (wanted >>> 24);
    const before = unshifted ^ (unshifted << 17);
    const state = { i: 127, w: -step, X: Array(128).fill(0).with(1, before) };
    const start = () => seedrandom.xor4096("", { state });
    const probe = start();
    expect([probe.int32(), probe.int32()]).toEqual([0, 0]);
    expect(filled(start(), 16)).toEqual(drawn(start(), 48));
  });
});

it("a vector's normal scores are those of its values one by one, in the centre and in both tails", () => {
  const edges = [0, 1, 0.5, 0.075, 0.925, 2 ** -54, 1e-300, 1 - 2 ** -53, Math.exp(-25)];
  const random = seedrandom.alea("scores");
  const values = [...edges, ...Array.from({ length: 700 }, (_, i) => random.double() ** (i % 3 === 0 ? 40 : 1))];
  const scores = withScratch(() => {
    const vector = vectorOf(values);
    kernels.normalScores(vector.byteOffset, values.length);
    return [...vector];
  });
  expect(scores).toEqual(values.map(normalQuantile));
  // By mpmath.
  near(scores[6], -37.0470962993612, 1e-14);
});

it("polynomials have the bits of plain sums in their own order, alone or together", () => {
  const [variable, number] = [fc.nat(3), fc.double({ min: -9, max: 9, noNaN: true })];
  const shape = fc.record({ times: fc.option(variable, { nil: undefined }), of: fc.array(variable, { maxLength: 4 }) });
  const draw = normals(1);
  fc.assert(
    fc.property(
      fc.array(shape, { minLength: 3, maxLength: 3 }),
      fc.array(fc.array(fc.nat(2), { minLength: 1, maxLength: 3 }), { maxLength: 21, size: "max" }),
      fc.infiniteStream(number),
      fc.integer({ min: 1, max: 35 }),
      (shapes, picks, numbers, n) =>
        withScratch(() => {
          const x = [0, 1, 2, 3].map(() => vectorOf(Array.from({ length: n }, draw)));
          const next = () => numbers.next().value;
          const sums = picks.map((groups) =>
            groups.map((k) => ({ ...shapes[k], constant: next(), terms: shapes[k].of.map((v) => [next(), v]) })),
          );
          const valueOfGroup = ({ times, constant, terms }, row) =>
            terms.reduce((sum, [a, v]) => sum + a * x[v][row], constant) * (x[times]?.[row] ?? 1);
          const expected = sums.map((groups) =>
            [...x[0].keys()].map((row) => groups.map((group) => valueOfGroup(group, row)).reduce((a, b) => a + b)),
          );
          const polynomials = sums.map((groups) => new Polynomial(layoutOf(groups), x));
          const outs = sums.map(() => newVector(n).fill(Number.NaN));
          Polynomial.evaluateTogether(polynomials, outs, n);
          expect(outs.map((out) => [...out])).toEqual(expected);
          expect(polynomials.map((one) => [...one.evaluate(newVector(n), n)])).toEqual(expected);
        }),
    ),
  );
});

describe("leaves that are valued in batches", () => {
  const draw = normals(2);
  const [x, y] = [0, 1].map(() => Float64Array.from({ length: 1000 }, draw));
  const ids = Array.from({ length: 37 }, (_, k) => `L${k}`);
  const model = (valuations) => ({
    hierarchy: [{ id: "Group" }, ...ids.map((id) => ({ id, parent: "Group" }))],
    confidence: 0.5,
    scenarios: { factors: { x: { base: 0 }, y: { base: 0 } }, valuations },
  });
  const valuations = Object.fromEntries(ids.map((id, k) => [id, `${k} + ${k + 1}*x + 2*x*y + ${k % 2}*abs(y)`]));

  it("give what columns of the same values give", async () => {
    const columns = ids.map((id, k) => [
      id,
      x.map((v, i) => k + (k + 1) * v + v * (2 * y[i]) + (k % 2) * Math.abs(y[i])),
    ]);
    const given = await run(flat(Object.fromEntries(ids.map((id, k) => [id, k])), { confidence: 0.5 }), {
      scenarios: Object.fromEntries(columns),
    });
    const valued = await run(model(valuations), { scenarios: { x, y } });
    const figures = ({ nodes }) => nodes.map(({ standalone, smoothed }) => ({ standalone, smoothed }));
    expect(figures(valued)).toEqual(figures(given));
  });

  it("are refused under their own name", async () => {
    const faulty = model({ ...valuations, L20: "x + sqrt(1 + y)" });
    const row = y.findIndex((value) => value < -1) + 1;
    expect(await refusal(run(faulty, { scenarios: { x, y } }))).toContain(`L20 is NaN in scenario "${row}"`);
  });
});
