// What the built command shows of each example. A snapshot only notices a change: other tests say what is right.
// After a change that is meant, run `npx vitest run test/snapshots.test.ts --update` and read the difference.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { folderWith, groupcap } from "./support/harness.js";
import { visibleText } from "./support/markup.js";
import { cellsOf } from "./support/workbook.js";

const OF_EVERY_MODEL = ["run", "explain", "whatif --limits", "allocate"];
const FURTHER = {
  "four-lines": [],
  composite: ["plan", "whatif --cases examples/composite-cases.yaml"],
  international: ["solvency", "breach", "project"],
  factors: ["factors"],
  q4: ["run --previous examples/q3.yaml"],
};
const MOST_ROWS = 30;
const FIRST_ROWS = 12;
/** These have a column for each of hundreds of scenarios. */
const WIDE_SHEETS = ["Tail inputs", "Workings", "Engine values"];
const FIRST_CELLS = 7;
const { version } = JSON.parse(readFileSync("package.json", "utf8"));

/** Without the version, nor the sizes and hashes of the inputs, which a new comment in an example would change. */
function masked(text) {
  return text
    .replaceAll(version, "<version>")
    .replace(/[\d,]+( \| (?:C\d+ )?)[\da-f]{64}/g, "<bytes>$1<sha-256>")
    .replace(/\b(examples|hierarchies|rules|scenarios)\\/g, "$1/");
}

/**
 * To nine digits, and nine decimals at most, since the last bits may differ between releases of Node. Rounding to
 * twelve first keeps those bits from deciding a figure such as 0.1731078125, which lies exactly half way.
 */
function rounded(value) {
  const steady = Number(value.toPrecision(12));
  return Number(Math.abs(steady) < 1 ? steady.toFixed(9) : steady.toPrecision(9));
}

function cellText({ address, value, formula }) {
  return `${address} ${formula ? `=${formula}` : typeof value === "number" ? rounded(value) : value}`;
}

function sheetText([name, rows]) {
  const shown = rows.length > MOST_ROWS && name !== "Summary" ? rows.slice(0, FIRST_ROWS) : rows;
  const lines = shown
    .map((row) =>
      row
        .filter((cell) => cell && (cell.formula || cell.value !== null))
        .slice(0, WIDE_SHEETS.includes(name) ? FIRST_CELLS : undefined)
        .map(cellText)
        .join(" | "),
    )
    .filter(Boolean);
  return `## ${name} (${rows.length} rows)\n${lines.join("\n")}\n${shown === rows ? "" : "…\n"}`;
}

function transcript(model, command) {
  const [name, ...flags] = command.split(" ");
  const args = [name, model, ...flags];
  const { status, stdout, stderr } = groupcap(args);
  expect(status, stderr).toBe(0);
  return `$ groupcap ${args.join(" ")}\n${stdout}${stderr && `[standard error]\n${stderr}`}`;
}

describe.each(Object.keys(FURTHER))("the example %s", (name) => {
  const model = `examples/${name}.yaml`;
  const out = folderWith();
  const expectSnapshot = (text, file) => expect(masked(text)).toMatchFileSnapshot(`snapshots/${name}/${file}.txt`);
  beforeAll(() => {
    const { status, stderr } = groupcap(["run", model, "--out", out()]);
    expect(status, stderr).toBe(0);
  });

  it("in the terminal", () =>
    expectSnapshot(
      [...OF_EVERY_MODEL, ...FURTHER[name]].map((command) => transcript(model, command)).join("\n"),
      "terminal",
    ));

  it("in the report", () => expectSnapshot(visibleText(readFileSync(out("report.html"), "utf8")), "report"));

  it("in the workbook", () =>
    expectSnapshot(
      Object.entries(cellsOf(out("report.xlsx")))
        .map(sheetText)
        .join("\n"),
      "workbook",
    ));
});

it("the example of the library", async () => {
  const { status, stdout, stderr } = spawnSync(process.execPath, ["examples/library.js"], { encoding: "utf8" });
  expect(status, stderr).toBe(0);
  await expect(stdout).toMatchFileSnapshot("snapshots/library.txt");
});

it("every model in examples/ has snapshots", () => {
  const models = readdirSync("examples").filter(
    (file) => file.endsWith(".yaml") && /^hierarchy:/m.test(readFileSync(`examples/${file}`, "utf8")),
  );
  // The earlier quarter shows in the later one's movement.
  expect(models.sort()).toEqual([...Object.keys(FURTHER), "q3"].map((name) => `${name}.yaml`).sort());
});
