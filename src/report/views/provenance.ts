import type { Provenance } from "../report.js";
import { type Grid, grid, type Records } from "../view.js";
import { prefixed } from "./common.js";

/** The two tables from which a result can be repeated: its settings, and its input files with their hashes. */
export function provenanceGrids({ version, command, options, settings, inputs }: Provenance): Grid[] {
  const stated = Object.entries(settings).map(([name, value]) => [name, value === null ? "none" : String(value)]);
  return [
    grid(
      "Settings",
      [
        ["Setting", "text"],
        ["Value", "text"],
      ],
      [["groupcap", version], ["command", command], ...stated, ["options given", JSON.stringify(options)]],
    ),
    grid(
      "Inputs",
      [
        ["File", "text"],
        ["Bytes", "count"],
        ["SHA-256", "text"],
      ],
      inputs.map(({ path, bytes, sha256 }) => [path, bytes, sha256]),
    ),
  ];
}

/** The same in every row of a CSV file, since a comment line would trip its readers. */
export function provenanceColumns(provenance: Provenance): Records[number] {
  const { version, command, options, settings, inputs, changes } = provenance;
  return prefixed("provenance", {
    version,
    command,
    ...settings,
    options: JSON.stringify(options),
    inputs: inputs.map(({ path, sha256 }) => `${sha256} ${path}`).join("; "),
    ...(changes && { changes: changes.join("; ") }),
  });
}
