// Paths as the single file has them. The command that puts a model into it must arrive at the same ones.

/** A path with forward slashes, and without "." or a ".." that can be resolved. The top folder is ".". */
export function tidy(path: string): string {
  const parts: string[] = [];
  for (const part of path.normalize().split(/[\\/]/)) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return parts.join("/") || ".";
}

/** What follows the last slash. */
export function nameOf(path: string): string {
  return tidy(path).replace(/^.*\//, "");
}

/** Whether a path starts at a root, a drive or a server. */
export function isAbsolute(path: string): boolean {
  return /^([a-z]:)?[\\/]/i.test(path);
}

function within(folder: string, path: string): string {
  return (/^[\\/]*/.exec(folder)?.[0] ?? "").replaceAll("\\", "/") + tidy(`${folder}/${path}`);
}

export function folderOf(path: string): string {
  return within(path, "..");
}

/** The path by which to open one that a file in `folder` names. An absolute one is shown as it was written. */
export function resolved(folder: string, path: string): string {
  return isAbsolute(path) ? path : within(folder, path);
}
