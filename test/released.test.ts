// Files as a release wrote or read them, with the results that it gave. They are never changed.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import * as library from "../src/index.js";
import { near } from "./support/harness.js";

const commands = { ...library };

/** Every field that was there is still there, with its value. New fields may stand beside them. */
function expectKept(actual, saved, path) {
  if (typeof saved === "number") return near(actual, saved, 1e-7, path);
  if (typeof saved !== "object" || saved === null) return expect(actual, path).toBe(saved);
  for (const [key, value] of Object.entries(saved))
    if (!["version", "warnings"].includes(key)) expectKept(actual[key], value, `${path}.${key}`);
}

describe.each(readdirSync("test/released").filter((name) => name.startsWith("format-")))("%s", (format) => {
  it.each(readdirSync(`test/released/${format}`).filter((name) => name.endsWith(".json")))("%s", async (name) => {
    const { provenance, ...saved } = JSON.parse(readFileSync(`test/released/${format}/${name}`, "utf8"));
    expectKept(await commands[provenance.command](provenance.settings.model, provenance.options), saved, name);
  });
});
