import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { CHROMIUM, launch, served } from "./support/browser.js";
import { folderWith, groupcap, isAtHand, normals } from "./support/harness.js";
import { choose, downloaded, openPage } from "./support/page.js";

const draw = normals(5);
const SCENARIOS = `007,Motor,Home\n${Array.from({ length: 2000 }, () => [300, 200, 100].map((nav) => nav + 30 * draw()).join()).join("\n")}\n`;
const MODEL = `name: Edited group
currency: EUR
unit: millions
hierarchy:
  - { id: Group }
  # The evidence.
  - { id: 007, parent: Group, nav: 300 }
  - { id: Motor, parent: Group, nav: 200 }
  - { id: Home, parent: Group, nav: 100 }
scenarios: s.csv
`;

function handsOn(page) {
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  const type = async (label, text) => {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.keyboard.press("Enter");
  };
  const figure = (name) => page.locator(`[aria-busy=false] [data-figure="${name}"]`).first();
  const ownFunds = (value) =>
    figure("Own funds")
      .and(page.locator(`[data-value="${value}"]`))
      .waitFor();
  return { press, type, figure, ownFunds };
}

describe.runIf(isAtHand(CHROMIUM, "Chromium"))("the editor in Chromium", () => {
  let browser;
  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser.close());

  it("mends a model that never loaded, builds on it, and downloads one with the page's figures", async () => {
    const at = folderWith({ "s.csv": SCENARIOS, "model.yaml": MODEL.replace("nav: 200", "nav: much") });
    const { page, complaints, close } = await openPage(browser);
    onTestFinished(close);
    const { press, type, figure, ownFunds } = handsOn(page);
    await choose(page, [at("model.yaml"), at("s.csv")]);
    await press("Mend it in the editor");
    expect(await page.locator('[data-faults="Motor"]').textContent()).toContain('Motor.nav is "much"');
    await type("Base NAV of Motor EUR millions", "2,5");
    await page.getByRole("alert").getByText("decimal mark").waitFor();
    await type("Base NAV of Motor EUR millions", "210");
    await ownFunds(610);

    // By keyboard, from the box of Motor: tick it and the next row, and name their parent.
    for (const key of ["Shift+Tab", "Shift+Tab", "Space", "ArrowDown", "Space"]) await page.keyboard.press(key);
    await type("Parent of the ticked nodes", "General");
    await type("Share held by Group", "50%");
    await type("Most surplus that passes up EUR millions", "280");
    // By hand: 300, and half of the lesser of 310 and 280.
    await ownFunds(440);
    await page.getByLabel("A legal entity").check();
    await type("MCR EUR millions", "20");
    await press("007");
    await type("Id", "Life");
    await press("Show the results");
    await ownFunds(440);
    const plain = await downloaded(page, () => press("Model"));
    const report = String((await downloaded(page, () => press("Report"))).bytes);
    expect(report).toContain(createHash("sha256").update(plain.bytes).digest("hex"));

    await press("Edit model");
    await press("General");
    await type("Target solvency ratio", "150%");
    await press("Show the results");
    for (const tab of ["Solvency", "Plan", "Breaches"]) await page.getByRole("button", { name: tab }).waitFor();
    await page.locator('[data-node="Life"]').click();
    await page.locator("#retain").fill("33.3");
    await page.keyboard.press("Enter");
    await page.locator('[data-figure="Own funds"]:not([data-value="440"])').waitFor();
    const { name, bytes } = await downloaded(page, () => press("Model"));
    writeFileSync(at(name), bytes);
    const { group } = JSON.parse(groupcap(["run", at(name), "--format", "json"]).stdout);
    for (const [label, key] of [
      ["Own funds", "ownFunds"],
      ["SCR", "scr"],
    ])
      expect(Number(await figure(label).getAttribute("data-value"))).toBe(group[key]);
    expect([name, String(bytes).includes("# The evidence.")]).toEqual(["model-draft.yaml", true]);

    await page.reload();
    await choose(page, [at("model.yaml"), at("s.csv")]);
    await ownFunds(group.ownFunds);
    expect(complaints).toEqual([]);
  });

  it("under serve, keeps a draft through a fault and a reload, and tells of a change beneath it", async () => {
    const at = folderWith({
      "s.csv": SCENARIOS,
      "rules.csv": "id,retain\nHome,10\n",
      "model.yaml": `${MODEL}rules: rules.csv\n`,
    });
    const server = await served([at("model.yaml")]);
    onTestFinished(() => void server.stop());
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    const { press, type, ownFunds } = handsOn(page);
    await page.goto(server.url);
    await page.locator('[data-node="Motor"]').click();
    await page.locator("#retain").fill("50");
    await page.keyboard.press("Enter");
    await ownFunds(540);

    // The pending change follows a rename, and follows it back.
    await press("Edit model");
    await press("Motor");
    await type("Id", "Cars");
    await page.getByLabel("Take back Cars.retain").waitFor();
    await ownFunds(540);
    await press("Undo");
    await page.getByLabel("Take back Motor.retain").waitFor();
    await press("Redo");

    await press("Text");
    const box = page.locator("#model-text");
    const sound = await box.inputValue();
    await box.fill(`${sound}plan: [`);
    await press("Apply");
    await page.getByText("not valid YAML").waitFor();
    await page.reload();
    await page.getByText("not valid YAML").waitFor();
    expect(await box.inputValue()).toBe(`${sound}plan: [`);
    await box.fill(sound.replace("nav: 300", "nav: 301"));
    await press("Apply");
    await ownFunds(541);

    writeFileSync(at("rules.csv"), "id,retain\nHome,20\n");
    await page.getByText("has changed since the draft began").waitFor();
    await ownFunds(541);
    await press("Discard draft");
    await ownFunds(530);
    expect(readFileSync(at("model.yaml"), "utf8")).toBe(`${MODEL}rules: rules.csv\n`);
  });
});
