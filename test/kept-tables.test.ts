// A model that is read again with kept or borrowed tables must give what a first reading gives.
import { writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { borrowThrough, lendThrough } from "../src/browser/lending.js";
import { run } from "../src/index.js";
import { CsvTable } from "../src/io/table/csv.js";
import { watchedModel } from "../src/server/watched-model.js";
import { answerOrder } from "../src/workbench/orders.js";
import { folderWith } from "./support/harness.js";
import { FORMS, model, modelOnBaseRow, text } from "./support/table-forms.js";

const resultOf = (open, draft) =>
  answerOrder(open, { route: "run", asked: { set: {}, method: "smoothed" }, draft: draft && JSON.stringify(draft) });

/** The result under a draft, which must be that of a first reading, and how many text tables were opened for it. */
async function readings(open, at, draft) {
  const { open: real } = CsvTable;
  let count = 0;
  CsvTable.open = (...given) => ++count && real(...given);
  const result = await resultOf(open, draft).finally(() => Object.assign(CsvTable, { open: real }));
  writeFileSync(at("fresh.json"), JSON.stringify(draft));
  expect(result).toEqual(await run(at("fresh.json")));
  return count;
}

it("a table is read again only when its file or its settings change", async () => {
  const first = modelOnBaseRow("t.csv");
  // The guessed encoding gives a warning, which must come again.
  const at = folderWith({ "m.json": JSON.stringify(first), "t.csv": FORMS["windows-1252"] });
  const open = watchedModel(at("m.json"), {});
  expect(await readings(open, at, first)).toBe(1);
  expect(await readings(open, at, { ...first, rules: { defaults: { maxTransfer: 500 } } })).toBe(0);
  await expect(resultOf(open, { hierarchy: 1 })).rejects.toThrow();
  expect(await readings(open, at, { ...first, confidence: 0.9 })).toBe(0);
  const scaled = model({ file: "t.csv", scale: 2 });
  expect(await readings(open, at, scaled)).toBe(1);
  writeFileSync(
    at("t.csv"),
    text(",", (x) => x + 1),
  );
  expect(await readings(open, at, scaled)).toBe(1);
  await open.close();
});

it("a further file in a folder is seen", async () => {
  const [written, table] = [model("q4"), text().replaceAll(/^\w+,/gm, "")];
  const at = folderWith({ "q4/1.csv": table });
  const open = watchedModel(at("m.json"), {});
  expect(await readings(open, at, written)).toBe(1);
  writeFileSync(at("q4/2.csv"), table.replaceAll("5", "6"));
  expect(await readings(open, at, written)).toBe(2);
  await open.close();
});

it.each(["Arrow file", "Parquet ZSTD", "xlsx"])("%s gives the same under a second draft", async (form) => {
  const at = folderWith({ t: await FORMS[form] });
  const open = watchedModel(at("m.json"), {});
  for (const confidence of [0.95, 0.9]) await readings(open, at, { ...model("t"), confidence });
  await open.close();
});

it("a heavy copy borrows a table of several parcels through a channel", async () => {
  const count = 2 ** 20;
  const lines = Array.from({ length: count }, (_, i) => `${(i * 7919) % 1009},${(i * 31) % 997}\n`);
  const at = folderWith({ "t.csv": `Life,Santé\n${lines.join("")}` });
  const light = watchedModel(at("m.json"), {});
  const expected = await resultOf(light, model("t.csv"));
  const { port1, port2 } = new MessageChannel();
  lendThrough(port1, async () => light.tablesInMemory);
  const shares = [];
  const heavy = watchedModel(at("m.json"), {}, "heavy", (key) =>
    borrowThrough(port2, key, (share) => shares.push(share)),
  );
  expect([await resultOf(heavy, model("t.csv")), shares]).toEqual([expected, [0.5]]);
  // What the light copy does not keep is read from the file.
  expect(await readings(heavy, at, model({ file: "t.csv", scale: 2 }))).toBe(1);
  port1.close();
  await Promise.all([light.close(), heavy.close()]);
});
