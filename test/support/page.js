// The single file, opened from disk with the network off. Shared by the tests and the benchmarks.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { pathToFileURL } from "node:url";
// A later Playwright asks for a command of WebDriver BiDi that Debian's Firefox does not have.
import { firefox } from "playwright-bidi";
import { onPath } from "./browser.js";

export const FIREFOX = process.env.FIREFOX ?? onPath("firefox-esr", "firefox");

/** The folder of each Firefox's downloads, of which its driver tells nothing. */
const downloadFolders = new WeakMap();

/** The system's own Firefox, driven through WebDriver BiDi. */
export async function launchFirefox() {
  const downloadsPath = mkdtempSync(join(tmpdir(), "groupcap-downloads-"));
  const browser = await firefox.launch({ channel: "moz-firefox", executablePath: FIREFOX, downloadsPath });
  browser.on("disconnected", () => rmSync(downloadsPath, { recursive: true, force: true }));
  downloadFolders.set(browser, downloadsPath);
  return browser;
}

async function savedIn(folder) {
  for (;;) {
    await delay(100);
    const [name, ...unfinished] = readdirSync(folder);
    const bytes = name && unfinished.length === 0 && !name.endsWith(".part") ? readFileSync(join(folder, name)) : [];
    if (bytes.length === 0) continue;
    rmSync(join(folder, name));
    return { name, bytes };
  }
}

/** A new page on the file. `complaints` gains every error, and every request for anything but the file and its blobs. */
export async function openPage(browser, path = "dist/groupcap.html", width = 1360) {
  const context = await browser.newContext({ viewport: { width, height: 900 }, offline: true });
  const page = await context.newPage();
  const url = pathToFileURL(resolve(path)).href;
  const complaints = [];
  // In Firefox the driver itself tries eval, which the policy blocks.
  const complain = (text) => {
    if (!(downloadFolders.has(browser) && text.includes("blocked a JavaScript eval"))) complaints.push(text);
  };
  page.on("console", (message) => message.type() === "error" && complain(message.text()));
  page.on("pageerror", (error) => complain(error.message));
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
  const folder = downloadFolders.get(page.context().browser());
  if (folder) return act().then(() => savedIn(folder));
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}
