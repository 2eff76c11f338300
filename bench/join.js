// Seven files of 1,000,000 rows that were drawn apart: a run that joins them by a copula, against one that joins on ids.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fixed, groupcap, race } from "./measure.js";
import { leafColumns } from "./workload.js";

const [FILES, COLUMNS] = [7, 4];

export default function joinFiles(folder, { scenarios = 1_000_000 }) {
  const names = Array.from({ length: FILES }, (_, file) => Array.from({ length: COLUMNS }, (_, k) => `E${file}L${k}`));
  const columns = Object.values(leafColumns(scenarios, FILES * COLUMNS));
  for (const [file, header] of names.entries()) {
    const own = columns.slice(file * COLUMNS, (file + 1) * COLUMNS);
    const rows = Array.from(
      { length: scenarios },
      (_, row) => `${row + 1},${own.map((values) => values[row].toFixed(3))}`,
    );
    writeFileSync(join(folder, `e${file}.csv`), `Scenario,${header}\n${rows.join("\n")}\n`);
  }
  const correlation = names.map((_, i) => names.map((_, j) => (i === j ? 1 : 0.5)));
  const commands = [undefined, { copula: { type: "t", df: 4, correlation } }].map((copula, i) => {
    const hierarchy = [{ id: "Group" }, ...names.flat().map((id) => ({ id, parent: "Group", nav: 100 }))];
    const file = names.map((_, k) => `e${k}.csv`);
    writeFileSync(join(folder, `${i}.json`), JSON.stringify({ hierarchy, scenarios: { file, join: copula } }));
    return groupcap("run", join(folder, `${i}.json`), "--format", "json");
  });
  const [onIds, byCopula] = race(commands, 1);
  console.log(`On ids: ${fixed(onIds.seconds)} s, ${fixed(onIds.megabytes, 0)} MB.`);
  console.log(
    `By a copula: ${fixed(byCopula.seconds / onIds.seconds)} times as long, ${fixed(byCopula.megabytes, 0)} MB.`,
  );
}
