import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { leafColumns, treeModel, writeWorkload } from "../bench/workload.js";
import { run, whatif } from "../src/index.js";
import { CHROMIUM, launch, served } from "./support/browser.js";
import { folderWith, HOSTILE, hostileModel, isAtHand, near } from "./support/harness.js";

const MODELS = {
  "four-lines": () => "examples/four-lines.yaml",
  composite: () => "examples/composite.yaml",
  international: () => "examples/international.yaml",
  factors: () => "examples/factors.yaml",
  "hostile ids": () => hostileModel()("model.json"),
  "500 nodes": () => writeWorkload(folderWith()(), treeModel(480, 22), leafColumns(2000, 480)),
};

/** In the page: the labels of charts that overlap, leave their chart, or leave their node's box; and tables that are cut off. */
function badLabels() {
  const bad = [...document.querySelectorAll(".table")]
    .filter((table) => table.scrollWidth > table.clientWidth + 1)
    .map((table) => `cut off: ${table.textContent.slice(0, 40)}`);
  for (const svg of document.querySelectorAll("svg")) {
    const labels = [...svg.querySelectorAll("text")]
      .filter((text) => text.textContent.trim())
      .map((text) => ({
        text: text.textContent,
        box: text.getBoundingClientRect(),
        frame: (text.closest(".node")?.querySelector("rect") ?? svg).getBoundingClientRect(),
      }));
    labels.forEach(({ text, box, frame }, i) => {
      if (
        box.left < frame.left - 1 ||
        box.right > frame.right + 1 ||
        box.top < frame.top - 2 ||
        box.bottom > frame.bottom + 2
      )
        bad.push(`outside: ${text}`);
      for (const { text: other, box: next } of labels.slice(i + 1))
        if (
          Math.min(box.right, next.right) - Math.max(box.left, next.left) > 0.5 &&
          Math.min(box.bottom, next.bottom) - Math.max(box.top, next.top) > 3
        )
          bad.push(`${text} on ${other}`);
    });
  }
  return bad;
}

describe.runIf(isAtHand(CHROMIUM, "Chromium"))("in Chromium", () => {
  let browser;
  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser.close());

  async function visit(url, width = 1360) {
    const page = await browser.newPage({ viewport: { width, height: 900 } });
    const [errors, requests] = [[], []];
    page.on("console", (message) => ["error", "warning"].includes(message.type()) && errors.push(message.text()));
    page.on("pageerror", (error) => errors.push(error.message)).on("dialog", () => errors.push("a dialog"));
    page.on("request", (request) => requests.push(request.url()));
    onTestFinished(() => page.close());
    await page.goto(url);
    const settled = async () => {
      await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
      await page.waitForFunction(() => document.querySelector(".tiles") && !document.querySelector("[aria-busy=true]"));
    };
    const figure = async (label) => {
      await settled();
      return Number(await page.locator(`[data-figure="${label}"]`).first().getAttribute("data-value"));
    };
    return { page, errors, requests, settled, figure };
  }

  async function workbench(model) {
    const server = await served([model]);
    onTestFinished(() => void server.stop());
    return visit(server.url);
  }

  it.each(Object.keys(MODELS))(
    "the report on %s opens with no request, no error and no label out of place on A4",
    async (name) => {
      const out = folderWith();
      const { group } = await run(MODELS[name](), { out: out() });
      const url = pathToFileURL(out("report.html")).href;
      const { page, errors, requests, figure } = await visit(url, 688);
      await page.emulateMedia({ media: "print" });
      expect(await figure("SCR")).toBe(group.scr);
      expect(await page.evaluate(badLabels)).toEqual([]);
      expect(await page.locator("figure").count()).toBe(await page.locator("figure figcaption").count());
      expect([errors, requests]).toEqual([[], [url]]);
    },
  );

  it.each(Object.keys(MODELS))(
    "every view of the workbench on %s draws with no error and no label out of place",
    async (name) => {
      const { page, errors, settled } = await workbench(MODELS[name]());
      await page.getByLabel("Sweep taxRate").click();
      for (const tab of await page.locator("nav button").all()) {
        await tab.click();
        await settled();
        expect(await page.evaluate(badLabels), await tab.textContent()).toEqual([]);
      }
      expect([errors, await page.locator("img").count()]).toEqual([[], 0]);
      if (name === "hostile ids") expect(await page.locator("h1").textContent()).toContain(HOSTILE[0]);
    },
  );

  it("a limit that is dragged or typed gives the figures of whatif, and can be undone", async () => {
    const model = MODELS.composite();
    const { page, errors, figure } = await workbench(model);
    await page.locator('[data-node="LifeCo"]').click();
    const { x, y, width, height } = await page.getByLabel("maxTransfer slider").boundingBox();
    await page.mouse.move(x + 0.4 * width, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + 0.2 * width, y + height / 2, { steps: 12 });
    await page.mouse.up();
    const cap = Number(await page.locator("#maxTransfer").inputValue());
    expect(cap).toBeLessThan(300);
    const dragged = await whatif(model, { set: { "LifeCo.maxTransfer": cap } });
    for (const [label, key] of Object.entries({
      "Own funds": "ownFunds",
      SCR: "scr",
      Surplus: "surplus",
      Ratio: "ratio",
    }))
      near(await figure(label), dragged.after.group[key]);
    await page.locator("#retain").fill("20");
    await page.keyboard.press("Enter");
    await page.getByLabel("Method").first().selectOption("quantile");
    const typed = await whatif(model, { set: { "LifeCo.maxTransfer": cap, "LifeCo.retain": 20 }, method: "quantile" });
    near(await figure("SCR"), typed.after.group.scr);
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("button", { name: "Report" }).click(),
    ]);
    expect(readFileSync(await download.path(), "utf8")).toContain(`data-value="${typed.after.group.scr}"`);
    await page.getByRole("button", { name: "Undo" }).click();
    await page.keyboard.press("Control+z");
    near(await figure("SCR"), typed.before.group.scr);
    await page.locator("#profitShare").fill("25");
    await page.keyboard.press("Enter");
    expect(await page.getByRole("alert").textContent()).toContain("Did you mean 25%?");
    expect(errors).toEqual([]);
  });

  it("the sliders stay where they are when a node's chart arrives", async () => {
    const { page, settled } = await workbench(MODELS.composite());
    await settled();
    let release;
    const held = new Promise((resolve) => {
      release = resolve;
    });
    await page.route("**/api/node", (route) => held.then(() => route.continue()));
    await page.locator('[data-node="Health"]').click();
    await page.locator("aside h2", { hasText: "Health" }).waitFor();
    const [slider, curve] = [page.getByLabel("maxTransfer slider"), page.locator("aside svg path")];
    const waiting = await slider.boundingBox();
    expect(await curve.count()).toBe(0);
    release();
    await curve.first().waitFor({ state: "attached" });
    expect(await slider.boundingBox()).toEqual(waiting);
  });

  it("each Ctrl+Z undoes one edit, however soon it follows the last", async () => {
    const { page, figure } = await workbench(MODELS.composite());
    const before = await figure("Own funds");
    await page.locator('[data-node="LifeCo"]').click();
    for (const cap of ["300", "200"]) {
      await page.locator("#maxTransfer").fill(cap);
      await page.keyboard.press("Enter");
    }
    expect(await figure("Own funds")).toBe(before - 200);
    // Both presses fall within one frame, as they may on a busy machine.
    await page.evaluate(async () => {
      for (let presses = 0; presses < 2; presses++) {
        document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "z", ctrlKey: true, bubbles: true }));
        await Promise.resolve();
      }
    });
    expect(await figure("Own funds")).toBe(before);
  });

  it("the keyboard alone walks the tree and moves a limit", async () => {
    const { page, figure } = await workbench(MODELS.composite());
    const before = await figure("Own funds");
    const tabTo = async (selector) => {
      for (let presses = 0; presses < 40 && (await page.locator(`${selector}:focus`).count()) === 0; presses++)
        await page.keyboard.press("Tab");
    };
    await tabTo("[role=treeitem]");
    for (const key of ["ArrowLeft", "ArrowRight", "ArrowDown"]) await page.keyboard.press(key);
    expect(await page.locator("aside h2").textContent()).toContain("LifeCo");
    await tabTo('[aria-label="maxTransfer slider"]');
    await page.keyboard.press("Home");
    expect(await figure("Own funds")).toBe(before - 400);
  });

  it("the page follows the model's files, and shows a fault in them", async () => {
    const path = hostileModel()("model.json");
    const written = readFileSync(path, "utf8");
    const { page, figure } = await workbench(path);
    expect(await figure("Own funds")).toBe(360);
    writeFileSync(path, written.replace('"maxTransfer":90', '"maxTransfr":90'));
    expect(await page.getByRole("alert").textContent()).toContain("Did you mean maxTransfer?");
    writeFileSync(path, written.replace('"maxTransfer":90', '"maxTransfer":80'));
    await page.locator('[data-figure="Own funds"][data-value="320"]').waitFor();
    expect(await page.getByRole("alert").count()).toBe(0);
  });
});
