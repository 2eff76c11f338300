import { isAbsolute, tidy } from "../io/page-paths.js";

export { folderOf, nameOf, resolved, tidy } from "../io/page-paths.js";

/** `path` as a file in `folder` names it. */
export function relative(folder: string, path: string): string {
  if (isAbsolute(path) && !isAbsolute(folder)) return path;
  const [from, to] = [folder, path].map((one) => (tidy(one) === "." ? [] : tidy(one).split("/")));
  let common = 0;
  while (common < from.length && from[common] === to[common]) common++;
  return tidy([...from.slice(common).map(() => ".."), ...to.slice(common)].join("/"));
}
