import { readFileSync, writeFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { CHROMIUM, launch, served } from "./support/browser.js";
import { folderWith, groupcap, isAtHand } from "./support/harness.js";

// By hand: own funds are the lesser of Life's 3,000 millions and its cap, plus Other's 1,000 millions.
const SCENARIOS = `Life,Other\n${Array.from({ length: 2000 }, (_, row) => `${2e9 + 1e6 * row},${5e8 + 1e6 * ((row * 7) % 1000)}`).join("\n")}\n`;
const modelText = ({ life = "Life", cap = 2.5e9, unit } = {}) =>
  JSON.stringify({
    currency: "EUR",
    unit,
    hierarchy: [
      { id: "Group" },
      { id: life, name: "Example Life Assurance", parent: "Group", nav: 3e9, column: "Life" },
      { id: "Other", parent: "Group", nav: 1e9 },
    ],
    rules: { nodes: { [life]: { maxTransfer: cap } } },
    scenarios: "s.csv",
  });

async function start(...flags) {
  const at = folderWith({ "s.csv": SCENARIOS, "model.json": modelText() });
  const server = await served([at("model.json"), ...flags]);
  onTestFinished(() => void server.stop());
  return { at, server };
}

it("the cases' file names the command that gives the page's figures, whatever the cases are called", async () => {
  const { at, server } = await start("--set", "Other.retain=100000000");
  const { origin, search } = new URL(server.url);
  const ask = (route, more) =>
    fetch(`${origin}/api/${route}${search}`, {
      method: "POST",
      body: JSON.stringify({ set: {}, method: "quantile", ...more }),
    });
  const cases = ["cases", "a: #b", "true"].map((id, i) => ({ id, set: { "Life.maxTransfer": (i + 1) * 5e8 } }));
  const text = await (await ask("download", { file: "cases.yaml", cases })).text();
  writeFileSync(at("cases.yaml"), text);
  const [, line] = /^# groupcap (.*)/m.exec(text);
  const result = JSON.parse(groupcap(`${line.replace("cases.yaml", at("cases.yaml"))} --format json`).stdout);
  const gone = { id: "Gone", set: { "Sold.retain": 1 } };
  const page = await (await ask("cases", { cases: [...cases, gone] })).json();
  const figures = (answer) => answer.cases.map(({ id, after }) => [id, after.group]);
  expect(figures(page)).toEqual(figures(result));
  expect(result.cases.map(({ after }) => after.group.ownFunds)).toEqual([1.4e9, 1.9e9, 2.4e9]);
  expect(page.refused).toEqual([{ id: "Gone", reason: expect.stringContaining("is not a node") }]);
  for (const bad of [[gone], [], [cases[0], cases[0]]])
    expect((await ask("download", { file: "cases.yaml", cases: bad })).status).toBe(400);
});

describe.runIf(isAtHand(CHROMIUM, "Chromium"))("in Chromium", () => {
  let browser;
  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser.close());

  async function visit(width) {
    const { at, server } = await start();
    const page = await browser.newPage({ viewport: { width, height: 800 } });
    onTestFinished(() => page.close());
    await page.goto(server.url);
    await page.locator('[data-node="Life"]').click();
    const type = async (selector, text) => {
      await page.locator(selector).fill(text);
      await page.keyboard.press("Enter");
    };
    const ownFunds = (value) => page.locator(`[data-figure="Own funds"][data-value="${value}"]`).waitFor();
    return { at, page, type, ownFunds };
  }

  it("changes and cases are typed in the page's unit, outlast a reload, and follow the model", async () => {
    const { at, page, type, ownFunds } = await visit(1280);
    expect(await page.locator("[for=maxTransfer]").textContent()).toBe(
      "Most surplus that passes up maxTransfer EUR millions",
    );
    await type("#maxTransfer", "1,500");
    await ownFunds(2.5e9);
    await type('[aria-label="Name of the case"]', "Low cap");
    await type("#maxTransfer", "500");
    await page.reload();
    await ownFunds(1.5e9);
    await page.getByRole("button", { name: "Cases (1)" }).click();
    expect(await page.locator("tr", { hasText: "(1) Low cap" }).textContent()).toContain("2,500.00");
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Download cases").click()]);
    expect(readFileSync(await download.path(), "utf8")).toContain("Life.maxTransfer: 1500000000");
    await page.getByLabel("Open Low cap").click();
    await ownFunds(2.5e9);

    writeFileSync(at("model.json"), modelText({ unit: "thousands" }));
    expect(await page.locator(".changes .moved").textContent()).toContain(
      "was 2,500,000,000 EUR when you changed it, and is now 2,500,000,000 EUR thousands",
    );
    await page.locator(".changes .moved button").click();
    await page.locator(".changes .moved").waitFor({ state: "detached" });
    expect(await page.locator(".cases .moved").count()).toBe(1);

    writeFileSync(at("model.json"), modelText({ life: "Renamed" }));
    expect(await page.locator(".faults").textContent()).toContain("is not a node");
    await page.getByLabel("Take back Life.maxTransfer").click();
    await ownFunds(3.5e9);
    expect(await page.locator("section [role=alert]").textContent()).toContain("“Low cap” is left out");
  });

  it("an edit withdraws the request of a heavy view, and reaches the headline without it", async () => {
    const { page, type, ownFunds } = await visit(1280);
    await page.route("**/api/topic", () => {});
    const asked = page.waitForRequest("**/api/topic");
    await page.getByRole("button", { name: "Limits" }).click();
    const request = await asked;
    const withdrawn = page.waitForEvent("requestfailed");
    await type("#maxTransfer", "500");
    await ownFunds(1.5e9);
    expect(await withdrawn).toBe(request);
  });

  it.each([1280, 700])("at %d px a sweep leaves the headline, the node and a long number in sight", async (width) => {
    const { page, type } = await visit(width);
    await type("#maxTransfer", "1234.56789012");
    await page.getByLabel("Sweep maxTaxRelief").click();
    await page.locator(".sweep svg").first().waitFor();
    const covered = (selectors) =>
      selectors.filter((selector) => {
        const element = document.querySelector(selector);
        const { x, y, width, height } = element.getBoundingClientRect();
        return !element.contains(document.elementFromPoint(x + width / 2, y + height / 2));
      });
    const always = ['[data-figure="Ratio"]', "aside h2"];
    expect(await page.evaluate(covered, [...always, ".sweep svg", "#maxTaxRelief"])).toEqual([]);
    await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
    expect(await page.evaluate(covered, always)).toEqual([]);
    expect(await page.locator("#maxTransfer").evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  });
});
