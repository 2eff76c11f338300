// npm run bench -- [NAME ...] [--scenarios N] [--leaves M] [--groups G]. docs/performance.md describes each benchmark.
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";

const NAMES = [
  "numpy",
  "waits",
  "start",
  "shapes",
  "csv",
  "join",
  "simulation",
  "whatif",
  "slider",
  "page",
  "workers",
  "estimators",
  "coverage",
  "plans",
];
const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { scenarios: { type: "string" }, leaves: { type: "string" }, groups: { type: "string" } },
});
const asked = positionals.length === 0 ? ["numpy"] : positionals.includes("all") ? NAMES : positionals;
if (!asked.every((name) => NAMES.includes(name))) {
  console.error(`The benchmarks are ${NAMES.join(", ")}, or all.`);
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
for (const name of asked) {
  const folder = mkdtempSync(join(tmpdir(), "groupcap-bench-"));
  try {
    console.log(`\n${name}`);
    await (await import(`./${name}.js`)).default(
      folder,
      Object.fromEntries(Object.entries(values).map(([key, text]) => [key, Number(text)])),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
