// The guide in the single file, from a choice of tables to the first result.
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { run } from "../src/index.js";
import { CHROMIUM, launch } from "./support/browser.js";
import { csv, IDS } from "./support/guide.js";
import { folderWith, isAtHand } from "./support/harness.js";
import { choose, headline, openPage } from "./support/page.js";

describe.runIf(isAtHand(CHROMIUM, "Chromium"))("the guide in Chromium", () => {
  let browser;
  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser.close());

  it("leads by keyboard to what is open, and then to the figures of the answers", async () => {
    // From -150 to 249, so the second worst of 400 is 248 as a loss.
    const rows = [["Scenario", "<i>Motor</i>"], ...IDS.map((id) => [id, ((id * 37) % 400) - 150])];
    const at = folderWith({ "a.csv": csv(rows), "b.csv": csv(rows.with(5, [5, "<b>oops</b>"])) });
    const { page, complaints } = await openPage(browser);
    await choose(page, [at("a.csv"), at("b.csv")]);
    const make = page.getByRole("button", { name: "Make the model" });
    const focused = (label) => page.locator(`[aria-label^="${label}"]:focus`).waitFor();
    expect(await page.locator("mark").textContent()).toBe("<b>oops</b>");

    await make.press("Enter");
    await focused("Use of b.csv");
    await page.keyboard.press("End");
    await page.locator("mark").waitFor({ state: "detached" });
    await page.getByRole("radio", { checked: true }).press("ArrowDown");
    await page.getByRole("status").getByText("The worst 0.5% loses 248 or more").waitFor();

    await page.getByLabel("NAV today of <i>Motor</i>").fill("62,5");
    await make.press("Enter");
    await focused("NAV today");
    await page.keyboard.press("Control+a");
    await page.keyboard.type("620");
    await make.press("Enter");
    await page.getByRole("button", { name: "Show the results" }).press("Enter");
    const hierarchy = [{ id: "Group" }, { id: rows[0][1], parent: "Group", nav: 620 }];
    const { group } = await run({ hierarchy, scenarios: { file: at("a.csv"), values: "loss" } });
    expect((await headline(page)).slice(0, 2)).toEqual(["620.00", group.scr.toFixed(2)]);
    expect(complaints).toEqual([]);
  });
});
