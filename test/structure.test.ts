// What the layout of the source promises to those who change it.
import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { buildSync } from "esbuild";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { COMMANDS, SECTION_SOURCES } from "../src/api/commands/all.js";
import * as library from "../src/index.js";
import { Hierarchy } from "../src/model/hierarchy.js";
import { slopeInField, throughChain, transferFunction } from "../src/model/rule.js";
import { CHAINS, RULE_FIELDS, ruleFrom } from "../src/model/rule-fields.js";
import { ON_NUMBERS } from "../src/model/rule-steps.js";
import { evaluate } from "../src/numerics/piecewise.js";
import { SECTION_NAMES } from "../src/report/report.js";
import { folderWith, near } from "./support/harness.js";

/** The files in which the compiler finds fault once `file` has `added` before `mark`. */
function faultsAfter(file, mark, added) {
  const at = folderWith();
  for (const name of ["src", "tsconfig.json", "package.json"]) cpSync(name, at(name), { recursive: true });
  symlinkSync(resolve("node_modules"), at("node_modules"), "junction");
  writeFileSync(at(file), readFileSync(file, "utf8").replace(mark, `${added}\n${mark}`));
  const { stdout } = spawnSync(process.execPath, [resolve("node_modules/typescript/bin/tsc"), "--noEmit"], {
    cwd: at(),
    encoding: "utf8",
  });
  return [...new Set(stdout.match(/(?<=^src\/)[^(]+/gm))].sort();
}

describe("the compiler", () => {
  const withField = (entry) => faultsAfter("src/model/rule-fields.ts", "  fullDeficit: {", `trial: ${entry},`);
  const described = 'label: "Trial", restricts: true';

  it("asks where a new step of a rule acts, and what a dividend does to it", () =>
    expect(
      withField(`{ schema: limit, default: Infinity, unit: "amount", chain: "surplus", operation: CAP, ${described} }`),
    ).toEqual(expect.arrayContaining(["model/rule-fields.ts", "planning/dividend.ts"])));

  it("points to all code that must know of a field that is no step", () =>
    expect(withField(`{ schema: flag, default: false, unit: "switch", ${described} }`)).toEqual(
      expect.arrayContaining([
        "model/rule.ts",
        "planning/base-case.ts",
        "planning/dividend.ts",
        "report/views/explain.ts",
        "web/node-panel.tsx",
        "whatif/prices.ts",
      ]),
    ));

  it("asks for the flag of a new option", () =>
    expect(faultsAfter("src/api/commands/run.ts", "  bitingOut?: string;", "trial?: number;")).toEqual([
      "api/commands/run.ts",
    ]));
});

describe("the table of rule fields", () => {
  const level = fc.integer({ min: -400, max: 400 });
  const valueOfField = ({ unit, default: idle }) =>
    unit === "share"
      ? fc.integer({ min: 0, max: 8 }).map((eighths) => eighths / 8)
      : fc.oneof(fc.constant(idle), unit === "amount" ? fc.nat(200) : fc.constant(idle));
  const rules = fc
    .record(Object.fromEntries(Object.entries(RULE_FIELDS).map(([name, entry]) => [name, valueOfField(entry)])))
    .map((values) => ruleFrom((name) => values[name]));

  it("gives the engine the function that its chains spell out", () =>
    fc.assert(
      fc.property(rules, level, level, (rule, base, nav) => {
        const taxed = nav + throughChain(ON_NUMBERS, rule, "relief", base - nav);
        const passed =
          taxed < 0
            ? throughChain(ON_NUMBERS, rule, "deficit", taxed)
            : Math.max(throughChain(ON_NUMBERS, rule, "surplus", taxed), 0);
        near(evaluate(transferFunction(rule, base), nav), passed);
      }),
      { numRuns: 500 },
    ));

  it("has the slopes of a finite difference", () =>
    fc.assert(
      fc.property(rules, fc.integer({ min: 201, max: 900 }), (rule, size) => {
        for (const [chain, steps] of Object.entries(CHAINS))
          for (const name of steps) {
            // Off the whole numbers, no kink lies within the step.
            const start = (chain === "deficit" ? -1 : 1) * (size + 0.01);
            const outcome = (rise) => throughChain(ON_NUMBERS, { ...rule, [name]: rule[name] + rise }, chain, start);
            near(slopeInField(rule, name, start, 0), (outcome(1e-7) - outcome(0)) / 1e-7, 1e-4, name);
          }
      }),
    ));
});

it("every command is a function of the library, and every section has a source", () => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(COMMANDS.map(({ name }) => name)));
  // The movement comes with the run itself, from its option `previous`.
  expect([...Object.keys(SECTION_SOURCES), "movement"].sort()).toEqual(SECTION_NAMES.toSorted());
});

it("the kernels have the signatures that their callers see", () => {
  const signatures = (text, pattern) =>
    Object.fromEntries([...text.matchAll(pattern)].map(([, name, list]) => [name, list.match(/\w+(?=:)/g)]));
  const sources = readdirSync("src/numerics/simd")
    .filter((name) => name.endsWith(".as.ts"))
    .map((name) => readFileSync(`src/numerics/simd/${name}`, "utf8"));
  const declared = signatures(readFileSync("src/numerics/simd/kernels.ts", "utf8"), /^ {2}(\w+)\(([^)]*)\)/gm);
  expect(Object.keys(declared)).toContain("addRamp");
  expect(signatures(sources.join(""), /export function (\w+)\(([^)]*)\)/g)).toMatchObject(declared);
});

it("the way up is that of a recursive walk by id, also through joint holdings", () =>
  fc.assert(
    fc.property(
      fc.uniqueArray(fc.stringMatching(/^[a-c]{1,3}$/), { minLength: 2, maxLength: 12 }),
      fc.infiniteStream(fc.uniqueArray(fc.nat(), { minLength: 1, maxLength: 3 })),
      (ids, picks) => {
        const nodes = ids.map((id, i) => ({
          id,
          owners:
            i === 0 ? [] : [...new Set(picks.next().value.map((k) => ids[k % i]))].map((owner) => ({ id: owner })),
        }));
        const order = [];
        const walk = (id) => {
          const children = nodes.filter(({ owners }) => owners.some((owner) => owner.id === id)).map((node) => node.id);
          for (const child of children.sort()) if (!order.includes(child)) walk(child);
          order.push(id);
        };
        walk(ids[0]);
        expect(new Hierarchy(nodes).upward(0).map((i) => ids[i])).toEqual(order);
      },
    ),
    { numRuns: 300 },
  ));

it("the architecture names the job of every folder", () => {
  const page = readFileSync("docs/architecture.md", "utf8");
  const folders = readdirSync("src", { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ parentPath, name }) => `${parentPath}/${name}/`.replaceAll("\\", "/").slice("src/".length));
  expect(folders.filter((folder) => !page.includes(`\`${folder}\``))).toEqual([]);
});

it("the workbench's page leaves out the kernels, which its content security policy would stop", () => {
  const { inputs } = buildSync({
    entryPoints: ["src/web/main.tsx"],
    bundle: true,
    write: false,
    metafile: true,
  }).metafile;
  expect(Object.keys(inputs)).toContain("src/report/views/breach.ts");
  expect(Object.keys(inputs)).not.toContain("src/numerics/scratch.ts");
});
