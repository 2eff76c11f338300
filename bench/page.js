// The single file against the command: from choosing a model and its table to the first figures, and then a slider.
// The files are chosen as soon as the page shows, so the start of its engine counts too.
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { launch } from "../test/support/browser.js";
import { choose, headline, openPage } from "../test/support/page.js";
import { fixed, groupcap, median, millisecondsOf, timed } from "./measure.js";
import { sliderText, sliderTimes } from "./slider.js";
import { leafColumns, treeModel, writeArrow } from "./workload.js";

const ROUNDS = 3;

function writeCsv(path, columns) {
  const values = Object.values(columns);
  writeFileSync(path, `${Object.keys(columns).join()}\n`);
  const lineOf = (row) => `${values.map((column) => Math.round(1e4 * column[row]) / 1e4).join()}\n`;
  for (let start = 0; start < values[0].length; start += 1000) {
    const length = Math.min(1000, values[0].length - start);
    appendFileSync(path, Array.from({ length }, (_, i) => lineOf(start + i)).join(""));
  }
}

export default async function bench(folder, { scenarios = 100_000, leaves = 200 }) {
  const columns = leafColumns(scenarios, leaves);
  const browser = await launch();
  try {
    for (const [name, write] of Object.entries({ "scenarios.csv": writeCsv, "scenarios.arrow": writeArrow })) {
      const [model, table] = [join(folder, "model.json"), join(folder, name)];
      writeFileSync(model, JSON.stringify({ ...treeModel(leaves), scenarios: name }));
      write(table, columns);
      const [commands, pages, moves] = [[], [], []];
      for (let round = 1; round <= ROUNDS; round++) {
        commands.push(timed(groupcap("run", model)).seconds);
        const { page, close } = await openPage(browser);
        pages.push((await millisecondsOf(() => choose(page, [model, table]).then(() => headline(page)))) / 1000);
        if (round === ROUNDS) moves.push(...(await sliderTimes(page)));
        await close();
      }
      const [command, first] = [median(commands), median(pages)];
      console.log(
        `${name}: first figures in ${fixed(first)} s, ${fixed(first / command, 1)} times the command's ${fixed(command)} s`,
      );
      console.log(`  ${sliderText(moves, command)}`);
    }
  } finally {
    await browser.close();
  }
}
