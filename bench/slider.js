// From a slider's move in Chromium to the frame that shows the new figures.
import { launch, served } from "../test/support/browser.js";
import { fixed, groupcap, median, race } from "./measure.js";
import { leafColumns, treeModel, writeWorkload } from "./workload.js";

function moveTo(value) {
  return new Promise((resolve) => {
    const start = performance.now();
    const drawn = new MutationObserver(() => {
      drawn.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    });
    drawn.observe(document.querySelector('[data-figure="SCR"]'), { attributeFilter: ["data-value"] });
    const slider = document.querySelector('[aria-label="maxTransfer slider"]');
    slider.value = value;
    slider.dispatchEvent(new Event("input", { bubbles: true }));
  });
}

/** Moves a leaf's slider 50 times, and gives the milliseconds of each move. */
export async function sliderTimes(page) {
  await page.getByLabel("Find a node").fill("L57");
  await page.keyboard.press("Enter");
  const times = [];
  for (let value = 20; value < 70; value++) times.push(await page.evaluate(moveTo, value));
  return times;
}

/** Those times in words, and against the `seconds` of a run. */
export function sliderText(times, seconds) {
  const sorted = times.toSorted((a, b) => a - b);
  return `Drawn in ${fixed(median(times), 0)} ms (median of 50), ${fixed(sorted[44], 0)} ms at the 90th percentile, ${fixed(times[0], 0)} ms the first time; ${fixed(median(times) / 1000 / seconds)} of a run from the command line`;
}

export default async function bench(folder, { scenarios = 100_000, leaves = 200 }) {
  const model = writeWorkload(folder, treeModel(leaves), leafColumns(scenarios, leaves));
  const [{ seconds }] = race([groupcap("run", model)]);
  const [server, browser] = [await served([model]), await launch()];
  try {
    const page = await browser.newPage({ viewport: { width: 1360, height: 900 } });
    await page.goto(server.url);
    console.log(sliderText(await sliderTimes(page), seconds));
  } finally {
    await browser.close();
    server.stop();
  }
}
