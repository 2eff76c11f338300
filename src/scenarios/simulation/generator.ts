import type { Factor, Model, Simulate } from "../../model/model.js";
import type { Marginal } from "../../model/risk/schema.js";
import { square } from "../../numerics/elementary.js";
import { bindPolynomial } from "../../numerics/polynomial.js";
import { kernels, newVector, type Vector } from "../../numerics/scratch.js";
import { affine, combine } from "../../numerics/vectors.js";
import { type Column, type Scenarios, wholeColumn } from "../scenarios.js";
import type { Copula, Draw, SimulationPlan, Simulator } from "../simulator.js";
import { rankScores, shocksBehind } from "./given.js";
import { fromScore, gammaFromScore, percentileOf, scoreFromT, tFromScore } from "./marginals.js";
import { CHUNK, type Uniforms, uniformsById, uniformsByPosition } from "./uniforms.js";

/**
 * Draws the simulated factors. With latents x = L e, the shocks e of the file's factors are given by their ranks and the
 * rest are drawn. Under a t copula the drawn ones share the scale √((df + Σ given e²) / χ²), with df + given degrees.
 */
export class Generator implements Simulator {
  readonly joined: Factor[];
  /** The normal scores of the file's factors in the copula. */
  readonly scores: Float64Array[];
  private readonly settings: Simulate;
  private readonly givenShocks: Float64Array[];
  private readonly uniforms: Uniforms;
  private readonly toScore: ((latent: number) => number) | undefined;
  private readonly halfChiSquare: ((score: number) => number) | undefined;

  /** `file` holds the rows to which the simulated factors are added, if there are any. */
  constructor(
    private readonly model: Model,
    readonly plan: SimulationPlan,
    readonly file?: Scenarios,
  ) {
    this.settings = model.simulate as Simulate;
    const { df } = this.settings;
    this.joined = this.settings.joined.map((factor) => model.factors[factor]);
    this.scores = this.joined.flatMap(({ marginal, input }) =>
      marginal || !file ? [] : [rankScores(wholeColumn(file.columns[input] as Column, file.count))],
    );
    this.givenShocks = shocksBehind(
      this.copula,
      df ? this.scores.map((scores) => scores.map(tFromScore(df))) : this.scores,
    );
    const key = `${plan.seed}${plan.set ? `/${plan.set}` : ""}`;
    this.uniforms = file
      ? uniformsById(plan.sampler, key, this.dimensions, file)
      : uniformsByPosition(plan.sampler, key, this.dimensions);
    this.toScore = df ? scoreFromT(df) : undefined;
    this.halfChiSquare = df
      ? gammaFromScore((df + this.scores.filter((_, i) => this.copula.loadings[i][i] > 0).length) / 2)
      : undefined;
  }

  get copula(): Copula {
    return this.plan.copula;
  }

  get dimensions(): number {
    return this.joined.length - this.scores.length + (this.settings.df ? 1 : 0);
  }

  another(set: number | string): Simulator {
    return new Generator(this.model, { ...this.plan, set: String(set) }, this.file);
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
    const given = this.scores.length;
    const shocks = this.joined.map(() => newVector(CHUNK));
    const [mixing, latent] = [newVector(CHUNK), newVector(CHUNK)];
    const drawn = [...(this.settings.df ? [mixing] : []), ...shocks.slice(given)];
    const members = this.joined.map(({ marginal, input }, i) => ({
      input,
      marginal,
      value: marginal && this.valueAt(i),
      mix: bindPolynomial([
        {
          constant: 0,
          terms: [...this.copula.loadings[i]].flatMap((loading, k) =>
            loading === 0 ? [] : [[loading, shocks[k]] as const],
          ),
        },
      ]),
    }));
    return (start, length, inputs, latents) => {
      for (let first = start - (start % CHUNK); first < start + length; first += CHUNK) {
        const size = Math.min(CHUNK, start + length - first);
        const skip = Math.max(start - first, 0);
        this.drawShocks(shocks, drawn, mixing, first, size);
        for (const [i, { input, marginal, value, mix }] of members.entries()) {
          if (!value && !latents) continue;
          mix(latent, size);
          latents?.[i].set(latent.subarray(skip, size), first + skip - start);
          if (!value) continue;
          if (marginal?.distribution === "normal" && !this.toScore)
            affine(latent, marginal.sd, latent, marginal.mean, size);
          else for (let r = skip; r < size; r++) latent[r] = value(latent[r]);
          inputs[input].set(latent.subarray(skip, size), first + skip - start);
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
