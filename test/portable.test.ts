// Everything below the doors runs in a page opened from disk: without Node, threads or SharedArrayBuffer.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import * as arrow from "apache-arrow";
import { build } from "esbuild";
import iconv from "iconv-lite";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { CHROMIUM, launch } from "./support/browser.js";
import { arrowBytes, parquetBytes, workbookBytes } from "./support/formats.js";
import { flat, folderWith, groupcap, isAtHand, normals } from "./support/harness.js";

const draw = normals(19);
const values = Array.from({ length: 400 }, () => 100 + 30 * draw());
const csv = `Santé\n${values.join("\n")}\n`;
const tables = {
  "s.csv.gz": gzipSync(iconv.encode(csv, "windows-1252")),
  "s.arrow": arrowBytes({ Santé: arrow.vectorFromArray(values) }),
  "lz4.arrow": arrowBytes({ Santé: arrow.vectorFromArray(values) }, "file", "LZ4_FRAME"),
  "s.parquet": parquetBytes({ Santé: values }, "SNAPPY"),
  "zstd.parquet": parquetBytes({ Santé: values }, "ZSTD"),
  "zstd.arrow": arrowBytes({ Santé: arrow.vectorFromArray(values) }, "file", "ZSTD"),
  "s.xlsx": await workbookBytes({ NAV: [["Santé"], ...values.map((value) => [value])] }),
};
const shipped = ["examples", "hierarchies", "rules", "scenarios"]
  .flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`))
  .filter((path) => statSync(path).isFile());
const files = {
  ...Object.fromEntries(shipped.map((path) => [path, readFileSync(path)])),
  ...tables,
  "model.json": JSON.stringify(flat({ Santé: 100 }, { confidence: 0.95 })),
};
const inputs = Object.fromEntries(
  Object.entries(files).map(([path, contents]) => [path, Buffer.from(contents).toString("base64")]),
);

describe.runIf(isAtHand(CHROMIUM, "Chromium"))("in a page without Node", () => {
  const folder = folderWith({ ...files, "page.html": '<meta charset="utf-8"><script src="engine.js"></script>' });
  let browser;
  let page;
  beforeAll(async () => {
    // A bundle for a browser fails on any import from Node.
    await build({
      entryPoints: ["test/support/memory-host.js"],
      bundle: true,
      outfile: folder("engine.js"),
      logLevel: "error",
    });
    browser = await launch();
    page = await browser.newPage();
    await page.goto(pathToFileURL(folder("page.html")).href);
  });
  afterAll(() => browser.close());

  const inPage = (...asked) => page.evaluate((given) => globalThis.perform(...given), [inputs, ...asked]);
  const byCommand = (name, model, options) => {
    const flags = Object.entries(options).flatMap(([key, value]) => [`--${key}`, ...(value === true ? [] : [value])]);
    return JSON.parse(groupcap([name, model, ...flags, "--format", "json"], folder()).stdout);
  };

  it("there is no shared memory", async () =>
    expect(await page.evaluate(() => [typeof SharedArrayBuffer, typeof Buffer])).toEqual(["undefined", "undefined"]));

  it.each([
    ["run", "examples/composite.yaml", {}],
    ["whatif", "examples/composite.yaml", { limits: true }],
    ["whatif", "examples/composite.yaml", { cases: "examples/composite-cases.yaml" }],
    ["allocate", "examples/composite.yaml", { over: "leaves" }],
    ["solvency", "examples/international.yaml", {}],
    ["breach", "examples/international.yaml", {}],
    ["project", "examples/international.yaml", {}],
    ...Object.keys(tables).map((scenarios) => ["run", "model.json", { scenarios }]),
  ])("%s %s %j gives the command's result", async (...asked) =>
    expect(JSON.parse((await inPage(...asked)).json)).toEqual(byCommand(...asked)),
  );

  it("a run writes its report, with the command's hashes", async () => {
    const asked = ["run", "examples/four-lines.yaml", { out: "out" }];
    const { paths, saved } = await inPage(...asked);
    byCommand(...asked);
    expect(paths).toEqual(expect.arrayContaining(["out/report.html", "out/report.xlsx", "out/nodes.csv"]));
    expect(saved).toBe(readFileSync(folder("out/result.json"), "utf8"));
  });
});
