// What the code cache saves on the four-line example: the command as built, against a copy without the cache.
import { cpSync, rmSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { fixed, groupcap, node, race } from "./measure.js";

export default function start(folder) {
  for (const name of ["dist", "package.json"]) cpSync(name, join(folder, name), { recursive: true });
  symlinkSync(resolve("node_modules"), join(folder, "node_modules"), "junction");
  rmSync(join(folder, "dist/program.cache"));
  const args = ["run", "examples/four-lines.yaml"];
  const [cached, compiled, bare] = race(
    [groupcap(...args), node(join(folder, "dist/cli.cjs"), ...args), node("-e", "0")],
    21,
  );
  console.log(
    `With the cache ${fixed(cached.seconds, 3)} s, ${fixed(cached.seconds / bare.seconds)} times Node alone.`,
  );
  console.log(`Without it ${fixed(compiled.seconds, 3)} s, ${fixed(compiled.seconds / cached.seconds)} times as long.`);
}
