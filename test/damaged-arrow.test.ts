// Arrow's metadata states counts, which a damaged file may state as billions.
import { readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { InputFiles } from "../src/io/input-files.js";
import { openTable } from "../src/io/table/open.js";
import { InputError } from "../src/model/faults.js";
import { NODE_HOST } from "../src/node/host.js";
import { folderWith } from "./support/harness.js";

const sound = readFileSync("test/writers/zstd.feather");
const at = folderWith();

it.each([127, 255])("a file opens or is refused with any of its last 1,200 bytes set to %i", async (byte) => {
  let refused = 0;
  for (let position = sound.length - 1200; position < sound.length; position++) {
    writeFileSync(at("s.arrow"), Uint8Array.from(sound).fill(byte, position, position + 1));
    const inputFiles = new InputFiles(NODE_HOST);
    await openTable({ file: at("s.arrow") }, inputFiles).catch((error) => {
      expect(error).toBeInstanceOf(InputError);
      if (error.message.includes("its metadata is damaged")) refused++;
    });
    inputFiles.close();
  }
  expect(refused).toBeGreaterThan(0);
});
