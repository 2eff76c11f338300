import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { folderWith } from "./support/harness.js";

/** A copy of the built command, and the first line of its table on an example. */
function installed() {
  const at = folderWith({ "package.json": readFileSync("package.json") });
  cpSync("dist", at("dist"), { recursive: true });
  symlinkSync(resolve("node_modules"), at("node_modules"), "junction");
  const title = () => {
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [at("dist/cli.cjs"), "run", "examples/four-lines.yaml"],
      { encoding: "utf8" },
    );
    expect(status, stderr).toBe(0);
    return stdout.split("\n")[0];
  };
  return { at, title };
}

describe("the code cache", () => {
  // V8 itself compares only the length of the source, and would run the old code.
  it("is not used beside a changed program of the same length", () => {
    const { at, title } = installed();
    expect([existsSync(at("dist/program.cache")), title()]).toEqual([true, "Four product lines: economic view"]);
    const program = readFileSync(at("dist/program.js"), "utf8");
    writeFileSync(at("dist/program.js"), program.replaceAll("economic view", "ECONOMIC VIEW"));
    expect(title()).toBe("Four product lines: ECONOMIC VIEW");
  });

  it.each([
    ["missing", (path) => rmSync(path)],
    ["empty", (path) => writeFileSync(path, "")],
    ["cut short", (path) => writeFileSync(path, readFileSync(path).subarray(0, -1000))],
  ])("is done without when it is %s", (_, spoil) => {
    const { at, title } = installed();
    spoil(at("dist/program.cache"));
    expect(title()).toBe("Four product lines: economic view");
  });
});
