import type { Factor, Model, Simulate } from "../../model/model.js";
import type { Marginal } from "../../model/risk/schema.js";
import { square } from "../../numerics/elementary.js";
import { type Layout, layoutOf, Polynomial } from "../../numerics/polynomial.js";
import { isInScratch, kernels, newVector, type Vector } from "../../numerics/scratch.js";
import { affine, combine } from "../../numerics/vectors.js";
import type { Copula, Draw, SimulationPlan, Simulator } from "../simulator.js";
import { fromScore, gammaFromScore, percentileOf, scoreFromT } from "./marginals.js";
import { CHUNK, dealtPoints, type Uniforms, uniformsById, uniformsByPosition } from "./uniforms.js";

/**
 * Each latent as a sum of shocks. Two neighbours with the same terms are evaluated together, so one may take a term of
 * the other's with a loading of 0. That changes no bit, provided that the shocks are finite.
 */
function mixesOf({ loadings }: Copula, areFinite: boolean): Layout[] {
  return loadings.map((own, i) => {
    const other = (areFinite && loadings[i % 2 === 0 ? i + 1 : i - 1]) || own;
    const terms = loadings.flatMap((_, k) => (own[k] || other[k] ? [[own[k] ?? 0, k] as const] : []));
    return layoutOf([{ constant: 0, terms }]);
  });
}

/**
 * Draws the simulated factors. With latents x = L e, the shocks e of the file's factors are given by their ranks and the
 * rest are drawn. Under a t copula the drawn ones share the scale √((df + Σ given e²) / χ²), with df + given degrees.
 */
export class Generator implements Simulator {
  readonly joined: Factor[];
  readonly plan: SimulationPlan;
  private readonly settings: Simulate;
  private readonly givenShocks: Float64Array[];
  private readonly mixes: Layout[];
  private readonly uniforms: Uniforms;
  private readonly toScore: ((latent: number) => number) | undefined;
  private readonly halfChiSquare: ((score: number) => number) | undefined;

  constructor(
    private readonly model: Model,
    plan: SimulationPlan,
  ) {
    this.settings = model.simulate as Simulate;
    const { df } = this.settings;
    this.joined = this.settings.joined.map((factor) => model.factors[factor]);
    const key = `${plan.seed}${plan.set ? `/${plan.set}` : ""}`;
    const file =
      plan.file && plan.sampler === "sobol"
        ? { ...plan.file, points: plan.file.points ?? dealtPoints(key, plan.file) }
        : plan.file;
    this.plan = { ...plan, file };
    this.givenShocks = file?.shocks ?? [];
    this.uniforms = file
      ? uniformsById(key, this.dimensions, file)
      : uniformsByPosition(plan.sampler, key, this.dimensions);
    this.mixes = mixesOf(plan.copula, !df);
    this.toScore = df ? scoreFromT(df) : undefined;
    this.halfChiSquare = df
      ? gammaFromScore((df + this.givenShocks.filter((_, i) => this.copula.loadings[i][i] > 0).length) / 2)
      : undefined;
  }

  get copula(): Copula {
    return this.plan.copula;
  }

  get dimensions(): number {
    return this.joined.length - this.givenShocks.length + (this.settings.df ? 1 : 0);
  }

  another(set: number | string): Simulator {
    const file = this.plan.file && { ...this.plan.file, points: undefined };
    return new Generator(this.model, { ...this.plan, set: String(set), file });
  }

  valueAt(member: number): (latent: number) => number {
    const value = fromScore(this.joined[member].marginal as Marginal);
    const { toScore } = this;
    return toScore ? (latent) => value(toScore(latent)) : value;
  }

  percentile(factor: Factor, value: number): number {
    return percentileOf(factor.marginal as Marginal, value);
  }

  open(): Draw {
    const given = this.givenShocks.length;
    const shocks = this.joined.map(() => newVector(CHUNK));
    const mixed = this.joined.map(() => newVector(CHUNK));
    const mixing = newVector(CHUNK);
    const drawn = [...(this.settings.df ? [mixing] : []), ...shocks.slice(given)];
    const values = this.joined.map(({ marginal }, i) => marginal && this.valueAt(i));
    const mixes = this.mixes.map((layout) => new Polynomial(layout, shocks));
    return (start, length, inputs, latents) => {
      for (let first = start - (start % CHUNK); first < start + length; first += CHUNK) {
        const size = Math.min(CHUNK, start + length - first);
        const skip = Math.max(start - first, 0);
        this.drawShocks(shocks, drawn, mixing, first, size);
        Polynomial.evaluateTogether(mixes, mixed, size);
        for (const [i, { input, marginal }] of this.joined.entries()) {
          const [latent, value] = [mixed[i], values[i]];
          latents?.[i].set(latent.subarray(skip, size), first + skip - start);
          if (!value) continue;
          const into = inputs[input].subarray(first + skip - start);
          if (marginal?.distribution === "normal" && !this.toScore) {
            // A whole chunk can go straight to its place, since the kernel then writes nothing beyond it.
            const out = size - skip === CHUNK && isInScratch(into) ? into : latent;
            affine(out, marginal.sd, latent, marginal.mean, size);
            if (out === latent) into.set(latent.subarray(skip, size));
          } else for (let r = skip; r < size; r++) into[r - skip] = value(latent[r]);
        }
      }
    };
  }

  private drawShocks(
    shocks: readonly Vector[],
    drawn: readonly Vector[],
    mixing: Vector,
    first: number,
    size: number,
  ): void {
    this.uniforms(drawn, first, size);
    for (const vector of drawn) kernels.normalScores(vector.byteOffset, size);
    for (const [i, given] of this.givenShocks.entries()) shocks[i].set(given.subarray(first, first + size));
    if (!this.halfChiSquare) return;
    for (let r = 0; r < size; r++) {
      let spread = this.settings.df as number;
      for (let i = 0; i < this.givenShocks.length; i++) spread += square(shocks[i][r]);
      mixing[r] = Math.sqrt(spread / (2 * this.halfChiSquare(mixing[r])));
    }
    for (const shock of drawn.slice(1)) combine("multiply", shock, shock, mixing, size);
  }
}
