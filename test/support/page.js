// The single file, opened from disk with the network off. Shared by the tests and the benchmarks.
import { readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { pathToFileURL } from "node:url";
// A later Playwright asks for a command of WebDriver BiDi that Debian's Firefox does not have.
import { firefox } from "playwright-bidi";
import { onPath } from "./browser.js";

export const FIREFOX = process.env.FIREFOX ?? onPath("firefox-esr", "firefox");

/** The system's own Firefox, driven through WebDriver BiDi. */
export function launchFirefox() {
  return firefox.launch({ channel: "moz-firefox", executablePath: FIREFOX });
}


/** A new page on the file. `complaints` gains every error, and every request for anything but the file and its blobs. */
export async function openPage(browser, path = "dist/groupcap.html", width = 1360) {
  const context = await browser.newContext({ viewport: { width, height: 900 }, offline: true });
  const page = await context.newPage();
  const url = pathToFileURL(resolve(path)).href;
  const complaints = [];
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("request", (request) => {
    if (request.url() !== url && !/^(blob|data):/.test(request.url())) complaints.push(`asked for ${request.url()}`);
  });
  await page.goto(url);
  await page.locator("#page > *").last().waitFor();
  return { page, complaints, close: () => context.close() };
}

/** Chooses files in the start screen's input. */
export function choose(page, paths) {
  return page.getByLabel("Choose files").setInputFiles(paths);
}

/** Drops loose files on the page. */
export function drop(page, paths) {
  const files = paths.map((path) => [basename(path), readFileSync(path).toString("base64")]);
  return page.evaluate((given) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of given)
      dataTransfer.items.add(new File([Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0))], name));
    const event = new DragEvent("drop", { bubbles: true, cancelable: true });
    document.body.dispatchEvent(Object.defineProperty(event, "dataTransfer", { value: dataTransfer }));
  }, files);
}

/** Waits until the headline is up to date, and gives its four figures as they are shown. */
export async function headline(page) {
  const values = page.locator("#board[aria-busy=false] .pinned .tiles .value");
  await values.first().waitFor();
  return values.allTextContents();
}

/** The name and the bytes of the download that `act` starts. */
export async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}
