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

export function folderOf(path: string): string {
  return tidy(`${path}/..`);
}

/** `path` as a file in `folder` names it. */
export function relative(folder: string, path: string): string {
  const [from, to] = [folder, path].map((one) => (tidy(one) === "." ? [] : tidy(one).split("/")));
  let common = 0;
  while (common < from.length && from[common] === to[common]) common++;
  return tidy([...from.slice(common).map(() => ".."), ...to.slice(common)].join("/"));
}
