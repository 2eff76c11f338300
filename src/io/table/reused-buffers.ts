import { sharedArray } from "../../numerics/shared-memory.js";
import { bytesOf } from "../bytes.js";

/** They are held weakly, so that they go once all tables are read. */
const spares = new WeakMap<object, WeakRef<ReusedBuffers>>();

/** One reader's buffers, by name. Fresh memory costs more than parsing it does, so they pass from file to file. */
export class ReusedBuffers {
  private readonly held = new Map<string, Uint8Array>();

  /** Those that were last given back for `owner`, or new ones. */
  static take(owner: object): ReusedBuffers {
    const spare = spares.get(owner)?.deref();
    spares.delete(owner);
    return spare ?? new ReusedBuffers();
  }

  giveBack(owner: object): void {
    spares.set(owner, new WeakRef(this));
  }

  /** Of undefined contents, and valid until the name is asked for again. */
  bytes(name: string, length: number): Uint8Array {
    // The next piece of text may be a little longer.
    return this.named(name, length, () => new Uint8Array(length + Math.ceil(length / 8)));
  }

  /** As `bytes`, where other threads can see them. */
  sharedBytes(name: string, length: number): Uint8Array {
    return this.named(name, length, () => bytesOf(sharedArray(Math.ceil(length / 8))));
  }

  /** As `bytes`. */
  numbers(name: string, length: number): Float64Array {
    return new Float64Array(this.bytes(name, 8 * length).buffer, 0, length);
  }

  private named(name: string, length: number, make: () => Uint8Array): Uint8Array {
    let bytes = this.held.get(name);
    if (!bytes || bytes.length < length) bytes = make();
    this.held.set(name, bytes);
    return bytes.subarray(0, length);
  }
}
