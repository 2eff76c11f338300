import { dot } from "../numerics/vectors.js";
import { addBinding, type Binding, type Limit, limitsIn } from "./binding.js";
import type { Frame } from "./frames.js";
import type { Group } from "./group.js";

/** What happens in the smoothed tail besides the losses: the average inputs, the limits that bind and the payments. */
export class TailSurvey {
  readonly inputs: number[];
  readonly limits: (Limit & Binding)[];
  readonly payments: { probability: number; mean: number }[];

  constructor(group: Group) {
    this.inputs = group.model.inputs.map(() => 0);
    this.limits = limitsIn(group).map((limit) => ({ ...limit, weight: 0, trapped: 0 }));
    this.payments = group.instruments.map(() => ({ probability: 0, mean: 0 }));
  }

  add({ pass, weights, inputs }: Frame): void {
    if (inputs)
      for (let k = 0; k < this.inputs.length; k++) this.inputs[k] += dot(weights, inputs.input(k), pass.length);
    for (const limit of this.limits) addBinding(limit, limit, pass, pass.nav[limit.node], weights);
    pass.payments.forEach((paid, k) => {
      this.payments[k].mean += dot(weights, paid, pass.length);
      for (let i = 0; i < pass.length; i++) if (paid[i] > 0) this.payments[k].probability += weights[i];
    });
  }
}
