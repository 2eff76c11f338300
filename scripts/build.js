// Builds dist/: the SIMD kernels, the bundles, the type declarations, the JSON Schema and the licence notices.
import { execFileSync, execSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { build, transform } from "esbuild";
import { writePack } from "./pack.js";
import { buildPageScripts, pageText } from "./page.js";

async function compileKernels() {
  const { default: asc } = await import("assemblyscript/asc");
  const flags =
    "-O3 --noAssert --runtime stub --enable simd,threads --importMemory --sharedMemory --initialMemory 1 --maximumMemory 65536 --use abort=";
  let binary;
  const { error, stderr } = await asc.main(
    ["src/numerics/simd/kernels.as.ts", "-o", "kernels.wasm", ...flags.split(" ")],
    {
      writeFile: (_, bytes) => {
        binary = bytes;
      },
    },
  );
  if (error) throw new Error(stderr.toString());
  writeFileSync(
    "src/numerics/simd/binary.generated.js",
    `export default "${Buffer.from(binary).toString("base64")}";\n`,
  );
}

function writeNotices(bundles) {
  const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const packages = new Map([
    [readFileSync("src/scenarios/simulation/joe-kuo.LICENSE", "utf8"), ["Sobol direction numbers"]],
  ]);
  for (const folder of [...folders].sort()) {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    const text = files.map((file) => readFileSync(`${folder}/${file}`, "utf8")).join("\n") || `Licence: ${license}`;
    packages.set(text, [...(packages.get(text) ?? []), name]);
  }
  writeFileSync(
    "dist/THIRD-PARTY-NOTICES.txt",
    [...packages].map(([text, names]) => `==== ${names.join(", ")}\n\n${text}\n`).join("\n"),
  );
}

// Development dependencies are bundled. So is zod, which is installed only because the model's type refers to it.
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const external = Object.keys(dependencies).filter((name) => name !== "zod");

const node = {
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20.19",
  outdir: "dist",
  metafile: true,
  external,
  mainFields: ["module", "main"],
  // Under Node, yaml offers only CommonJS, which cannot be trimmed and asks for Node's modules.
  alias: { yaml: "./node_modules/yaml/browser/index.js" },
  legalComments: "none",
  minifyWhitespace: true,
  minifySyntax: true,
  banner: {
    js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
  },
};

// Commander starts other programs only for a kind of subcommand that we have none of, and the module is slow to load.
const withoutChildProcesses = {
  name: "without child processes",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      importer.includes("commander") ? { path: "none", namespace: "empty" } : undefined,
    );
    bundler.onLoad({ filter: /.*/, namespace: "empty" }, () => ({ contents: "module.exports = {};" }));
  },
};

/** The command and its threads, split at every dynamic import and packed into one file. */
async function buildProgram() {
  const bundle = await build({
    ...node,
    entryPoints: {
      main: "src/cli/main.ts",
      "scan-thread": "src/node/scan-thread.ts",
      "job-thread": "src/node/job-thread.ts",
      "hash-thread": "src/node/hash-thread.ts",
    },
    splitting: true,
    chunkNames: "[hash]",
    write: false,
    plugins: [withoutChildProcesses],
    define: { "import.meta.url": "__filename" },
    banner: {},
  });
  const asFunction = async ({ path, text }) => {
    const { code } = await transform(text, {
      format: "cjs",
      target: node.target,
      minify: true,
      supported: { "dynamic-import": false },
    });
    return [`./${basename(path)}`, Buffer.from(`(function (module, require, __filename) { "use strict";${code}});\n`)];
  };
  const pieces = new Map(await Promise.all(bundle.outputFiles.map(asFunction)));
  mkdirSync("dist", { recursive: true });
  writePack("dist/program.js", pieces);
  return bundle;
}

rmSync("dist", { recursive: true, force: true });
await compileKernels();
const [pageScripts, ...bundles] = await Promise.all([
  buildPageScripts(),
  build({
    ...node,
    entryPoints: {
      index: "src/index.ts",
      "heavy-thread": "src/server/heavy-thread.ts",
      "queue-thread": "src/node/queue/thread.ts",
      schema: "src/model/json-schema.ts",
      "program-pack": "src/node/program-pack.ts",
      "engine-flags": "src/node/engine-flags.ts",
      "page-examples": "src/node/page-examples.ts",
    },
    splitting: true,
    chunkNames: "chunks/[name]-[hash]",
  }),
  buildProgram(),
  build({
    ...node,
    entryPoints: { cli: "src/cli/launch.ts", thread: "src/node/launch-thread.ts" },
    format: "cjs",
    outExtension: { ".js": ".cjs" },
    banner: {},
  }),
  build({
    entryPoints: { workbench: "src/web/main.tsx" },
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2023",
    outdir: "dist",
    metafile: true,
    legalComments: "none",
  }),
]);
const { examplesMarkup } = await import("../dist/page-examples.js");
writeFileSync("dist/groupcap.html", pageText(pageScripts, await examplesMarkup()));
chmodSync("dist/cli.cjs", 0o755);
execFileSync(process.execPath, ["scripts/code-cache.js"], { stdio: ["ignore", "ignore", "pipe"], encoding: "utf8" });
const { modelJsonSchema } = await import("../dist/schema.js");
writeFileSync("dist/model.schema.json", `${JSON.stringify(modelJsonSchema(), null, 2)}\n`);
for (const name of ["schema", "program-pack", "engine-flags", "page-examples"]) rmSync(`dist/${name}.js`);
execSync("npx --no-install tsc --emitDeclarationOnly --noCheck --outDir dist/types", { stdio: ["ignore", 2, 2] });
writeNotices([...bundles, ...pageScripts]);
