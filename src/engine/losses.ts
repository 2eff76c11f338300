import type { Vector } from "../numerics/scratch.js";
import { addProduct, affine, dot, drop } from "../numerics/vectors.js";
import type { Aggregation } from "./aggregation.js";
import type { Frame, Frames } from "./frames.js";
import type { Group, GroupNode, Link } from "./group.js";

/** Weighted averages of base − scenario, in the node's currency, and for a holding in its owner's. */
export interface MeanLoss {
  nav: number;
  tnav: number;
  passed: number;
  own: number;
  /** `local` is ΔE*, and local + translation is ΔE. `rate` is the average rate. */
  links: { local: number; translation: number; rate: number }[];
}

/** Zeros for every node and holding, for `addLosses` to add to. */
export function noLosses(group: Group): MeanLoss[] {
  return group.nodes.map(({ links }) => ({
    nav: 0,
    tnav: 0,
    passed: 0,
    own: 0,
    links: links.map(() => ({ local: 0, translation: 0, rate: 0 })),
  }));
}

/** The fall in what a node passes up, in a vector from the pool. */
export function passedLoss(pass: Aggregation, { passed, base }: GroupNode, nav: Vector): Vector {
  const amount = pass.apply(passed, nav);
  return affine(amount, -1, amount, base.passed, pass.length);
}

/** Writes a holding's ΔE* to `local` and the rest of its ΔE to `translation`, given the node's `passedLoss`. */
export function holdingLoss(
  pass: Aggregation,
  { base }: GroupNode,
  { weight, exchange }: Link,
  loss: Vector,
  local: Vector,
  translation: Vector,
): void {
  const rate = pass.rate(exchange);
  addProduct(local, pass.zero, weight, loss, rate, pass.length);
  if (rate)
    affine(
      translation,
      weight * base.passed,
      affine(translation, -1, rate, exchange.base, pass.length),
      0,
      pass.length,
    );
  else translation.fill(0);
}

/** Adds one frame's weighted losses to each node's. Once every frame of a tail is added, they are its means. */
export function addLosses(losses: MeanLoss[], { pass, weights }: Frame): void {
  const { group, length, pool } = pass;
  const local = pool.take();
  const translation = pool.take();
  const mass = drop(weights, 1, pass.zero, length);
  group.nodes.forEach((node, i) => {
    const mean = losses[i];
    const tnav = pass.apply(node.transfer, pass.nav[i]);
    const loss = passedLoss(pass, node, pass.nav[i]);
    mean.nav += drop(weights, node.base.nav, pass.nav[i], length);
    mean.tnav += drop(weights, node.base.tnav, tnav, length);
    mean.passed += dot(weights, loss, length);
    mean.own += drop(weights, node.base.own, pass.own[i] ?? pass.zero, length);
    node.links.forEach((link, k) => {
      const rate = pass.rate(link.exchange);
      holdingLoss(pass, node, link, loss, local, translation);
      mean.links[k].local += dot(weights, local, length);
      mean.links[k].translation += rate ? dot(weights, translation, length) : 0;
      mean.links[k].rate += rate ? dot(weights, rate, length) : mass;
    });
    pool.give(tnav);
    pool.give(loss);
  });
}

/** Each node's weighted mean loss over the frames, by position. */
export function lossesIn(group: Group, frames: Frames): MeanLoss[] {
  const losses = noLosses(group);
  frames((frame) => addLosses(losses, frame));
  return losses;
}
