import type { Command } from "../command.js";
import type { TableOptions } from "../options.js";
import { TABLE_OPTIONS } from "../options.js";
import type { WrittenTable } from "../write-table.js";

export const CONVERT: Command<[table: string, out: string], TableOptions, WrittenTable> = {
  name: "convert",
  arguments: ["<table>", "<out>"],
  summary: "rewrite any table as Arrow (the fastest to run), Parquet or CSV",
  examples: ["convert q4.csv q4.arrow", "convert q4.xlsx q4.parquet --sheet NAV"],
  options: TABLE_OPTIONS,
  compute: async (...given) => (await import("../convert.js")).computeConvert(...given),
  presenter: async () => (await import("../../report/views/written-table.js")).WRITTEN_TABLE,
};
