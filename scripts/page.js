// Builds groupcap.html: the page's script, and the engine for its workers, in one file that asks the network for nothing.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const SOLVER = new URL(import.meta.resolve("highs/runtime"));
const BROWSER = {
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2023",
  write: false,
  metafile: true,
  legalComments: "none",
};

/** Only the page's own script runs, and workers that it makes. No address of any kind can be fetched. */
function policyFor(script) {
  return [
    "default-src 'none'",
    `script-src 'sha256-${createHash("sha256").update(script).digest("base64")}' 'wasm-unsafe-eval'`,
    "worker-src blob:",
    "style-src 'unsafe-inline'",
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}

/** The bundles of the page and of the engine. */
export function buildPageScripts() {
  return Promise.all([
    build({ ...BROWSER, entryPoints: ["src/browser/main.tsx"] }),
    build({
      ...BROWSER,
      entryPoints: ["src/browser/worker.ts"],
      // V8 goes through an arrow function twice, and only once through this, which starts a worker a fifth sooner.
      format: "cjs",
      banner: { js: "(function () {" },
      footer: { js: "})();" },
      // The solver asks for these only under Node.
      external: ["node:*"],
      logOverride: { "empty-import-meta": "silent" },
    }),
  ]);
}

/** The text of the file. `examples` is the markup that holds those models. */
export function pageText([page, engine], examples) {
  // The bundler has escaped </script. This would start a comment, within which that is not seen.
  const script = page.outputFiles[0].text.replaceAll("<!--", "\\x3C!--");
  return [
    '<!doctype html><html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${policyFor(script)}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">',
    "<title>groupcap</title></head><body>",
    '<noscript>groupcap needs JavaScript. Save this file, and open it in a browser.</noscript><div id="page"></div>',
    examples,
    `<script type="text/plain" id="engine">${gzipSync(engine.outputFiles[0].contents).toString("base64")}</script>`,
    `<script type="text/plain" id="solver">${gzipSync(readFileSync(SOLVER)).toString("base64")}</script>`,
    `<script>${script}</script></body></html>`,
    "",
  ].join("\n");
}
