// A browser offers SharedArrayBuffer only to some pages. Without it there is one thread, and plain memory serves.
const CAN_SHARE = typeof SharedArrayBuffer !== "undefined";

function zeroBytes(length: number): ArrayBufferLike {
  return CAN_SHARE ? new SharedArrayBuffer(length) : new ArrayBuffer(length);
}

/** Zeros that other threads can see. */
export function sharedArray(length: number): Float64Array {
  return new Float64Array(zeroBytes(8 * length));
}

/** One integer at 0, or several, from which threads take turns with `Atomics.add`. */
export function sharedCounter(length = 1): Int32Array {
  return new Int32Array(zeroBytes(4 * length));
}

/** Zeros that other threads can see, as 32-bit integers. */
export function sharedIntegers(length: number): Uint32Array {
  return new Uint32Array(zeroBytes(4 * length));
}

/** The same as bytes. */
export function sharedBytes(length: number): Uint8Array {
  return new Uint8Array(zeroBytes(length));
}

/** Whether another thread could read the values without a copy. */
export function isInSharedMemory(values: Float64Array): boolean {
  return CAN_SHARE && values.buffer instanceof SharedArrayBuffer;
}
