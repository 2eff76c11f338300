import { closeSync, constants, existsSync, fstatSync, openSync, readdirSync, readSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { Diagnostics, refuse, suggestion } from "../model/faults.js";

export type Progress = (task: string, share: number) => void;

export interface OpenFile {
  path: string;
  fd: number;
  size: number;
  modified: number;
}

/** Reads until `into` is full or the file ends, and returns the bytes read. */
export function readAt(
  fd: number,
  into: NodeJS.ArrayBufferView,
  position: number,
  length: number = into.byteLength,
  offset = 0,
): number {
  let done = 0;
  while (done < length) {
    const read = readSync(fd, into, offset + done, Math.min(length - done, 2 ** 30), position + done);
    if (read === 0) break;
    done += read;
  }
  return done;
}

export function bytesAt({ fd, size }: OpenFile, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafeSlow(Math.max(Math.min(length, size - position), 0));
  return bytes.subarray(0, readAt(fd, bytes, position));
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

function whyNot(path: string, error: NodeJS.ErrnoException): string {
  if (error.code === "EACCES" || error.code === "EPERM" || error.code === "EBUSY")
    return "cannot be read: permission is denied, or another program has locked it.";
  if (error.code !== "ENOENT" && error.code !== "ENOTDIR") return `cannot be read (${error.code}).`;
  const near = error.code === "ENOENT" && existsSync(dirname(path)) ? readdirSync(dirname(path)) : [];
  return `does not exist.${suggestion(basename(path), near, " A path in a model is relative to the file that names it.")}`;
}

/** The reading of one model's files: what was found wrong, which files were opened, and what must be closed. */
export class InputFiles {
  readonly diagnostics: Diagnostics = new Diagnostics();
  /** Every file that was asked for, by its path as shown to the user. */
  readonly paths: Set<string> = new Set();
  private readonly opened = new Map<string, OpenFile>();
  private readonly descriptors: number[] = [];

  /** With `confinedTo`, no file outside that folder is opened, through a link or otherwise. */
  constructor(
    readonly progress?: Progress,
    private readonly confinedTo?: string,
  ) {}

  /** `place` is where the file was named. */
  open(path: string, place = (): string => ""): OpenFile {
    this.paths.add(path);
    const known = this.opened.get(path);
    if (known) return known;
    const { confinedTo } = this;
    if (
      confinedTo &&
      !(isInside(confinedTo, resolve(path)) && (!existsSync(path) || isInside(confinedTo, realpathSync(path))))
    ) {
      refuse(place(), `${path} lies outside the shared folder. Move it into that folder.`);
    }
    let fd: number;
    try {
      // Without O_NONBLOCK, opening a pipe would wait for a writer.
      fd = this.own(openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0)));
    } catch (error) {
      refuse(place(), `${path} ${whyNot(path, error as NodeJS.ErrnoException)}`);
    }
    const stats = fstatSync(fd);
    if (!stats.isFile())
      refuse(place(), `${path} is ${stats.isDirectory() ? "a folder" : "a pipe or a device"}. Name a file.`);
    if (stats.size === 0) refuse(path, "the file is empty. Save or export it again.");
    const file = { path, fd, size: stats.size, modified: stats.mtimeMs };
    this.opened.set(path, file);
    return file;
  }

  get files(): OpenFile[] {
    return [...this.opened.values()];
  }

  /** Columns are read from their file again and again, so one that is rewritten meanwhile would mix old and new. */
  checkUnchanged(): void {
    for (const { path, fd, size, modified } of this.opened.values()) {
      const stats = fstatSync(fd);
      if (stats.size !== size || stats.mtimeMs !== modified)
        refuse(path, "the file changed while it was in use. Wait until it is written, and try again.");
    }
  }

  /** Takes on the closing of a descriptor. */
  own(fd: number): number {
    this.descriptors.push(fd);
    return fd;
  }

  close(): void {
    for (const fd of this.descriptors.splice(0)) closeSync(fd);
  }
}
