// Runs the program on small inputs, then saves its source and V8's code for all that ran, as src/cli/launch.ts reads them.

import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Script } from "node:vm";
import { convert } from "../dist/index.js";

const filename = resolve("dist/program.js");
const source = readFileSync(filename);
const script = new Script(source.toString("utf8"), { filename });
const folder = mkdtempSync(join(tmpdir(), "groupcap-build-"));
const leaves = ["A", "B", "D", "G"].map((id) => ({ id, parent: "Group", nav: 20 }));
await convert("scenarios/four-lines.csv", join(folder, "scenarios.arrow"));
writeFileSync(
  join(folder, "model.json"),
  JSON.stringify({
    hierarchy: [{ id: "Group" }, ...leaves],
    rules: { defaults: { maxTransfer: 30 } },
    scenarios: "scenarios.arrow",
  }),
);
for (const args of [["examples/four-lines.yaml"], [join(folder, "model.json"), "--format", "json", "--threads", "2"]]) {
  process.argv = [process.execPath, filename, "run", ...args];
  script.runInThisContext()(createRequire(filename), filename);
  await once(process, "beforeExit");
}
rmSync(folder, { recursive: true });
writeFileSync("dist/program.cache", Buffer.concat([source, script.createCachedData()]));
