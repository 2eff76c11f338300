// Runs the program on small inputs, then saves V8's code for all that ran.

import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Script } from "node:vm";
import { convert } from "../dist/index.js";

const filename = resolve("dist/program.js");
const script = new Script(readFileSync(filename, "latin1"), { filename });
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
writeFileSync("dist/program.cache", script.createCachedData());
