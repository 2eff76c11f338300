import seedrandom from "seedrandom";
import type { Simulate } from "../../model/model.js";
import type { Vector } from "../../numerics/scratch.js";
import { sharedIntegers } from "../../numerics/shared-memory.js";
import { idAt } from "../ids.js";
import type { FileRows } from "../simulator.js";
import { SobolAxis } from "./sobol.js";
import { fillFrom, type Stream } from "./stream.js";

/** Scenarios are drawn in chunks of this size, each from its own stream. Changing it would change every user's results. */
export const CHUNK = 1024;

/** Fills each dimension's vector with uniform numbers for the chunk that starts at a row. */
export type Uniforms<Values = Vector> = (into: readonly Values[], start: number, length: number) => void;

/** Alea hashes the key first, so that keys which differ in one digit give unrelated states. */
export function streamFor(key: string): Stream {
  const hash = seedrandom.alea(key);
  return seedrandom.xor4096([0, 1, 2, 3].map(() => hash.int32().toString(36)).join(""), { state: true });
}

function sobolAxes(key: string, dimensions: number): SobolAxis[] {
  const random = streamFor(`${key}:sobol`);
  return Array.from({ length: dimensions }, (_, dimension) => SobolAxis.scrambled(dimension, () => random.int32()));
}

/** For new scenarios: a row's numbers depend on the key and on its position. */
export function uniformsByPosition(sampler: "sobol", key: string, dimensions: number): Uniforms<Float64Array>;
export function uniformsByPosition(sampler: Simulate["sampler"], key: string, dimensions: number): Uniforms;
export function uniformsByPosition(sampler: Simulate["sampler"], key: string, dimensions: number): Uniforms {
  if (sampler === "sobol") {
    const axes = sobolAxes(key, dimensions);
    return (into, start, length) => {
      for (const [dimension, axis] of axes.entries()) axis.fill(into[dimension], start, length);
    };
  }
  return (into, start) => fillFrom(streamFor(`${key}:${start / CHUNK}`), into, CHUNK);
}

function streamOf(key: string, { ids }: FileRows, row: number): seedrandom.PRNG {
  return seedrandom.alea(`${key}:id:${ids ? idAt(ids, row) : row + 1}`);
}

/** By row of a file, the number of its Sobol point. Points are dealt in a random order of the ids. */
export function dealtPoints(key: string, rows: FileRows): Uint32Array {
  const tickets = Float64Array.from({ length: rows.count }, (_, row) => streamOf(key, rows, row).double());
  const points = sharedIntegers(rows.count);
  for (const [point, row] of Uint32Array.from(tickets.keys())
    .sort((a, b) => tickets[a] - tickets[b])
    .entries())
    points[row] = point;
  return points;
}

/** For the rows of a file: a row's numbers depend on the key and on its id, wherever it stands. */
export function uniformsById(key: string, dimensions: number, rows: FileRows): Uniforms {
  const { points } = rows;
  if (!points) {
    return (into, start, length) => {
      for (let i = 0; i < length; i++) {
        const random = streamOf(key, rows, start + i);
        for (const vector of into) vector[i] = random.double() || 2 ** -54;
      }
    };
  }
  const axes = sobolAxes(key, dimensions);
  return (into, start, length) => {
    for (const [dimension, axis] of axes.entries())
      for (let i = 0; i < length; i++) into[dimension][i] = axis.at(points[start + i]);
  };
}
