import seedrandom from "seedrandom";
import type { Simulate } from "../../model/model.js";
import { type Scenarios, scenarioId } from "../scenarios.js";
import { SobolAxis } from "./sobol.js";

/** Scenarios are drawn in chunks of this size, each from its own stream. Changing it would change every user's results. */
export const CHUNK = 1024;

/** Fills each dimension's vector with uniform numbers for the chunk that starts at a row. */
export type Uniforms = (into: readonly Float64Array[], start: number, length: number) => void;

/** Alea hashes the key first, so that keys which differ in one digit give unrelated states. */
export function streamFor(key: string): seedrandom.PRNG {
  const hash = seedrandom.alea(key);
  return seedrandom.xor4096([0, 1, 2, 3].map(() => hash.int32().toString(36)).join(""));
}

function sobolAxes(key: string, dimensions: number): SobolAxis[] {
  const random = streamFor(`${key}:sobol`);
  return Array.from({ length: dimensions }, (_, dimension) => SobolAxis.scrambled(dimension, () => random.int32()));
}

/** For new scenarios: a row's numbers depend on the key and on its position. */
export function uniformsByPosition(sampler: Simulate["sampler"], key: string, dimensions: number): Uniforms {
  if (sampler === "sobol") {
    const axes = sobolAxes(key, dimensions);
    return (into, start, length) => {
      for (const [dimension, axis] of axes.entries()) axis.fill(into[dimension], start, length);
    };
  }
  return (into, start) => {
    const random = streamFor(`${key}:${start / CHUNK}`);
    for (const vector of into) for (let i = 0; i < CHUNK; i++) vector[i] = random.double();
  };
}

/** For the rows of a file: a row's numbers depend on the key and on its id, wherever it stands. */
export function uniformsById(
  sampler: Simulate["sampler"],
  key: string,
  dimensions: number,
  scenarios: Scenarios,
): Uniforms {
  const streamOf = (row: number): seedrandom.PRNG => seedrandom.alea(`${key}:id:${scenarioId(scenarios, row)}`);
  if (sampler === "random") {
    return (into, start, length) => {
      for (let i = 0; i < length; i++) {
        const random = streamOf(start + i);
        for (const vector of into) vector[i] = random.double() || 2 ** -54;
      }
    };
  }
  // Points are dealt to the rows in a random order of the ids.
  const tickets = Float64Array.from({ length: scenarios.count }, (_, row) => streamOf(row).double());
  const points = new Uint32Array(scenarios.count);
  for (const [point, row] of Uint32Array.from(tickets.keys())
    .sort((a, b) => tickets[a] - tickets[b])
    .entries())
    points[row] = point;
  const axes = sobolAxes(key, dimensions);
  return (into, start, length) => {
    for (const [dimension, axis] of axes.entries())
      for (let i = 0; i < length; i++) into[dimension][i] = axis.at(points[start + i]);
  };
}
