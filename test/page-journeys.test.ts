// A user's ways through the single file, from disk and with the network off. The reference is the built command.
import { readFileSync, writeFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { CHROMIUM, launch } from "./support/browser.js";
import { workbookBytes } from "./support/formats.js";
import { folderWith, groupcap, isAtHand, normals } from "./support/harness.js";
import { downloaded, drop, FIREFOX, headline, launchFirefox, openPage } from "./support/page.js";

const draw = normals(19);
const rows = Array.from({ length: 1000 }, (_, i) => [i + 1, 40 * draw(), 25 * draw()]);
const workbook = await workbookBytes({ Losses: [["Losses, EUR m"], ["Scenario", "Life", "Motor"], ...rows] });
const commandJson = (...args) => JSON.parse(groupcap([...args, "--format", "json"]).stdout);
const button = (page, name) => page.getByRole("button", { name, exact: true });

/** Presses Tab until the focus is on the control, as a user without a mouse would. */
async function tabTo(page, control) {
  await control.waitFor();
  for (let presses = 0; presses < 200; presses++) {
    if (await control.and(page.locator(":focus")).count()) return;
    await page.keyboard.press("Tab");
  }
  throw new Error(`Tab never reaches ${control}.`);
}

describe.each(
  [
    ["Chromium", CHROMIUM, launch],
    ["Firefox", FIREFOX, launchFirefox],
  ].filter(([name, program]) => isAtHand(program, name)),
)("in %s", (name, _, start) => {
  let browser;
  beforeAll(async () => {
    browser = await start();
  }, 120_000);
  afterAll(() => browser.close());

  const inChromium = (...test) => name === "Chromium" && it(...test);

  async function opened() {
    const { page, complaints, close } = await openPage(browser);
    onTestFinished(close);
    return { page, complaints };
  }

  it("a dropped model gives the command's figures", async () => {
    const { page, complaints } = await opened();
    await drop(page, ["examples/tutorial/model.yaml", "examples/tutorial/scenarios.csv"]);
    // Worked by hand in docs/tutorial.md.
    expect((await headline(page))[0]).toBe("230.00");
    const { bytes } = await downloaded(page, () => button(page, "JSON").click());
    expect(JSON.parse(bytes)).toEqual(commandJson("run", "examples/tutorial/model.yaml"));
    expect(complaints).toEqual([]);
  });

  it("a dropped workbook leads to a report, and to a model that the command runs", async () => {
    const at = folderWith({ "q4.xlsx": workbook });
    const { page, complaints } = await opened();
    await drop(page, [at("q4.xlsx")]);
    await page.getByLabel("NAV today of Life").fill("300");
    await page.getByLabel("NAV today of Motor").fill("120");
    await page.keyboard.press("Tab");
    await page.getByText("has a NAV of EUR 420 million").waitFor();
    await button(page, "Make the model").click();
    await button(page, "Show the results").click();
    const [ownFunds, scr] = await headline(page);
    const model = await downloaded(page, () => button(page, "Model").click());
    writeFileSync(at(model.name), model.bytes);
    const { group } = commandJson("run", at(model.name));
    expect([ownFunds, scr]).toEqual(["420.00", group.scr.toFixed(2)]);
    // The fifth largest of 1,000 losses.
    expect(group.quantileScr).toBeCloseTo(rows.map(([, life, motor]) => life + motor).sort((a, b) => b - a)[4], 9);
    const report = await downloaded(page, () => button(page, "Report").click());
    expect([report.name, String(report.bytes).includes(scr)]).toEqual(["report.html", true]);
    expect(complaints).toEqual([]);
  });

  inChromium("a model whose tables lie in other folders asks for each", async () => {
    const { page } = await opened();
    await drop(page, ["examples/composite.yaml"]);
    for (const path of ["hierarchies/composite.csv", "rules/composite.yaml", "scenarios/composite.csv"])
      await page.getByLabel(`Choose ../${path}`).setInputFiles(path);
    expect((await headline(page))[1]).toBe(commandJson("run", "examples/composite.yaml").group.scr.toFixed(2));
  });

  inChromium("the keyboard alone goes from a workbook to a changed rule and a report", async () => {
    const at = folderWith({ "q4.xlsx": workbook });
    const { page } = await opened();
    const press = async (control, key = "Enter") => tabTo(page, control).then(() => page.keyboard.press(key));
    const type = async (control, text) => {
      await press(control, "ControlOrMeta+a");
      await page.keyboard.type(text);
      await page.keyboard.press("Enter");
    };
    const chooser = page.waitForEvent("filechooser");
    await press(page.getByLabel("Choose files"), "Space");
    await (await chooser).setFiles(at("q4.xlsx"));
    await press(button(page, "Make the model"));
    await press(page.getByLabel("Base NAV of Group"), "ArrowDown");
    await type(page.getByLabel("Base NAV of Life"), "300");
    await page.keyboard.press("Shift+Tab");
    await press(button(page, "Life"));
    await type(page.getByLabel("Most surplus that passes up"), "250");
    await page.locator('[data-figure="Own funds"][data-value="250"]').waitFor();
    await press(button(page, "Show the results"));
    await tabTo(page, button(page, "Report"));
    expect(String((await downloaded(page, () => page.keyboard.press("Enter"))).bytes)).toContain("250.00");
  });

  inChromium("a second set-up of the same tables starts afresh, and the first is kept", async () => {
    const at = folderWith({ "q4.xlsx": workbook });
    const { page } = await opened();
    const ownFunds = (value) => page.locator(`[data-figure="Own funds"][data-value="${value}"]`).waitFor();
    const again = async (press) => {
      await page.getByLabel("Choose files").setInputFiles(at("q4.xlsx"));
      await press.click();
    };
    await again(button(page, "Make the model"));
    await page.getByLabel("Base NAV of Life").fill("300");
    await page.keyboard.press("Enter");
    await ownFunds(300);
    await button(page, "Close").click();
    await again(button(page, "Make the model"));
    await ownFunds(0);
    await button(page, "Close").click();
    await again(page.getByRole("button", { name: "Go on with" }).nth(1));
    await ownFunds(300);
  });

  inChromium("a model with changes of its own says so, and takes a mended table", async () => {
    const model = `${readFileSync("examples/tutorial/model.yaml", "utf8")}set: {LifeCo.maxTransfer: 200}\n`;
    const table = readFileSync("examples/tutorial/scenarios.csv", "utf8");
    const at = folderWith({ "q4/model.yaml": model, "q4/scenarios.csv": `${table}99,oops`, "scenarios.csv": table });
    const { page } = await opened();
    await page.getByLabel("Choose a folder").setInputFiles(at("q4"));
    await page.getByText("There are no figures yet").waitFor();
    await drop(page, [at("scenarios.csv")]);
    // 50 less than in docs/tutorial.md.
    expect((await headline(page))[0]).toBe("180.00");
    expect(await page.locator("h1").textContent()).toMatch(/^What-if: /);
    expect(await page.locator(".pinned").textContent()).toContain(
      "not the official figures. Changed: LifeCo.maxTransfer=200",
    );
  });

  inChromium("its policy lets nothing be fetched", async () => {
    const policy = /Content-Security-Policy" content="([^"]*)"/.exec(readFileSync("dist/groupcap.html", "utf8"))[1];
    expect(policy).toMatch(/^default-src 'none';/);
    expect(policy).not.toMatch(/connect-src|\*|https?:|'self'|'unsafe-eval'/);
    const { page } = await opened();
    // Fetching a blob needs no network, so only the policy can stop it.
    const fetched = () =>
      fetch(URL.createObjectURL(new Blob(["x"]))).then(
        () => true,
        () => false,
      );
    expect(await page.evaluate(fetched)).toBe(false);
  });
});
