// Runs the program on small inputs, then saves the source of each module that ran with V8's code for it.
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { spareTheCores } from "../dist/engine-flags.js";
import { convert } from "../dist/index.js";
import { PackedProgram } from "../dist/program-pack.js";
import { writePack } from "./pack.js";

const folder = mkdtempSync(join(tmpdir(), "groupcap-build-"));
const model = join(folder, "model.json");
const leaves = ["A", "B", "D", "G"].map((id) => ({ id, parent: "Group", nav: 20 }));
await convert("scenarios/four-lines.csv", join(folder, "scenarios.arrow"));
writeFileSync(
  model,
  JSON.stringify({
    hierarchy: [{ id: "Group" }, ...leaves],
    rules: { defaults: { maxTransfer: 30 } },
    scenarios: "scenarios.arrow",
  }),
);

// V8 takes a cache only under the flags that it was made with.
spareTheCores();
const program = new PackedProgram(resolve("dist"), createRequire(resolve("dist/cli.cjs")));
const pieces = new Map();
/** A module keeps the code of the first stage that uses it, so that a plain run does not load what a report needs. */
async function stage(...commands) {
  for (const args of commands) {
    process.argv = [process.execPath, "groupcap", ...args];
    program.run("./main.js");
    // Without a turn of the event loop, Node would not say a second time that it is about to exit.
    setImmediate(() => {});
    await once(process, "beforeExit");
    if (process.exitCode) throw new Error(`groupcap ${args.join(" ")} failed.`);
  }
  for (const [name, script] of program.scripts)
    if (!pieces.has(name)) pieces.set(name, Buffer.concat([program.sourceOf(name), script.createCachedData()]));
}

program.load("./scan-thread.js");
await stage(["run", "examples/four-lines.yaml"], ["run", model, "--format", "json", "--threads", "2"]);
await stage(["whatif", model, "--limits"], ["run", model, "--out", join(folder, "report")]);
rmSync(folder, { recursive: true });
writePack("dist/program.cache", pieces);
