import type { Highs } from "highs";

/** Called often during long work, with the share done from 0 to 1. */
export type Progress = (task: string, share: number) => void;

/** Bytes that can be read at any position, without waiting: a file on disk, one dropped on a page, or memory. */
export interface ByteSource {
  readonly size: number;
  /** Fills `into` with the bytes from `position` on, or with as many as there are, and returns their count. */
  readAt(into: Uint8Array, position: number): number;
  /** Set if a copy that is posted to one of the host's threads can be made to read there too. */
  readonly crossesThreads?: boolean;
}

export interface OpenFile extends ByteSource {
  /** As the user wrote it. */
  readonly path: string;
  /** The same for two openings of a path only if they give the same bytes. Without it, nothing is known of that. */
  readonly stamp?: string;
  /** Whether it is a text from the workbench that stands in the place of the file. */
  readonly isDraft?: boolean;
  /** Whether it has been written to since it was opened or, once released, replaced. */
  hasChanged(): boolean;
  /** Where it is quicker than `readAt`: all its bytes, about `size` at a time. Each piece is valid until the next is asked for. */
  inOrder?(size: number): AsyncIterable<Uint8Array>;
  /** Lets go of it until it is next read, so that another program can save it. */
  release?(): void;
  close(): void;
}

/** The fault of a file that is no longer what was first read. */
export const CHANGED_IN_USE = "the file changed while it was in use. Wait until it is written, and try again.";

/** Room for what does not fit in memory. It is gone once it is closed. */
export interface SpillFile extends ByteSource {
  append(bytes: Uint8Array): void;
  close(): void;
}

/** What is written to a file: whole, or piece by piece. */
export type Contents = string | Uint8Array | AsyncIterable<string | Uint8Array>;

export interface HostFiles {
  /** Throws an `InputError` that says why a file cannot be read. `place` is where it was named. */
  open(path: string, place: () => string): OpenFile;
  /** Undefined if nothing is there. */
  about(path: string): { kind: "file" | "folder"; size: number } | undefined;
  /** What lies in a folder, in no order. */
  namesIn(folder: string): string[];
  folderOf(path: string): string;
  /** The path by which to open one that is written relative to `folder`. */
  resolve(folder: string, path: string): string;
  /** The reverse: `path` as a file in `folder` should name it. */
  relative(folder: string, path: string): string;
  /** Whether a file is one of `others`, under whatever name. */
  isAmong(path: string, others: Iterable<string>): boolean;
  /** Refuses an output that is an input under any name, or that cannot be a file. */
  checkOutput(path: string, inputs: Iterable<string>): void;
  /** Writes the files, by path, and removes the `stale` ones: all of that, or nothing. */
  writeWhole(
    files: Readonly<Record<string, Contents>>,
    inputs: Iterable<string>,
    stale?: readonly string[],
  ): Promise<void>;
}

export interface Hash {
  update(bytes: Uint8Array): void;
  hex(): string;
}

/** A thread that answers one order at a time. */
export interface Thread {
  /** Rejects if the thread fails or ends first. */
  ask<Reply>(order: unknown): Promise<Reply>;
  readonly hasFailed: boolean;
  stop(): Promise<void>;
}

export interface Threads {
  /** How many may work at once, with the calling one, unless the user says otherwise. */
  readonly usualCount: number;
  /**
   * A "scan" thread runs `scanOnThread` on each order, and a "job" thread `jobsOnThread`. A "hash" thread gives the
   * `digestOf` each of a list of sources.
   */
  start(role: "scan" | "job" | "hash"): Thread;
}

/** The size and SHA-256 of an input. */
export interface Fingerprint {
  path: string;
  bytes: number;
  sha256: string;
}

/** Jobs for other machines, with all that they need to load the same study from files. */
export interface QueueRequest {
  url: string;
  /** The folder that the workers have too. */
  shared?: string;
  model: string;
  scenarios?: string[];
  /** The other options that bear on the figures, as plain data. */
  options: Record<string, unknown>;
  inputs(): Fingerprint[];
  jobs: { kind: string; input: unknown }[];
  progress?: Progress;
}

/** The most that a host takes on if it must hold all scenarios in memory. */
export interface Capacity {
  /** Scenarios times the columns that are used, over all tables of a model. */
  values: number;
  scenarios: number;
  /** In a sheet of a workbook. */
  cells: number;
}

/** All that the library needs of the machine. A door hands it in, so nothing below the doors imports from Node. */
export interface Host {
  files: HostFiles;
  sha256(): Hash;
  /** Unpacks a gzip stream, and rejects with a `DamagedStream` if it is cut short or fails its checksum. */
  gunzip(packed: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array>;
  /** The solver of linear programs. */
  solver(): Promise<Highs>;
  /** The path of groupcap.html, the whole product in one file. */
  pagePath?(): string;
  /** Without it, all decoded columns stay in memory. */
  spill?(): SpillFile;
  /** With it, no column is left in its file, and larger tables are refused. */
  capacity?: Capacity;
  /** Without them, all work is done on the calling thread. */
  threads?: Threads;
  /** Gives the jobs' outputs, in order. */
  queue?(request: QueueRequest): Promise<unknown[]>;
}

/** Packed bytes that do not unpack. */
export class DamagedStream extends Error {}
