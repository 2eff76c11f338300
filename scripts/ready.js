// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const changed = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);
const newest = (folder) =>
  Math.max(...readdirSync(folder, { recursive: true }).map((file) => changed(join(folder, file))));

/** The page holds two of the examples, with their data. */
const SOURCES = ["src", "scripts", "examples", "hierarchies", "rules", "scenarios"];

function step(notice, command) {
  console.error(notice);
  const { status } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

// An installed package has no sources, and is built already.
if (existsSync("src")) {
  if (
    changed("node_modules/.package-lock.json") < changed("package-lock.json") ||
    !existsSync("node_modules/esbuild")
  ) {
    step("Installing dependencies...", "npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error");
  }
  if (changed("dist/THIRD-PARTY-NOTICES.txt") < Math.max(...SOURCES.map(newest), changed("package.json"))) {
    step("Building...", "node scripts/build.js");
  }
}
