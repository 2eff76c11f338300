import type { ScenarioFile } from "./schema.js";

function stepsOf(path: string): string[] {
  return path
    .normalize()
    .toLowerCase()
    .split(/[\\/]/)
    .filter((step) => !/^\.{0,2}$/.test(step));
}

/** A file's name without its folders and ending: uk for data/uk.csv.gz. */
export function stemOf(path: string): string {
  return (path.split(/[\\/]/).findLast(Boolean) ?? path).replace(/(?<=.)\.\w{1,7}(\.gz)?$/, "");
}

/**
 * The positions of the entries that a name stands for: by the end of the path or else by the bare name, either with a
 * sheet in brackets or without; or by the sheet alone. So a name still fits once its table is moved or converted.
 */
export function entriesNamed(name: string, files: readonly Pick<ScenarioFile, "file" | "sheet">[]): number[] {
  const same = (a: string | undefined, b: string): boolean =>
    a?.normalize().toLowerCase() === b.normalize().toLowerCase();
  const [, path = name, sheet] = /^(.+)\[(.+)\]$/.exec(name) ?? [];
  const hasSheet = (entry: Pick<ScenarioFile, "sheet">): boolean => sheet === undefined || same(entry.sheet, sheet);
  const endsAs = (file: string, end: string): boolean =>
    `/${stepsOf(file).join("/")}`.endsWith(`/${stepsOf(end).join("/")}`);
  const tests: ((entry: (typeof files)[number]) => boolean)[] = [
    (entry) => endsAs(entry.file, name),
    (entry) => endsAs(entry.file, path) && hasSheet(entry),
    (entry) => (same(stemOf(entry.file), path) || same(stemOf(entry.file), stemOf(path))) && hasSheet(entry),
    (entry) => same(entry.sheet, name),
  ];
  return (
    tests.map((test) => files.flatMap((entry, i) => (test(entry) ? [i] : []))).find(({ length }) => length > 0) ?? []
  );
}
