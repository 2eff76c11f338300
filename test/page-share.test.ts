// The page with a model inside, its examples, its comparison and its downloads. The command is the reference throughout.
import { readFileSync, writeFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { CHROMIUM, launch } from "./support/browser.js";
import { folderWith, groupcap, HOSTILE, hostileModel, isAtHand } from "./support/harness.js";
import { choose, downloaded, headline, openPage } from "./support/page.js";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const saved = async (page, name) => (await downloaded(page, () => button(page, name).click())).bytes.toString();
const printed = (args, folder) => groupcap(`${args} --format json`, folder).stdout;

function written(model) {
  const path = folderWith()("board.html");
  expect(groupcap(["page", path, "--model", model]).status).toBe(0);
  return path;
}

/** A quarter's folder, whose file names are those of any other. */
function quarter(nav, id = "Life", path = "s.csv") {
  const rows = Array.from({ length: 400 }, (_, i) => `${nav - 50 + (i % 101)},${20 + (i % 37)}`);
  return {
    "model.yaml": `confidence: 95%\nscenarios: ${path}\nrules: {defaults: {maxTransfer: 500}}\nhierarchy: [{id: G}, {id: ${id}, parent: G, nav: ${nav}}, {id: B, parent: G, nav: 40}]\n`,
    [path]: `${id},B\n${rows.join("\n")}\n`,
  };
}

async function setTransfer(page, id, value) {
  await page.getByLabel("Find a node").fill(id);
  await page.keyboard.press("Enter");
  await page.locator("aside h2", { hasText: id }).waitFor();
  await page.locator("aside .field", { hasText: "maxTransfer" }).locator("input[type=text]").fill(String(value));
  await page.keyboard.press("Enter");
  await page.locator(".changes li").waitFor();
}

describe.runIf(isAtHand(CHROMIUM, "Chromium"))("the single file", { timeout: 120_000 }, () => {
  let browser;
  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser.close());

  it("opens an example in one click, shows every view, and downloads what the commands print", async () => {
    const { page, complaints, close } = await openPage(browser);
    await page.getByRole("button", { name: /^International group/ }).click();
    await headline(page);
    await setTransfer(page, "Life", 700);
    const flags = "international.yaml --set Life.maxTransfer=700";
    expect(await saved(page, "JSON")).toBe(printed(`run ${flags}`, "examples"));
    for (const [view, name, command] of [
      ["Limits", "Limits", "whatif --limits"],
      ["Solvency", "Statement", "solvency"],
      ["Breaches", "Breaches", "breach"],
      ["Plan", "Plan", "plan"],
      ["Projection", "Projection", "project"],
    ]) {
      await button(page, view).click();
      await page.locator("main section[aria-busy=false] table").first().waitFor();
      expect(await saved(page, `${name} as JSON`), view).toBe(printed(`${command} ${flags}`, "examples"));
    }
    expect(await page.locator(".holds").count()).toBe(0);
    expect(complaints).toEqual([]);
    await close();
  });

  it("opens straight into its own model, by absolute paths too, with users' text as text", async () => {
    const at = hostileModel();
    const data = folderWith({ "<!--<script></script>.csv": readFileSync(at("s.csv")) })("<!--<script></script>.csv");
    const model = { ...JSON.parse(readFileSync(at("model.json"), "utf8")), scenarios: data, rules: "../r.yaml" };
    const own = folderWith({ "m/model.json": JSON.stringify(model), "r.yaml": "defaults: {maxTransfer: 90}" });
    const { page, complaints, close } = await openPage(browser, written(own("m/model.json")));
    await headline(page);
    expect(await saved(page, "JSON")).toBe(printed("run model.json", own("m")));
    expect(await page.locator("h1").textContent()).toContain(HOSTILE[0]);
    await page.setViewportSize({ width: 1280, height: 400 });
    await page.evaluate(() => scrollTo(0, 300));
    expect(await page.evaluate(() => [scrollY, document.elementFromPoint(100, 14).textContent])).toEqual([
      300,
      "This page holds the data.",
    ]);
    expect(await page.locator(".holds li").last().textContent()).toContain(data);
    expect([await page.locator("img, #opening-note").count(), complaints]).toEqual([0, []]);
    await close();
  });

  it("keeps changes apart for models that differ only in their data, and refuses damaged data", async () => {
    const at = folderWith(quarter(100));
    const path = written(at("model.yaml"));
    const first = readFileSync(path, "utf8");
    const { page, close } = await openPage(browser, path);
    const changesIn = async (text) => {
      writeFileSync(path, text);
      await page.reload();
      await headline(page);
      return page.locator(".changes li").count();
    };
    await setTransfer(page, "Life", 70);
    writeFileSync(at("s.csv"), quarter(101)["s.csv"]);
    expect(await changesIn(readFileSync(written(at("model.yaml"))))).toBe(0);
    expect(await changesIn(first)).toBe(1);
    writeFileSync(path, first.replace(/<script [^>]* class="own-model">[^<]*<\/script>\n(?=[^\n]*id="engine")/, ""));
    await page.reload();
    await page.getByText("The file may be damaged").waitFor();
    await close();
  });

  it("compares with an old model whose files have the same names, and matches a renamed node", async () => {
    const [old, next] = [folderWith(quarter(90, "Leben", "data/s.csv")), folderWith(quarter(100))];
    const { page, complaints, close } = await openPage(browser);
    await choose(page, [next("model.yaml"), next("s.csv")]);
    await setTransfer(page, "Life", 70);
    await button(page, "Compare").click();
    // The new model's s.csv must not be taken for the old one's.
    await page.getByLabel("Choose the old model's files").setInputFiles(old("model.yaml"));
    await page.getByLabel("Choose data/s.csv").setInputFiles(old("data/s.csv"));
    await page.locator(".renames select").selectOption("is now Life");
    expect(await saved(page, "Comparison as JSON")).toBe(
      printed(`compare ${old("model.yaml")} model.yaml --rename Leben=Life --set Life.maxTransfer=70`, next()),
    );
    expect(await page.locator(".sides").innerText()).toMatch(
      /old model\s+model.yaml \(chosen here\)\s+To the new model, with your 1 change\s+model.yaml/,
    );
    expect(complaints).toEqual([]);
    await close();
  });

  it("compares with another of the opened models, and never lends it the new one's table", async () => {
    const [q3, q4] = [quarter(90, "Life", "q3/s.csv"), quarter(100)];
    const at = folderWith({ ...q3, ...q4, "q3.yaml": q3["model.yaml"] });
    const { page, close } = await openPage(browser);
    await choose(page, [at("model.yaml"), at("q3.yaml"), at("s.csv")]);
    await button(page, "model.yaml").click();
    await button(page, "Compare").click();
    await page.getByRole("combobox", { name: "Old model" }).selectOption("q3.yaml");
    await page.getByLabel("Choose q3/s.csv").setInputFiles(at("q3/s.csv"));
    expect(await saved(page, "Comparison as JSON")).toBe(printed("compare q3.yaml model.yaml", at()));
    await close();
  });
});
