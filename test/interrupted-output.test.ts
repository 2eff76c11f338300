// The built command, when its output is cut short or it is told to stop.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, it } from "vitest";
import { CLI, folderWith } from "./support/harness.js";

const RUN = `run "${resolve("examples/composite.yaml")}" --format json`;
const shell = (line) =>
  spawnSync("bash", ["-c", `groupcap() { "${process.execPath}" "${CLI}" "$@"; }; ${line}`], {
    cwd: folderWith()(),
    encoding: "utf8",
  });

it.each([
  [`groupcap ${RUN} > /dev/full`, "the disk is full"],
  ["groupcap --help > /dev/full", "the disk is full"],
  [`ulimit -f 1; groupcap ${RUN} > cut.json`, "the file is too large"],
])("fails, and says why: %s", (line, reason) => {
  expect(shell(line)).toMatchObject({ status: 1, stderr: expect.stringContaining(`output is cut short: ${reason}`) });
});

it("fails if a warning is lost, but keeps the code of bad input", () => {
  expect([RUN, "run none.yaml"].map((line) => shell(`groupcap ${line} 2> /dev/full`).status)).toEqual([1, 2]);
});

it("is quiet, and keeps its exit code, when its reader stops listening", () => {
  const unmet = `whatif "${resolve("examples/composite.yaml")}" --solve LifeCo.retain --target ratio=900%`;
  const line = `set -o pipefail; groupcap ${RUN} 2>&1 | true; echo $?; groupcap ${unmet} | true; echo $?`;
  expect(shell(line)).toMatchObject({ stdout: "0\n3\n", stderr: expect.not.stringMatching(/error/i) });
});

it.each([
  ["SIGHUP", 129],
  ["SIGQUIT", 131],
  ["SIGTERM", 143],
])("leaves no temporary file on %s", async (signal, code) => {
  const at = folderWith({ "in.csv": `A,B\n${"1.25,2.5\n".repeat(1e6)}`, "out.csv": "earlier" });
  const child = spawn(process.execPath, [CLI, "convert", "in.csv", "out.csv"], { cwd: at() });
  await expect.poll(() => readdirSync(at()).length, { interval: 2, timeout: 30_000 }).toBe(3);
  child.kill(signal);
  expect((await once(child, "exit"))[0]).toBe(code);
  expect([readdirSync(at()), readFileSync(at("out.csv"), "utf8")]).toEqual([["in.csv", "out.csv"], "earlier"]);
});
