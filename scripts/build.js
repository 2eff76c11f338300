// Builds dist/: the SIMD kernels, the bundles, the type declarations, the JSON Schema and the licence notices.
import { execFileSync, execSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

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

// The command's script is read whole at every start, so large packages that few runs need get bundles of their own.
const ON_DEMAND = [
  "@e965/xlsx",
  "@observablehq/plot",
  "chardet",
  "hyparquet",
  "hyparquet-compressors",
  "hyparquet-writer",
  "iconv-lite",
  "linkedom",
  "write-excel-file/universal",
];
const ownBundle = (name) => `packages/${name.replace(/\W+/g, "-").replace(/^-/, "")}`;
const fromOwnBundles = {
  name: "on demand",
  setup: (bundler) =>
    bundler.onResolve({ filter: new RegExp(`^(${ON_DEMAND.join("|")})$`) }, ({ path }) => ({
      path: `#dist/${ownBundle(path)}.cjs`,
      external: true,
    })),
};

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

rmSync("dist", { recursive: true, force: true });
await compileKernels();
const bundles = await Promise.all([
  build({
    ...node,
    entryPoints: {
      index: "src/index.ts",
      "job-thread": "src/node/job-thread.ts",
      "heavy-thread": "src/server/heavy-thread.ts",
      "queue-thread": "src/node/queue/thread.ts",
      schema: "src/model/json-schema.ts",
    },
    splitting: true,
    chunkNames: "chunks/[name]-[hash]",
  }),
  build({
    ...node,
    entryPoints: { "scan-thread": "src/node/scan-thread.ts" },
    format: "cjs",
    minify: true,
    outExtension: { ".js": ".cjs" },
    banner: {},
  }),
  build({
    ...node,
    entryPoints: { program: "src/cli/main.ts" },
    format: "cjs",
    minify: true,
    plugins: [fromOwnBundles],
    define: { "import.meta.url": "__filename" },
    supported: { "dynamic-import": false },
    banner: { js: '(function (require, __filename) { "use strict";' },
    footer: { js: "})" },
  }),
  build({
    ...node,
    entryPoints: { cli: "src/cli/launch.ts" },
    format: "cjs",
    outExtension: { ".js": ".cjs" },
    banner: {},
  }),
  ...ON_DEMAND.map((name) =>
    build({
      ...node,
      stdin: { contents: `module.exports = require("${name}");`, resolveDir: "." },
      outdir: undefined,
      outfile: `dist/${ownBundle(name)}.cjs`,
      format: "cjs",
      minify: true,
      banner: {},
    }),
  ),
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
chmodSync("dist/cli.cjs", 0o755);
execFileSync(process.execPath, ["scripts/code-cache.js"], { stdio: ["ignore", "ignore", "pipe"] });
const { modelJsonSchema } = await import("../dist/schema.js");
writeFileSync("dist/model.schema.json", `${JSON.stringify(modelJsonSchema(), null, 2)}\n`);
rmSync("dist/schema.js");
execSync("npx --no-install tsc --emitDeclarationOnly --noCheck --outDir dist/types", { stdio: ["ignore", 2, 2] });
writeNotices(bundles);
