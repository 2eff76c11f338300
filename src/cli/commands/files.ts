import type { WrittenTable } from "../../api/convert.js";
import { counted } from "../../model/faults.js";
import { type Command, type Outcome, told } from "../command.js";
import { TABLE_FLAGS } from "../flags.js";

export function wrote(result: WrittenTable): Outcome {
  const { file, rows, columns } = result;
  return told(result, `Wrote ${file}: ${counted(rows, "row")}, ${counted(columns.length, "column")}.`, {
    file,
    rows,
    columns: columns.length,
  });
}

export const init: Command = {
  usage: "init <dir>",
  summary: "write a commented starter model",
  flags: [
    { flags: "--from <table>", help: "take the leaves from this scenario table" },
    { flags: "--values <kind>", help: "what the table holds: nav (default), change or loss" },
    ...TABLE_FLAGS,
  ],
  examples: ["init my-group", "init my-group --from q4.xlsx --values loss"],
  async run([folder], options) {
    const result = await (await import("../../api/init.js")).init(folder, options);
    return told(
      result,
      `Wrote ${result.model}. Next: groupcap run ${/\s/.test(result.model) ? `"${result.model}"` : result.model}`,
      { model: result.model },
    );
  },
};

export const convert: Command = {
  usage: "convert <table> <out>",
  summary: "rewrite any table as Arrow (the fastest to run), Parquet or CSV",
  flags: TABLE_FLAGS,
  examples: ["convert q4.csv q4.arrow", "convert q4.xlsx q4.parquet --sheet NAV"],
  run: async ([table, out], options) =>
    wrote(await (await import("../../api/convert.js")).convert(table, out, options)),
};
