import { readFileSync } from "node:fs";
import { parseHTML } from "linkedom";
import { describe, expect, it } from "vitest";
import { folderWith, groupcap } from "./support/harness.js";
import { longNamedGroup } from "./support/long-names.js";
import { sheetsOf } from "./support/workbook.js";

function outputs(command, own, ...flags) {
  const folder = folderWith({ "model.json": JSON.stringify({ ...longNamedGroup(4), ...own }) });
  const { stdout } = groupcap([command, folder("model.json"), ...flags, "--out", folder("out")]);
  const html = readFileSync(folder("out/report.html"), "utf8");
  const { document } = parseHTML(html);
  return {
    titles: [
      stdout,
      document.title,
      document.querySelector("h1").textContent,
      sheetsOf(folder("out/report.xlsx")).Summary[0][0],
    ],
    lists: [stdout, document.querySelector(".what-if")?.textContent],
    isOnEveryPage: html.includes('@top-left { content: "What') && document.querySelector(".watermark") !== null,
    changes: JSON.parse(readFileSync(folder("out/result.json"), "utf8")).provenance.changes,
  };
}

describe("a what-if", () => {
  it.each([
    ["run", {}, ["--set", "E0.retain=5"], ["E0.retain=5"]],
    ["run", { set: { "E0.retain": 7 } }, [], ["E0.retain=7"]],
    ["solvency", { set: { "E0.retain": 7 } }, ["--set", "F1.nav=90"], ["E0.retain=7", "F1.nav=90"]],
    ["whatif", {}, ["--set", "E0.retain=5"], ["E0.retain=5"]],
  ])("of %s with %j and %j says so, and lists its changes", (command, own, flags, expected) => {
    const { titles, lists, isOnEveryPage, changes } = outputs(command, own, ...flags);
    for (const title of titles) expect(title).toMatch(/^What-if: Nordstern/);
    for (const list of lists) for (const change of expected) expect(list).toContain(change);
    expect([isOnEveryPage, changes]).toEqual([true, expected]);
  });

  it("is marked on the statement's sheets too", () => {
    const folder = folderWith({ "model.json": JSON.stringify(longNamedGroup(4)) });
    groupcap(["run", folder("model.json"), "--set", "E0.retain=5", "--out", folder("out")]);
    expect(sheetsOf(folder("out/report.xlsx"))["S.23.01.04"][0][0]).toMatch(/^What-if: /);
  });

  it("is not the official run", () => {
    const { titles, isOnEveryPage, changes } = outputs("run", {});
    expect(titles.join()).not.toContain("What-if");
    expect([isOnEveryPage, changes]).toEqual([false, undefined]);
  });
});
