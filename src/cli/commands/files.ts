import type { WrittenTable } from "../../api/convert.js";
import { counted } from "../../model/faults.js";
import { type Command, type Outcome, told } from "../command.js";
import { MODEL_FLAGS, names, number, TABLE_FLAGS } from "../flags.js";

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

export const simulate: Command = {
  usage: "simulate <model>",
  summary: "write the factors and the values of every scenario",
  flags: [
    { flags: "--out <file>", help: "the table to write: .arrow, .parquet or .csv" },
    ...MODEL_FLAGS.filter(({ flags }) => /^--(scenarios|seed|sampler|threads) /.test(flags)),
  ],
  examples: [
    "simulate model.yaml --out scenarios.arrow",
    "simulate model.yaml --seed 2 --sampler sobol --out scenarios.csv",
  ],
  run: async ([model], options) => wrote(await (await import("../../api/simulate.js")).simulate(model, options)),
};

export const fit: Command = {
  usage: "fit <table>",
  summary: "fit polynomial proxies to calibration points",
  flags: [
    {
      flags: "--nodes <a,b>",
      help: "the columns to fit (default: all that are not --factors, or else the last)",
      read: names,
    },
    { flags: "--factors <a,b>", help: "the columns of risk factors (default: all the other numbers)", read: names },
    { flags: "--degree <n>", help: "the highest degree of a term (default: 3)", read: number },
    { flags: "--criterion <name>", help: "bic (default) or aic, which keeps more terms" },
    { flags: "--validation <table>", help: "points for the out-of-sample error (default: a fifth of the table)" },
    { flags: "--out <file>", help: "write the coefficients as a table for scenarios.proxies" },
    ...TABLE_FLAGS,
  ],
  examples: ["fit points.csv --nodes Life,Motor --out proxies.csv"],
  async run([table], options) {
    const result = await (await import("../../api/fit.js")).fit(table, options);
    const { fitView, fitRecords } = await import("../../report/views/fit.js");
    return { result, present: async () => ({ view: () => fitView(result), records: () => fitRecords(result) }) };
  },
};
