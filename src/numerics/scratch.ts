import { fromBase64 } from "./base64.js";
import binary from "./simd/binary.generated.js";
import type { Kernels } from "./simd/kernels.js";

/** Float64 values in the kernels' memory. It is valid until the `withScratch` call that made it returns. */
export type Vector = Float64Array & { readonly inScratch: true };

const PAGE = 65_536;
// The memory is shared only because growing a shared memory leaves earlier views of it valid.
const memory = new WebAssembly.Memory({ initial: 16, maximum: 65_536, shared: true });

const compiled = new WebAssembly.Module(fromBase64(binary));

/** The raw kernels of simd/, which take addresses. */
export const kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;

let buffer = memory.buffer;
let top = PAGE;
/** Each growth gives the memory a further buffer. */
const buffers = new WeakSet<ArrayBufferLike>([buffer]);

/** Runs synchronous work, then frees every vector that it allocated. Calls nest. */
export function withScratch<T>(work: () => T): T {
  const mark = top;
  try {
    return work();
  } finally {
    top = mark;
  }
}

const held = new Set<{ top: number }>();

/** As `withScratch`, but the vectors stay until `release`. Neither may be called within `withScratch`. */
export function holdScratch<T>(work: () => T): { value: T; release(): void } {
  const hold = withScratch(() => ({ value: work(), top }));
  held.add(hold);
  top = hold.top;
  return {
    value: hold.value,
    release() {
      held.delete(hold);
      top = Math.max(PAGE, ...[...held].map((other) => other.top));
    },
  };
}

/** A vector of undefined contents, padded so that kernels may run past its end. */
export function newVector(length: number): Vector {
  const address = top;
  top += Math.ceil(length / 16) * 128 + 64;
  if (top > buffer.byteLength) {
    const needed = Math.ceil((top - buffer.byteLength) / PAGE);
    memory.grow(Math.max(needed, Math.min(1024, 65_536 - buffer.byteLength / PAGE)));
    buffer = memory.buffer;
    buffers.add(buffer);
  }
  return new Float64Array(buffer, address, length) as Vector;
}

/** As `newVector`, for bytes. */
export function newBytes(length: number): Uint8Array {
  const { buffer, byteOffset } = newVector(Math.ceil(length / 8));
  return new Uint8Array(buffer, byteOffset, length);
}

/** Whether the kernels can reach these values. */
export function isInScratch(view: ArrayBufferView): view is Vector {
  return buffers.has(view.buffer);
}

/** A copy of the values in the kernels' memory. */
export function vectorOf(values: ArrayLike<number>): Vector {
  const vector = newVector(values.length);
  vector.set(values);
  return vector;
}

/** Vectors of one length that are taken and given back, so that the few in use stay in the processor's cache. */
export class VectorPool {
  private readonly all: Vector[] = [];
  private free: Vector[] = [];

  constructor(readonly capacity: number) {}

  take(): Vector {
    const spare = this.free.pop();
    if (spare) return spare;
    const vector = newVector(this.capacity);
    this.all.push(vector);
    return vector;
  }

  give(vector: Vector): void {
    this.free.push(vector);
  }

  reset(): void {
    this.free = this.all.toReversed();
  }
}
