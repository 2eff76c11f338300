// Names with control characters and direction overrides: exact in JSON, and escaped wherever they are shown.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it, onTestFinished } from "vitest";
import { csvCell } from "../src/io/table/csv-text.js";
import { CHROMIUM, launch, served } from "./support/browser.js";
import { flat, folderWith, groupcap, isAtHand } from "./support/harness.js";

const RAW = /(?!\n)[\p{Cc}\u202a-\u202e\u2066-\u2069]/u;
const IDS = ["a\u001b[2Jb", "c\u202ed", "e\u009b\u0007f"];
const rows = Array.from({ length: 400 }, (_, row) => IDS.map((_, i) => 50 + ((row * (7 + 4 * i)) % 101)).join());
const at = folderWith({
  "s.csv": `${[IDS.join(), ...rows].join("\n")}\n`,
  "cases.json": JSON.stringify({ [IDS[0]]: { set: { [`${IDS[1]}.retain`]: 5 } } }),
  "model.json": JSON.stringify(
    flat(Object.fromEntries(IDS.map((id) => [id, 100])), {
      name: IDS[0],
      unit: IDS[1],
      rules: { defaults: { maxTransfer: 90 } },
      scenarios: "s.csv",
    }),
  ),
});

it.each(["run", "explain", "allocate", "whatif --limits", "whatif --cases cases.json"])(
  "%s escapes them",
  (command) => {
    const { status, stdout, stderr } = groupcap(`${command} model.json --format csv --out out`, at());
    expect(status, stderr).toBe(0);
    const files = [command === "run" ? "nodes.csv" : "result.csv", "report.html"];
    for (const text of [stdout, ...files.map((name) => readFileSync(at(`out/${name}`), "utf8"))]) {
      expect(text).not.toMatch(RAW);
      expect(text).toContain("a\\u001b[2Jb");
    }
  },
);

it("JSON reads back exactly", () => {
  const { stdout } = groupcap("run model.json --format json --out out", at());
  expect(stdout).not.toMatch(RAW);
  for (const text of [stdout, readFileSync(at("out/result.json"), "utf8")])
    expect(JSON.parse(text).nodes.map(({ id }) => id)).toEqual(["Group", ...IDS]);
});

it("convert escapes them in CSV, and says so", () => {
  expect(groupcap("convert s.csv copy.csv", at()).stderr).toContain("written as escapes");
  expect(readFileSync(at("copy.csv"), "utf8")).not.toMatch(RAW);
  expect(groupcap("convert s.csv copy.arrow", at()).stderr).toBe("");
});

it("no cell of a CSV file holds one, or starts a formula", () => {
  const text = fc.string({ unit: fc.constantFrom(..."\t\r\n\0\u0085\u202e\u2067 =@a,") });
  fc.assert(fc.property(text, (cell) => void expect(csvCell(cell)).not.toMatch(/\p{Cc}|[\u202e\u2067]|^"?\s*[=@]/u)));
});

it.runIf(isAtHand(CHROMIUM, "Chromium"))("the workbench escapes them, and still finds such a node", async () => {
  const [server, browser] = await Promise.all([served([at("model.json")]), launch()]);
  onTestFinished(() => Promise.all([server.stop(), browser.close()]));
  const page = await browser.newPage();
  await page.goto(server.url);
  await page.getByLabel("Find a node").fill("c\\u202ed");
  await page.keyboard.press("Enter");
  await expect.poll(() => page.locator(".node.selected").getAttribute("data-node")).toBe("c\\u202ed");
  expect(await page.content()).not.toMatch(RAW);
});
