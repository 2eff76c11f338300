import type seedrandom from "seedrandom";
import { kernels, newVector, type Vector, withScratch } from "../../numerics/scratch.js";

export type Stream = seedrandom.StatefulPRNG<seedrandom.State.Xor4096>;

/** Whether the kernel, starting from the stream's state, could fill the vectors. It leaves the stream as it was. */
function filledByKernel(stream: Stream, into: readonly Vector[], length: number): boolean {
  const { X: ring, i: newest, w: weyl } = stream.state();
  return withScratch(() => {
    const { buffer, byteOffset } = newVector(1 + ring.length / 2 + length);
    const words = new Int32Array(buffer, byteOffset, 1 + ring.length);
    words[0] = weyl;
    for (let k = 1; k <= ring.length; k++) words[k] = ring[(newest + k) % ring.length];
    return into.every((vector) => kernels.uniforms(vector.byteOffset, byteOffset, length));
  });
}

/** Fills one vector after another with an even number of values of `stream.double()`. The stream is then used up. */
export function fillFrom(stream: Stream, into: readonly Vector[], length: number): void {
  // Once in 2^53 draws the library meets a zero, and draws again. That is left to it.
  if (!filledByKernel(stream, into, length))
    for (const vector of into) for (let i = 0; i < length; i++) vector[i] = stream.double();
}
