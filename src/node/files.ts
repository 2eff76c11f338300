import { closeSync, constants, existsSync, fstatSync, openSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import type { HostFiles, OpenFile } from "../io/host.js";
import { refuse, suggestion } from "../model/faults.js";
import { DiskFile, stampOf } from "./disk-file.js";
import { checkOutput, twinOf, writeWhole } from "./output.js";

/** Whether a path lies in a folder or below it. Both are absolute. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

function whyNot(path: string, error: NodeJS.ErrnoException): string {
  if (error.code === "EACCES" || error.code === "EPERM" || error.code === "EBUSY")
    return "cannot be read: permission is denied, or another program has locked it. Close it there, and try again.";
  if (error.code !== "ENOENT" && error.code !== "ENOTDIR") return `cannot be read (${error.code}).`;
  const near = error.code === "ENOENT" && existsSync(dirname(path)) ? readdirSync(dirname(path)) : [];
  return `does not exist.${suggestion(basename(path), near, " A path in a model is relative to the file that names it.")}`;
}

function descriptorOf(path: string, place: () => string): number {
  try {
    // Without O_NONBLOCK, opening a pipe would wait for a writer.
    return openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
  } catch (error) {
    refuse(place(), `${path} ${whyNot(path, error as NodeJS.ErrnoException)}`);
  }
}

function open(path: string, place: () => string): OpenFile {
  // The working folder may be another by the time that the file is opened again.
  const fullPath = resolve(path);
  const stamp = stampOf(fullPath);
  const descriptor = descriptorOf(path, place);
  const stats = fstatSync(descriptor);
  if (stats.isFile())
    return new DiskFile(path, descriptor, stats, { fullPath, stamp, open: () => descriptorOf(fullPath, place) });
  closeSync(descriptor);
  return refuse(place(), `${path} is ${stats.isDirectory() ? "a folder" : "a pipe or a device"}. Name a file.`);
}

function about(path: string): ReturnType<HostFiles["about"]> {
  const stats = existsSync(path) ? statSync(path) : undefined;
  return stats && { kind: stats.isDirectory() ? "folder" : "file", size: stats.size };
}

/** A relative path out of such a folder would depend on the way by which it is reached. */
function isThroughLink(folder: string): boolean {
  return existsSync(folder) ? realpathSync(folder) !== folder : isThroughLink(dirname(folder));
}

/** The machine's own files. */
export const DISK: HostFiles = {
  open,
  about,
  namesIn: (folder) => readdirSync(folder),
  folderOf: dirname,
  resolve: (folder, path) => (isAbsolute(path) ? path : join(folder, path)),
  relative: (folder, path) =>
    (isThroughLink(resolve(folder)) ? resolve(path) : relative(folder, path)).replaceAll(sep, "/"),
  isAmong: (path, others) => twinOf(path, others) !== undefined,
  checkOutput,
  writeWhole,
};

/** The disk, on which no file outside a folder is opened, through a link or otherwise. */
export function diskWithin(folder: string): HostFiles {
  const isAllowed = (path: string): boolean =>
    isInside(folder, resolve(path)) && (!existsSync(path) || isInside(folder, realpathSync(path)));
  return {
    ...DISK,
    open: (path, place) =>
      isAllowed(path)
        ? open(path, place)
        : refuse(place(), `${path} lies outside the shared folder. Move it into that folder.`),
  };
}
