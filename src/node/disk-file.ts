import { closeSync, fstatSync, openSync, readSync, type Stats, statSync, unlinkSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type ByteSource, CHANGED_IN_USE, type OpenFile, type SpillFile } from "../io/host.js";
import { refuse } from "../model/faults.js";

/** Node reads at most 2 GiB in one call. */
const LONGEST_READ = 2 ** 30;

/** Bytes behind a file descriptor, which all threads of the process share. */
export class DescriptorSource implements ByteSource {
  readonly crossesThreads = true;
  private isClosed = false;

  constructor(
    readonly descriptor: number,
    public size: number,
  ) {}

  /** A source that was posted to a thread arrives there as its fields alone. */
  static arrived(copy: ByteSource): ByteSource {
    return new DescriptorSource((copy as DescriptorSource).descriptor, copy.size);
  }

  readAt(into: Uint8Array, position: number): number {
    let done = 0;
    while (done < into.length) {
      const read = readSync(this.descriptor, into, done, Math.min(into.length - done, LONGEST_READ), position + done);
      if (read === 0) break;
      done += read;
    }
    return done;
  }

  close(): void {
    if (!this.isClosed) closeSync(this.descriptor);
    this.isClosed = true;
  }
}

/** Differs once a file has been written or replaced. Undefined if there is none to be seen. */
export function stampOf(path: string): string | undefined {
  try {
    const { ino, size, mtimeNs } = statSync(path, { bigint: true });
    return `${ino} ${size} ${mtimeNs}`;
  } catch {
    return undefined;
  }
}

/** The way back to a file that was released. */
interface Origin {
  fullPath: string;
  /** From just before the file was first opened. */
  stamp: string | undefined;
  open(): number;
}

/** An input. Once released, it is opened again when it is read or posted to a thread, if it is still the same file. */
export class DiskFile extends DescriptorSource implements OpenFile {
  // These are not posted to a thread.
  #held: number | undefined;
  #state: "first opening" | "released" | "closed" = "first opening";
  readonly #modified: number;
  readonly #origin: Origin;
  readonly stamp: string | undefined;

  constructor(
    readonly path: string,
    descriptor: number,
    { size, mtimeMs, ctimeMs }: Stats,
    origin: Origin,
  ) {
    super(descriptor, size);
    this.#held = descriptor;
    this.#modified = mtimeMs;
    this.#origin = origin;
    // A program can set the time of writing back, but not that of the last change.
    this.stamp = origin.stamp && `${origin.stamp} ${ctimeMs}`;
    // Posting copies an object's own properties only, so this cannot be a getter of the class.
    Object.defineProperty(this, "descriptor", { enumerable: true, get: () => this.#held ?? this.reopen() });
  }

  /** A file that is gone has not changed: what was read from it holds, and a further read is refused. */
  hasChanged(): boolean {
    const { fullPath, stamp } = this.#origin;
    if (this.#state !== "first opening") return (stampOf(fullPath) ?? stamp) !== stamp;
    const { size, mtimeMs } = fstatSync(this.descriptor);
    return size !== this.size || mtimeMs !== this.#modified;
  }

  release(): void {
    if (this.#held !== undefined) closeSync(this.#held);
    this.#held = undefined;
    if (this.#state !== "closed") this.#state = "released";
  }

  override close(): void {
    this.release();
    this.#state = "closed";
  }

  private reopen(): number {
    if (this.#state === "closed") throw new Error(`${this.path} was read after it had been closed.`);
    const { fullPath, stamp, open } = this.#origin;
    const descriptor = open();
    if (stampOf(fullPath) !== stamp) {
      closeSync(descriptor);
      refuse(this.path, CHANGED_IN_USE);
    }
    this.#held = descriptor;
    return descriptor;
  }
}

function inTemporaryFolder<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new Error(
      `A large table needs 8 bytes a value in ${tmpdir()}, which cannot be written (${(error as NodeJS.ErrnoException).code}). Free some space, or set TMPDIR to another folder.`,
    );
  }
}

/** A temporary file that has no name, so that nothing is left however the process ends. */
export class TemporaryFile extends DescriptorSource implements SpillFile {
  static create(): TemporaryFile {
    return inTemporaryFolder(() => {
      const path = join(tmpdir(), `groupcap-${crypto.randomUUID()}`);
      const descriptor = openSync(path, "wx+", 0o600);
      unlinkSync(path);
      return new TemporaryFile(descriptor, 0);
    });
  }

  append(bytes: Uint8Array): void {
    inTemporaryFolder(() => {
      for (let done = 0; done < bytes.length; )
        done += writeSync(this.descriptor, bytes, done, bytes.length - done, this.size + done);
    });
    this.size += bytes.length;
  }
}
