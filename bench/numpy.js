// A whole run against tuned NumPy, and against a process that only reads the file.
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { fixed, groupcap, node, python, race } from "./measure.js";
import { leafColumns, treeModel, writeWorkload } from "./workload.js";

export default function bench(folder, { scenarios = 1_000_000, leaves = 200 }) {
  const columns = leafColumns(scenarios, leaves);
  const model = writeWorkload(folder, treeModel(leaves), columns);
  for (const values of Object.values(columns)) appendFileSync(join(folder, "columns.f64"), values);
  const [ours, numpy, reading, small, bare] = race([
    groupcap("run", model, "--format", "json"),
    python("numpy_run.py", folder),
    node("bench/read-only.cjs", join(folder, "scenarios.arrow")),
    groupcap("run", "examples/four-lines.yaml"),
    node("-e", "0"),
  ]);
  const expected = JSON.parse(numpy.stdout);
  const { nodes } = JSON.parse(ours.stdout);
  const gaps = nodes.flatMap(({ id, standalone, smoothed }) =>
    [standalone.scr, standalone.smoothedScr, smoothed.attributed].map((value, i) => Math.abs(value - expected[id][i])),
  );
  const gap = Math.max(...gaps);
  if (!(gap < 1e-6)) throw new Error(`groupcap and NumPy differ by ${gap}.`);
  console.log(
    `${scenarios} scenarios, ${nodes.length} nodes: ${fixed(numpy.seconds / ours.seconds)} times as fast as NumPy (${fixed(ours.seconds)} s against ${fixed(numpy.seconds)} s), ${fixed(ours.megabytes, 0)} MB, largest difference ${gap.toExponential(0)}`,
  );
  console.log(
    `${fixed(ours.seconds / reading.seconds)} times as long as reading the file (${fixed(reading.seconds)} s)`,
  );
  console.log(
    `The four-line example takes ${fixed(small.seconds / bare.seconds)} times as long as node -e 0 (${fixed(bare.seconds, 3)} s)`,
  );
}
