// Long work in the single file. The workers are made to hold back their replies, so that no test depends on a speed.
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { CHROMIUM, launch } from "./support/browser.js";
import { flat, folderWith, isAtHand } from "./support/harness.js";
import { choose, downloaded, headline, openPage } from "./support/page.js";
import { model, text } from "./support/table-forms.js";

const at = folderWith({
  "m.json": JSON.stringify({ ...model("t.csv"), rules: { defaults: { maxTransfer: 2000 } } }),
  "t.csv": text(),
  "large.json": JSON.stringify(
    flat({ Life: 0 }, { values: "loss", scenarios: { file: "years.csv", count: 5_000_001 } }),
  ),
  "years.csv": "Year,Life\n1,5\n7,9\n",
});

/** In the page: while `held` matches a message, its worker says that it is halfway, and never gets the message. */
function holdMessages() {
  const { postMessage, terminate } = Worker.prototype;
  Object.assign(globalThis, { held: /^$/, ended: 0, heard: new Set() });
  Worker.prototype.postMessage = function (message, ...rest) {
    this.addEventListener("message", ({ data }) => data.task && globalThis.heard.add(data.task));
    if (!globalThis.held.test(JSON.stringify(message))) return postMessage.call(this, message, ...rest);
    this.timer = setInterval(() => this.onmessage({ data: { task: "Reading t.csv", share: 0.5 } }), 50);
  };
  Worker.prototype.terminate = function () {
    clearInterval(this.timer);
    globalThis.ended++;
    terminate.call(this);
  };
}

describe.runIf(isAtHand(CHROMIUM, "Chromium"))("the single file", () => {
  let browser;
  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser.close());

  it("shows how far each kind of work is, and stops it on Cancel", async () => {
    const { page, complaints } = await openPage(browser);
    await page.evaluate(holdMessages);
    const hold = (pattern) => page.evaluate((held) => Object.assign(globalThis, { held }) && 0, pattern);
    const cancel = async (title) => {
      await page.locator(`progress[aria-label="${title}"][value="0.5"]`).waitFor();
      const ended = await page.evaluate("ended");
      await page.getByRole("button", { name: "Cancel" }).press("Enter");
      expect(await page.evaluate("ended")).toBeGreaterThan(ended);
      await hold(/^$/);
    };

    await hold(/"state"/);
    await choose(page, [at("m.json"), at("t.csv")]);
    await cancel("Opening the model");
    await choose(page, [at("m.json"), at("t.csv")]);
    const first = await headline(page);

    const report = () => page.getByRole("button", { name: "Report", exact: true }).click();
    await hold(/"download"/);
    await report();
    await cancel("Preparing report.html");
    await page.getByText("The download was cancelled.").waitFor();
    expect((await downloaded(page, report)).name).toBe("report.html");
    expect(await page.evaluate("[...heard]")).toEqual(
      expect.arrayContaining(["Reading t.csv", "Aggregating", "Hashing t.csv"]),
    );

    await hold(/"topic"/);
    await page
      .getByRole("navigation")
      .getByRole("button", { name: /limits/i })
      .click();
    await cancel("Calculating this view");
    await page.getByText("Open this view again").waitFor();

    await hold(/"quantile"/);
    await page.getByLabel("Method").selectOption("quantile");
    await page.getByRole("navigation").getByRole("button", { name: "Group" }).click();
    await cancel("Calculating the figures");
    await page.locator("#board.outdated").waitFor();
    await page.getByRole("button", { name: "Start again" }).click();
    await page.locator("#board:not(.outdated)").waitFor();
    expect(await headline(page)).not.toEqual(first);
    expect(complaints).toEqual([]);
  });

  it("names the file that is past its limit, and the command", async () => {
    const { page } = await openPage(browser);
    await choose(page, [at("large.json"), at("years.csv")]);
    expect(await page.getByRole("alert").textContent()).toMatch(
      /years.csv: .*room for 5,000,000 scenarios.*groupcap serve/,
    );
  });

  it("says so at once in a browser without WebAssembly", async () => {
    const { page } = await openPage(browser);
    await page.addInitScript(() => {
      globalThis.Blob = class extends Blob {
        constructor(parts, options) {
          super(options?.type === "text/javascript" ? ["delete self.WebAssembly;", ...parts] : parts, options);
        }
      };
    });
    await page.reload();
    expect(await page.getByRole("alert").textContent()).toMatch(/cannot run groupcap's engine .*WebAssembly/);
  });
});
