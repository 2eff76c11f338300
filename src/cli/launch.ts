#!/usr/bin/env node
// The command's entry. The program is one script, which starts sooner from V8's code cache (bench/start.js).
import { readFileSync } from "node:fs";
import { Script } from "node:vm";

/**
 * V8 checks its own version and flags, but of the source only the length. So the cache file starts with the source
 * that it was made from, and is used only if that is the program's, byte for byte.
 */
function cacheFor(source: Buffer): Buffer | undefined {
  try {
    const saved = readFileSync(`${__dirname}/program.cache`);
    return saved.subarray(0, source.length).equals(source) ? saved.subarray(source.length) : undefined;
  } catch {
    return undefined;
  }
}

const filename = `${__dirname}/program.js`;
const source = readFileSync(filename);
new Script(source.toString("utf8"), { filename, cachedData: cacheFor(source) }).runInThisContext()(require, filename);
