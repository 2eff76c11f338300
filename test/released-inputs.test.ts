// Between calls and requests no input is open, and one that has been replaced is noticed.
import { readdirSync, readlinkSync, realpathSync, renameSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { convert, open, run } from "../src/index.js";
import { DISK } from "../src/node/files.js";
import { WatchedFiles } from "../src/server/watched-files.js";
import { served } from "./support/browser.js";
import { flat, folderWith, near } from "./support/harness.js";

const ROWS = 100_000;
const SAME_TIME = new Date(2020, 0);

/** A holds 1 to ROWS, or twice that in the next file, so the quantile at 99.5% is 500 or 1,000. */
async function delivery() {
  const at = folderWith({ "model.json": JSON.stringify(flat({ A: 60_000 }, { scenarios: "s.arrow" })) });
  for (const [name, scale] of Object.entries({ "s.arrow": 1, "next.arrow": 2 })) {
    writeFileSync(at("s.csv"), `A\n${Array.from({ length: ROWS }, (_, row) => scale * (row + 1)).join("\n")}\n`);
    await convert(at("s.csv"), at(name));
    utimesSync(at(name), SAME_TIME, SAME_TIME);
  }
  return at;
}

function heldIn(folder, pid = process.pid) {
  return readdirSync(`/proc/${pid}/fd`).filter((name) => {
    try {
      return readlinkSync(`/proc/${pid}/fd/${name}`).startsWith(realpathSync(folder));
    } catch {
      // The descriptor of the listing itself is closed by now.
      return false;
    }
  });
}

it("open() holds no file between calls, and refuses one that was replaced", async () => {
  const at = await delivery();
  const group = await open(at("model.json"), { method: "quantile", memory: 0 });
  onTestFinished(() => group.close());
  expect(heldIn(at())).toEqual([]);
  expect(group.run().group).toEqual((await run(at("model.json"), { method: "quantile" })).group);
  expect(heldIn(at())).toEqual([]);
  renameSync(at("next.arrow"), at("s.arrow"));
  expect(() => group.figures()).toThrow("changed while it was in use");
});

it("a released file is never read once it is another, or gone", () => {
  const at = folderWith({ a: "old", b: "new" });
  const file = DISK.open(at("a"), () => "");
  file.release();
  expect(structuredClone(file).descriptor).toBe(Number(heldIn(at())[0]));
  file.release();
  renameSync(at("b"), at("a"));
  expect(() => file.readAt(new Uint8Array(3), 0)).toThrow("changed while it was in use");
  rmSync(at("a"));
  expect(() => file.readAt(new Uint8Array(3), 0)).toThrow("does not exist");
  expect(heldIn(at())).toEqual([]);
});

it("serve holds no file between requests, and follows one that was replaced", async () => {
  const at = await delivery();
  const server = await served([at("model.json"), "--threads", "2", "--memory", "0"]);
  onTestFinished(server.stop);
  const { origin, search } = new URL(server.url);
  const ask = (route, more) =>
    fetch(`${origin}/api/${route}${search}`, {
      method: "POST",
      body: JSON.stringify({ set: {}, method: "quantile", ...more }),
    });
  const scr = async () => (await (await ask("run")).json()).group.scr;
  near(await scr(), 60_000 - 500);
  expect((await ask("download", { file: "report.html" })).status).toBe(200);
  expect(heldIn(at(), server.pid)).toEqual([]);
  renameSync(at("next.arrow"), at("s.arrow"));
  near(await scr(), 60_000 - 1000);
});

it("a watched folder changes with its listing, but not with Excel's mark of an open book", () => {
  const at = folderWith({ "a.xlsx": "" });
  const watched = new WatchedFiles();
  watched.files.namesIn(at());
  const changes = ["~$a.xlsx", "b.xlsx"].map((name) => {
    writeFileSync(at(name), "");
    return watched.hasChanged();
  });
  expect(changes).toEqual([false, true]);
});
