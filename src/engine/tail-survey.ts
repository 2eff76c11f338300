import { dot } from "../numerics/vectors.js";
import { addBinding, type Binding, type Limit, limitsIn } from "./binding.js";
import type { Frame } from "./frames.js";
import type { Group } from "./group.js";

/** What happens in the smoothed tail besides the losses: the average inputs, the limits that bind and the payments. */
export interface SurveySums {
  inputs: number[];
  /** In the order of `limitsIn`. */
  bindings: Binding[];
  payments: { probability: number; mean: number }[];
}

/** Gathers those sums frame by frame. */
export class TailSurvey {
  readonly sums: SurveySums;
  private readonly limits: readonly Limit[];

  constructor(group: Group) {
    this.limits = limitsIn(group);
    this.sums = {
      inputs: group.model.inputs.map(() => 0),
      bindings: this.limits.map(() => ({ weight: 0, trapped: 0 })),
      payments: group.instruments.map(() => ({ probability: 0, mean: 0 })),
    };
  }

  add({ pass, weights, inputs }: Frame): void {
    const { inputs: means, bindings, payments } = this.sums;
    if (inputs) for (let k = 0; k < means.length; k++) means[k] += dot(weights, inputs.input(k), pass.length);
    this.limits.forEach((limit, k) => {
      addBinding(bindings[k], limit, pass, pass.nav[limit.node], weights);
    });
    pass.payments.forEach((paid, k) => {
      payments[k].mean += dot(weights, paid, pass.length);
      for (let i = 0; i < pass.length; i++) if (paid[i] > 0) payments[k].probability += weights[i];
    });
  }
}
