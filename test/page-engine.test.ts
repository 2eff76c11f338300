// The engine of the real single file, from disk and under its policy, against the library and the command under Node.
import { readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { utils, write } from "@e965/xlsx";
import * as arrow from "apache-arrow";
import { unzipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import iconv from "iconv-lite";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { run } from "../src/index.js";
import { watchedModel } from "../src/server/watched-model.js";
import { answerOrder } from "../src/workbench/orders.js";
import { CHROMIUM, launch } from "./support/browser.js";
import { arrowBytes, parquetBytes } from "./support/formats.js";
import { flat, folderWith, groupcap, isAtHand, refusal } from "./support/harness.js";
import { choose, FIREFOX, headline, launchFirefox, openPage } from "./support/page.js";
import { engineIn } from "./support/page-engine.js";
import { accident, FAULTS, FORMS, life, model, modelOnBaseRow, rows, text, vectors } from "./support/table-forms.js";

function book(bookType) {
  const made = utils.book_new();
  utils.book_append_sheet(made, utils.aoa_to_sheet(rows), "NAV");
  return write(made, { type: "buffer", bookType });
}

const columnData = [
  { name: "Life", data: life },
  { name: "Santé", data: accident },
];
const withNaN = arrow.vectorFromArray(life.with(7, Number.NaN));
const TABLES = {
  ...FORMS,
  ...Object.fromEntries(["xls", "xlsb", "ods"].map((type) => [type, book(type)])),
  "gzip in two members": Buffer.concat([text().slice(0, 999), text().slice(999)].map((part) => gzipSync(part))),
  "Parquet Brotli": new Uint8Array(
    parquetWriteBuffer({ columnData, codec: "BROTLI", compressors: { BROTLI: (bytes) => brotliCompressSync(bytes) } }),
  ),
};
const BAD_TABLES = {
  ...Object.fromEntries(Object.entries(FAULTS).map(([name, [contents]]) => [name, contents])),
  "NaN in Arrow": arrowBytes({ ...vectors(), Life: withNaN }),
  "NaN in ZSTD": arrowBytes({ ...vectors(), Life: withNaN }, "file", "ZSTD"),
};
const part = (from, to) => text(",", String, "\n", [rows[0], ...rows.slice(from, to)]);
const halves = (from, to) => parquetBytes({ Life: life.slice(from, to), Santé: accident.slice(from, to) }, "SNAPPY");
const japanese = "せいめいほけん";
const SEVERAL = {
  "a folder": [model("q4"), { "q4/10.csv": part(201, 401), "q4/9.csv": part(1, 201), "q4/read.me": "-" }],
  "a pattern": [model("*/p?.parquet"), { "a/p1.parquet": halves(0, 300), "b/p2.parquet": halves(300, 400) }],
  "a base row": [modelOnBaseRow("t"), { t: FORMS["Arrow LZ4"] }],
  "Shift JIS": [
    flat({ [japanese]: 900 }, { confidence: 0.95, scenarios: { file: "t", encoding: "shift_jis" } }),
    { t: iconv.encode(text().replace("Life", japanese).replace("é", "e"), "shift_jis") },
  ],
};
const shipped = Object.fromEntries(
  ["examples", "hierarchies", "rules", "scenarios"]
    .flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`))
    .filter((path) => statSync(path).isFile())
    .map((path) => [path, readFileSync(path)]),
);
const byCommand = (words) => JSON.parse(groupcap(`${words} --format json`).stdout);
const withoutFolder = (value) => JSON.parse(JSON.stringify(value).replaceAll(/[^\s:"]*case-\w{6}\//g, ""));

describe.each([
  ["Chromium", CHROMIUM, launch],
  ["Firefox", FIREFOX, launchFirefox],
])("in %s", (name, program, start) => {
  const isThere = isAtHand(program, name);
  const test = it.runIf(isThere);
  let browser;
  let engine;
  beforeAll(async () => {
    if (!isThere) return;
    const at = folderWith({ "m.json": JSON.stringify(model("t.csv")), "t.csv": text() });
    browser = await start();
    engine = await engineIn(browser, [at("m.json"), at("t.csv")]);
  });
  afterAll(() => browser?.close());

  async function expectSameRun(written, tables, what) {
    const files = { ...tables, "m.json": JSON.stringify(written) };
    expect((await engine.open(files, "m.json")).faults, what).toEqual([]);
    expect(JSON.parse(await engine.ask("run")), what).toEqual(withoutFolder(await run(folderWith(files)("m.json"))));
  }

  test("every form of a table gives the library's result", async () => {
    for (const [form, contents] of Object.entries(TABLES)) await expectSameRun(model("t"), { t: await contents }, form);
    for (const [form, [written, tables]] of Object.entries(SEVERAL)) await expectSameRun(written, tables, form);
  });

  test("so do the files of pyarrow, polars and DuckDB", async () => {
    for (const file of readdirSync("test/writers").filter((one) => one !== "make.py")) {
      const written = flat(
        { double: 20, few: 1, float: 15, int32: 4000, int64: 1e12 },
        { confidence: 0.9, scenarios: "t" },
      );
      await expectSameRun(written, { t: readFileSync(`test/writers/${file}`) }, file);
    }
  });

  test("a bad table has the library's faults", async () => {
    // The reason in brackets is in the words of whatever library met the damage.
    const plain = (faults) => faults.replace(/ \(.*\)\. Copy/, ". Copy");
    for (const [fault, contents] of Object.entries(BAD_TABLES)) {
      const files = { t: await contents, "m.json": JSON.stringify(model("t")) };
      const { faults } = await engine.open(files, "m.json");
      expect(plain(faults.map(({ place, message }) => `${place}: ${message}`).join("\n")), fault).toBe(
        plain(await refusal(run(folderWith(files)("m.json")))),
      );
    }
  });

  test.each([
    ["q4", {}],
    ["composite", { limits: "whatif --limits" }],
    ["international", { solvency: "solvency", breach: "breach", projection: "project", plan: "plan" }],
  ])("the views of %s are the commands' results", async (example, commands) => {
    const path = `examples/${example}.yaml`;
    await engine.open(shipped, path);
    expect(JSON.parse(await engine.ask("download", { file: "run.json" }))).toEqual(byCommand(`run ${path}`));
    for (const [topic, command] of Object.entries(commands))
      expect(JSON.parse(await engine.ask("topic", { name: topic })).topic, topic).toEqual(
        byCommand(`${command} ${path}`),
      );
  });

  test("the report and the workbook are those of serve, with the same hashes", async () => {
    const path = "examples/composite.yaml";
    const served = watchedModel(path, {});
    const fromNode = (file) => answerOrder(served, { route: "download", asked: { set: {}, method: "smoothed", file } });
    await engine.open(shipped, path);
    expect(await engine.ask("download", { file: "report.html" })).toBe(await fromNode("report.html"));
    const parts = (bytes) => Object.entries(unzipSync(bytes)).map(([part, xml]) => [part, Buffer.from(xml).toString()]);
    expect(parts(Buffer.from(await engine.ask("download", { file: "report.xlsx" }), "base64"))).toEqual(
      parts(await fromNode("report.xlsx")),
    );
    await served.close();
  });

  test("a file that is saved after it was opened is refused, and gives no other figures", async () => {
    const at = folderWith({ "m.json": JSON.stringify(model("t.csv")), "t.csv": text() });
    const { page, close } = await openPage(browser);
    await choose(page, [at("m.json"), at("t.csv")]);
    await headline(page);
    writeFileSync(at("m.json"), JSON.stringify(model("t.csv")).replace("900", "950"));
    // Chromium goes by the time of writing, to the second.
    utimesSync(at("m.json"), 1e9, 1e9);
    await page.getByRole("button", { name: "Report", exact: true }).click();
    await page.getByText("m.json: the file has changed").waitFor();
    await close();
  });

  test("nothing was blocked by the policy, or asked of the network", () => expect(engine.complaints).toEqual([]));
});
