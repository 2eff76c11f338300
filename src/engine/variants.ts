import type { Model } from "../model/model.js";
import { mergeLowest } from "../numerics/lowest.js";
import { withScratch } from "../numerics/scratch.js";
import { totalOf } from "../numerics/statistics.js";
import { compile } from "./compile.js";
import { passAlone } from "./pass.js";
import type { Study } from "./study.js";
import {
  planVariants,
  type Tally,
  VARIANT_PASS,
  type Variant,
  type VariantPart,
  type VariantTask,
} from "./variant-pass.js";

export type { Tally, Variant };

export interface VariantTails {
  /** By variant and node: the lowest NAVs in ascending order, as deep as any estimator or warning needs them. */
  sorted: Float64Array[][];
  /** The scenarios in each tally. */
  counts: number[];
}

/** Makes the passes for some variants of a study, on whatever threads there are. */
export type VariantScanner = (
  study: Study,
  variants: readonly Variant[],
  tallies?: readonly Tally[],
) => Promise<VariantTails>;

/** The passes still to make for some variants, and what the earlier ones found. */
export class VariantPasses {
  /** Those whose collectors guessed wrong, and now get a pass without guessing. */
  private readonly missed = new Set<Variant>();
  private counts: number[] | undefined;

  constructor(
    private readonly study: Study,
    private readonly variants: readonly Variant[],
    private readonly tallies: readonly Tally[],
    /** May hold the tails of some variants already, and gains the others. */
    private readonly found = new WeakMap<Variant, Float64Array[]>(),
  ) {
    if (tallies.length === 0) this.counts = [];
  }

  /** Undefined once all is known. */
  next(): VariantTask | undefined {
    const left = [...new Set(this.variants)].filter((variant) => !this.found.has(variant));
    if (left.length === 0 && this.counts) return undefined;
    const untried = left.filter((variant) => !this.missed.has(variant));
    return planVariants(
      this.study,
      untried.length > 0 ? untried : left,
      this.counts ? [] : this.tallies,
      untried.length > 0,
    );
  }

  /** Takes in the parts of every thread that worked on a task. */
  merge(task: VariantTask, parts: readonly VariantPart[]): void {
    this.counts ??= this.tallies.map((_, k) => totalOf(parts, ({ counts }) => counts[k]));
    for (const [k, variant] of task.variants.entries()) {
      const sorted = variant.nodes.map((_, slot) =>
        withScratch(() =>
          mergeLowest(
            parts.map(({ candidates }) => candidates[k][slot]),
            0,
            task.depth,
          )?.slice(),
        ),
      );
      if (sorted.every((values) => values !== undefined)) this.found.set(variant, sorted);
      else if (task.speculative) this.missed.add(variant);
      else throw new Error("A NAV of a changed group is not finite.");
    }
  }

  get tails(): VariantTails {
    return {
      sorted: this.variants.map((variant) => this.found.get(variant) as Float64Array[]),
      counts: this.counts ?? [],
    };
  }
}

/** The tails of some variants, on this thread. */
export function scanVariants(study: Study, variants: readonly Variant[], tallies: readonly Tally[] = []): VariantTails {
  const passes = new VariantPasses(study, variants, tallies);
  for (let task = passes.next(); task; task = passes.next()) {
    const current = task;
    passAlone(study, VARIANT_PASS, current, (parts) => passes.merge(current, parts));
  }
  return passes.tails;
}

/** The variant of a changed model whose root alone is wanted. */
export function variantOf({ group }: Study, model: Model): Variant {
  const changed = compile(model, group);
  return { group: changed, nodes: [changed.root] };
}
