// Changes cells of a workbook as a user would, and has LibreOffice work every formula out afresh.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect } from "vitest";
import { onPath } from "./browser.js";
import { folderWith } from "./harness.js";
import { cellsOf } from "./workbook.js";

export const LIBREOFFICE = onPath("localc") && onPath("soffice");

/**
 * The workbook's bytes, with `typed` values by address in its sheet of parameters. No formula keeps its stored value,
 * so whatever is read back was calculated.
 */
export function edited(path, typed = {}) {
  const parts = unzipSync(readFileSync(path));
  const parameters = `xl/worksheets/sheet${Object.keys(cellsOf(path)).indexOf("Parameters") + 1}.xml`;
  for (const name of Object.keys(parts).filter((part) => /worksheets\/sheet\d+\.xml$/.test(part))) {
    let xml = strFromU8(parts[name]).replace(/(?: t="str")?(><f>[^<]*<\/f>)<v>[^<]*<\/v>/g, "$1");
    for (const [address, value] of Object.entries(name === parameters ? typed : {})) {
      const cell = new RegExp(`<c r="${address}"[^>]*><v>[^<]*</v></c>`);
      expect(xml).toMatch(cell);
      const body = typeof value === "number" ? `><v>${value}</v>` : ` t="inlineStr"><is><t>${value}</t></is>`;
      xml = xml.replace(cell, `<c r="${address}"${body}</c>`);
    }
    parts[name] = strToU8(xml);
  }
  return zipSync(parts);
}

const profile = folderWith();

/** Converts workbooks, given as bytes, in one start of LibreOffice, and gives the new files' paths. */
export function converted(books, format) {
  const folder = folderWith();
  const files = books.map((bytes, i) => {
    writeFileSync(folder(`${i}.xlsx`), bytes);
    return folder(`${i}.xlsx`);
  });
  const settings = [`-env:UserInstallation=${pathToFileURL(profile())}`, "--headless"];
  const { status, stderr } = spawnSync(
    LIBREOFFICE,
    [...settings, "--convert-to", format, "--outdir", folder("out"), ...files],
    { encoding: "utf8", timeout: 480_000 },
  );
  expect(status, stderr).toBe(0);
  return books.map((_, i) => folder(`out/${i}.${format}`));
}
