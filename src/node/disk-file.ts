import { closeSync, fstatSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { ByteSource, OpenFile, SpillFile } from "../io/host.js";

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

/** An input, with its size and time of change as they were when it was opened. */
export class DiskFile extends DescriptorSource implements OpenFile {
  constructor(
    readonly path: string,
    descriptor: number,
    size: number,
    private readonly modified: number,
  ) {
    super(descriptor, size);
  }

  hasChanged(): boolean {
    const { size, mtimeMs } = fstatSync(this.descriptor);
    return size !== this.size || mtimeMs !== this.modified;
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
