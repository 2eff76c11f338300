#!/usr/bin/env node
// The command's entry. The program is one script with V8's code cache beside it, which starts in a third of the time
// that modules take. Another version of Node rejects the cache and compiles the script as usual.
import { existsSync, readFileSync } from "node:fs";
import { Script } from "node:vm";

const filename = `${__dirname}/program.js`;
const cache = `${__dirname}/program.cache`;
const script = new Script(readFileSync(filename, "latin1"), {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
script.runInThisContext()(require, filename);
