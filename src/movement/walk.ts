import type { Model } from "../model/model.js";
import { changeBetween, type Figures, figuresOf, type Ground, restOf } from "./figures.js";
import type { Pair, PartOf } from "./pair.js";
import { type Change, INTERACTION, type MovementPart, type MovementStep, type StepId } from "./results.js";
import type { Takes } from "./steps.js";

/** A step that can be taken for some parts alone. */
export interface PartedStep {
  id: StepId;
  parts: readonly string[];
  partOf: PartOf;
  /** Undefined if these parts cannot be changed alone. The whole step always can. */
  apply(model: Model, takes: Takes): Model | undefined;
  isNoise?(takes: Takes): boolean;
}

function interaction(whole: Change, parts: readonly Change[]): MovementPart {
  return { id: INTERACTION, name: null, ...restOf(whole, parts), withinNoise: false };
}

/** A model on its way from the old to the new, with the steps that it has taken. */
export class Walk {
  readonly steps: MovementStep[] = [];

  constructor(
    private readonly pair: Pair,
    private ground: Ground,
    public model: Model,
    public figures: Figures,
  ) {}

  /** Takes a step on the same scenarios. Each of its parts, and all that lies in none, is also changed alone. */
  async take({ id, parts, partOf, apply, isNoise = () => false }: PartedStep): Promise<void> {
    const { model: start, figures: before } = this;
    const choices: Takes[] = [
      () => true,
      ...[undefined, ...parts].map(
        (part): Takes =>
          (one) =>
            partOf(one) === part,
      ),
    ];
    const models = choices.map((takes) => apply(start, takes));
    const changed = models.filter((model): model is Model => model !== undefined && model !== start);
    const figures = changed.length > 0 ? await figuresOf(this.ground, id, start, changed) : [];
    const [after, ...alone] = models.map((model) => figures[changed.indexOf(model as Model)] ?? before);
    const whole = changeBetween(before, after);
    const [outside, ...inParts] = alone.map((one) => changeBetween(before, one));
    const named = parts.map(
      (part, k): MovementPart => ({
        ...(id === "fx" ? { id: part, name: null } : this.pair.named(part)),
        ...inParts[k],
        withinNoise: isNoise(choices[k + 2]),
      }),
    );
    const rest = { ...interaction(whole, inParts), outside };
    this.steps.push({ id, ...whole, parts: [...named, rest], withinNoise: isNoise(choices[0]) });
    [this.model, this.figures] = [models[0] as Model, after];
  }

  /** Takes a step to other scenarios or settings, which has no parts. */
  async leap(id: StepId, ground: Ground, model: Model): Promise<MovementStep> {
    const [after] = await figuresOf(ground, id, model, [model]);
    const whole = changeBetween(this.figures, after);
    const step = { id, ...whole, parts: [interaction(whole, [])], withinNoise: false };
    this.steps.push(step);
    [this.ground, this.model, this.figures] = [ground, model, after];
    return step;
  }
}
