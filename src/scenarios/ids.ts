import { sharedBytes, sharedIntegers } from "../numerics/shared-memory.js";

const encoder = new TextEncoder();
const decoder = new TextDecoder();

function hashOf(bytes: Uint8Array, from: number, to: number): number {
  let hash = 0x811c9dc5;
  for (let i = from; i < to; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) >>> 0;
}

/** Ids as plain data that other threads can read: their UTF-8 end to end, and where each ends. */
export interface SharedIds {
  bytes: Uint8Array;
  ends: Uint32Array;
}

/** The id of a row, counted from 0. */
export function idAt({ bytes, ends }: SharedIds, row: number): string {
  // A browser's decoder refuses shared memory, and a slice is a plain copy.
  return decoder.decode(bytes.slice(row === 0 ? 0 : ends[row - 1], ends[row]));
}

/** Distinct scenario ids as packed UTF-8 with a hash index: a Map of strings is five times larger, and ends at 16 million. */
export class IdList {
  length = 0;
  private bytes = new Uint8Array(4096);
  private ends = new Uint32Array(256);
  /** Open addressing: a row + 1, or 0 where empty. Ids that rise, as 9, 10 and 11 do, are distinct without it. */
  private index: Uint32Array | undefined;
  /** Where the id last looked for ends; it is staged behind the stored ones. */
  private staged = 0;

  /** Also of a list that was posted to a thread, which arrives there as its fields alone. */
  static copyOf(ids: IdList): IdList {
    return Object.assign(new IdList(), structuredClone(ids));
  }

  at(row: number): string {
    return decoder.decode(this.bytes.subarray(this.startOf(row), this.ends[row]));
  }

  rowOf(id: string): number | undefined {
    this.staged = this.stage(id, this.startOf(this.length));
    const slots = this.index ?? this.reindex();
    const row = slots[this.slotOfStaged(slots)];
    return row === 0 ? undefined : row - 1;
  }

  /** The row of an id, which is the next one if the id is new. */
  add(id: string): number {
    this.staged = this.stage(id, this.startOf(this.length));
    if (this.index || !this.isStagedAboveLast()) {
      const slots = this.index ?? this.reindex();
      const slot = this.slotOfStaged(slots);
      if (slots[slot] !== 0) return slots[slot] - 1;
      slots[slot] = this.length + 1;
    }
    if (this.length === this.ends.length) {
      const ends = new Uint32Array(2 * this.length);
      ends.set(this.ends);
      this.ends = ends;
    }
    this.ends[this.length++] = this.staged;
    if (this.index && 3 * this.length > 2 * this.index.length) this.reindex();
    return this.length - 1;
  }

  remove(row: number): void {
    const size = this.ends[row] - this.startOf(row);
    this.bytes.copyWithin(this.startOf(row), this.ends[row]);
    this.length--;
    for (let i = row; i < this.length; i++) this.ends[i] = this.ends[i + 1] - size;
    this.index &&= this.reindex();
  }

  /** A copy for other threads. */
  shared(): SharedIds {
    const [bytes, ends] = [sharedBytes(this.startOf(this.length)), sharedIntegers(this.length)];
    bytes.set(this.bytes.subarray(0, bytes.length));
    ends.set(this.ends.subarray(0, ends.length));
    return { bytes, ends };
  }

  private startOf(row: number): number {
    return row === 0 ? 0 : this.ends[row - 1];
  }

  private stage(id: string, from: number): number {
    if (from + 3 * id.length > this.bytes.length) {
      const bytes = new Uint8Array(Math.min(2 * (from + 3 * id.length), 2 ** 32 - 1));
      bytes.set(this.bytes);
      this.bytes = bytes;
    }
    for (let i = 0; i < id.length; i++) {
      const code = id.charCodeAt(i);
      if (code > 127) return from + encoder.encodeInto(id, this.bytes.subarray(from)).written;
      this.bytes[from + i] = code;
    }
    return from + id.length;
  }

  /** By length, and then byte by byte. */
  private isStagedAboveLast(): boolean {
    if (this.length === 0) return true;
    const { bytes, staged } = this;
    const last = this.startOf(this.length - 1);
    const from = this.startOf(this.length);
    if (staged - from !== from - last) return staged - from > from - last;
    for (let i = 0; from + i < staged; i++)
      if (bytes[from + i] !== bytes[last + i]) return bytes[from + i] > bytes[last + i];
    return false;
  }

  private slotOfStaged(slots: Uint32Array): number {
    const from = this.startOf(this.length);
    const { bytes, staged } = this;
    for (let slot = hashOf(bytes, from, staged) & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] === 0) return slot;
      const start = this.startOf(slots[slot] - 1);
      if (this.ends[slots[slot] - 1] - start !== staged - from) continue;
      let same = 0;
      while (from + same < staged && bytes[start + same] === bytes[from + same]) same++;
      if (from + same === staged) return slot;
    }
  }

  private reindex(): Uint32Array {
    let size = 1024;
    while (3 * this.length > 2 * size) size *= 2;
    const slots = new Uint32Array(size);
    for (let row = 0; row < this.length; row++) {
      let slot = hashOf(this.bytes, this.startOf(row), this.ends[row]) & (size - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (size - 1);
      slots[slot] = row + 1;
    }
    this.index = slots;
    return slots;
  }
}
