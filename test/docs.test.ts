// Runs the commands in the README and the docs, and holds their printed output to what the docs show.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { folderWith, groupcap } from "./support/harness.js";

const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const folder = folderWith();
for (const name of ["examples", "hierarchies", "rules", "scenarios", "test/cases"])
  cpSync(name, folder(name), { recursive: true });
/** These run until stopped, or are slow, and have tests of their own. */
const ELSEWHERE = /^serve|--queue|--repeat 100/;

describe.each(pages)("%s", (page) => {
  const text = readFileSync(page, "utf8");
  const shell = [...text.matchAll(/^```sh\n([^`]*)```/gm)].map(([, block]) => block).join("");
  const commands = [...shell.matchAll(/^groupcap ([^#\n]*)/gm)]
    .map(([, args]) => args.trim())
    .filter((args) => !ELSEWHERE.test(args));
  const transcripts = [...text.matchAll(/^\$ groupcap (.*)\n([^`]*)```/gm)].map(([, args, shown]) => [args, shown]);

  it("links only to files that exist", () => {
    expect(
      [...text.matchAll(/\]\(([^)#]+)/g)]
        .map(([, path]) => join(dirname(page), path))
        .filter((path) => !existsSync(path)),
    ).toEqual([]);
  });
  it.each(commands)("groupcap %s", (args) => {
    const { status, stderr } = groupcap(args, folder());
    expect(status, stderr).toBe(0);
  });
  it.each(transcripts)("groupcap %s prints what is shown", (args, shown) => {
    expect(groupcap(args, folder()).stdout).toContain(shown);
  });
});

it("the library example runs against the built package", () => {
  expect(spawnSync(process.execPath, ["examples/library.js"], { encoding: "utf8" }).stdout).toMatch(/^SCR \d+/);
});
