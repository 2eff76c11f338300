// A run from a CSV file of 1 GB, against NumPy's loadtxt and Papa Parse, which only read it; and from a tenth of the rows.
import { appendFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fixed, groupcap, node, race } from "./measure.js";
import { leafColumns, treeModel } from "./workload.js";

const PAPA = `require("papaparse").parse(require("fs").createReadStream(process.argv[1], "utf8"), { chunk: ({ data }) => data.forEach((row) => row.map(Number)) })`;

export default function bench(folder) {
  const columns = Object.entries(leafColumns(59_000, 200));
  const rows = Array.from(
    columns[0][1],
    (_, row) => `${columns.map(([, values]) => values[row].toFixed(4)).join()}\n`,
  ).join("");
  const [large, small] = [10, 1].map((copies) => {
    const [model, table] = ["json", "csv"].map((ending) => join(folder, `${copies}.${ending}`));
    writeFileSync(model, JSON.stringify({ ...treeModel(200), scenarios: table }));
    writeFileSync(table, `${columns.map(([name]) => name).join()}\n`);
    for (let i = 0; i < copies; i++) appendFileSync(table, rows);
    return { model, table };
  });
  const [ours, tenth, numpy, papa] = race(
    [
      groupcap("run", large.model),
      groupcap("run", small.model),
      ["python3", "-c", "import numpy, sys; numpy.loadtxt(sys.argv[1], delimiter=',', skiprows=1)", large.table],
      node("-e", PAPA, large.table),
    ],
    1,
  );
  const size = statSync(large.table).size / 1e6;
  console.log(
    `${fixed(size, 0)} MB in ${fixed(ours.seconds)} s: ${fixed(size / ours.seconds, 0)} MB/s, in ${fixed(ours.megabytes, 0)} MB`,
  );
  console.log(
    `${fixed(numpy.seconds / ours.seconds)} times as fast as numpy.loadtxt, and ${fixed(papa.seconds / ours.seconds)} times as fast as Papa Parse`,
  );
  console.log(`Ten times the rows take ${fixed(ours.seconds / tenth.seconds, 1)} times as long`);
}
