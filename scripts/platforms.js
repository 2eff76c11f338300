// Runs the built command on the newest Node LTS and on Windows' Node, and holds its results to those of this Node.
import assert from "node:assert/strict";
import { cpSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import writeXlsx from "write-excel-file/node";
import { linuxNode, ownNode, windowsNode } from "../test/support/platforms.js";

const NEWEST_LTS = 24;
/** Node 24 does not start under Debian's Wine 8. */
const ON_WINDOWS = 22;
/** Relative, or absolute below 1. Powers differ in the last bit between versions of V8. */
const TOLERANCE = 1e-10;
const CLI = resolve("dist/cli.cjs");

const COMMANDS = [
  "init né",
  "check né/model.yaml",
  "run né/model.yaml",
  "run examples/international.yaml --out report",
  "run examples/factors.yaml --threads 2",
  "whatif examples/composite.yaml --sweep LifeCo.retain=0:100:4 --threads 2",
  "whatif examples/composite.yaml --limits",
  "plan examples/composite.yaml --out plan",
  "run plan/planned-model.yaml --out plan",
  "solvency examples/international.yaml",
  "allocate examples/four-lines.yaml --over leaves",
  "convert scenarios/four-lines.csv four.arrow",
  "run examples/four-lines.yaml --scenarios four.arrow --threads 2",
  "run examples/four-lines.yaml --scenarios four.xlsx",
];

function assertAlike(actual, expected, place) {
  if (typeof expected === "number" && typeof actual === "number")
    assert.ok(
      Math.abs(actual - expected) <= TOLERANCE * Math.max(1, Math.abs(expected)),
      `${place} is ${actual}, not ${expected}`,
    );
  else if (expected && actual && typeof expected === "object") {
    assert.deepEqual(Object.keys(actual), Object.keys(expected), `${place} has other fields`);
    for (const key of Object.keys(expected)) assertAlike(actual[key], expected[key], `${place}.${key}`);
  } else {
    const forwardSlashed = typeof actual === "string" ? actual.replaceAll("\\", "/") : actual;
    assert.equal(forwardSlashed, expected, `${place} is ${actual}, not ${expected}`);
  }
}

const groupcap = (platform, line) => platform.start([CLI, ...line.split(" ")]);

async function resultOf(platform, line) {
  const { status, stdout, stderr } = await groupcap(platform, `${line} --format json`).ended;
  assert.equal(status, 0, `${platform.name}: groupcap ${line} ended with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

async function placeInputs({ at }) {
  for (const name of ["examples", "hierarchies", "rules", "scenarios"]) cpSync(name, at(name), { recursive: true });
  const lines = readFileSync("scenarios/four-lines.csv", "utf8").split("\n").slice(0, 1001);
  await writeXlsx(
    lines.map((line) => line.split(",").map((cell) => (Number.isNaN(Number(cell)) ? cell : Number(cell)))),
  ).toFile(at("four.xlsx"));
}

const contentsOf = (folder) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "base64")]);

/** Opens a file and shares it with nobody (libuv's UV_FS_O_EXLOCK). That fails if anyone else has it open. */
const openAlone = (path) => `fs.openSync('${path}', fs.constants.O_RDWR | 0x10000000)`;

async function checkLockedOutput(windows) {
  const before = contentsOf(windows.at("report"));
  const line = "solvency examples/international.yaml --out report";
  for (const name of ["report.xlsx", "nodes.csv"]) {
    const holder = windows.start([
      "-e",
      `${openAlone(`report/${name}`)}; console.log('held'); setInterval(() => fs.existsSync('${name}.free') && process.exit(), 50)`,
    ]);
    await holder.firstLine();
    const { status, stderr } = await groupcap(windows, line).ended;
    writeFileSync(windows.at(`${name}.free`), "");
    await holder.ended;
    assert.notEqual(status, 0);
    assert.match(stderr, new RegExp(`${name} cannot be .*another program.*Close it`));
    assert.deepEqual(contentsOf(windows.at("report")), before, `A locked ${name} left the folder changed.`);
  }
  await resultOf(windows, line);
  assert.deepEqual(readdirSync(windows.at("report")), [
    "report.html",
    "report.xlsx",
    "result.csv",
    "result.json",
    "templates.csv",
  ]);
}

async function checkServedInputs(windows) {
  await resultOf(windows, "convert four.xlsx fewer.arrow");
  const server = groupcap(windows, "serve examples/four-lines.yaml --scenarios four.arrow --memory 0");
  const { origin, search } = new URL(await server.firstLine());
  const scenarioCount = async () => {
    const body = JSON.stringify({ set: {}, method: "smoothed" });
    const signal = AbortSignal.timeout(60_000);
    return (await (await fetch(`${origin}/api/run${search}`, { method: "POST", body, signal })).json()).scenarios;
  };
  assert.equal(await scenarioCount(), 10_000);
  const saver = windows.start(["-e", ["four.arrow", "examples/four-lines.yaml"].map(openAlone).join(";")]);
  const { status, stderr } = await saver.ended;
  assert.equal(status, 0, `serve holds its inputs: ${stderr}`);
  renameSync(windows.at("fewer.arrow"), windows.at("four.arrow"));
  assert.equal(await scenarioCount(), 1000);
  await server.stop();
}

const folder = mkdtempSync(join(tmpdir(), "groupcap-platforms-"));
const atEnd = (step) => process.prependOnceListener("exit", step);
atEnd(() => rmSync(folder, { recursive: true, force: true }));
for (const signal of ["SIGHUP", "SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

const own = ownNode(join(folder, "own"));
const newest = linuxNode(NEWEST_LTS, join(folder, "newest"));
const windows = windowsNode(ON_WINDOWS, join(folder, "windows"), atEnd);
for (const platform of [own, newest, windows]) await placeInputs(platform);
for (const line of COMMANDS) {
  const expected = await resultOf(own, line);
  for (const other of [newest, windows]) assertAlike(await resultOf(other, line), expected, `${other.name}: ${line}`);
  console.log(`Alike on ${own.name}, ${newest.name} and ${windows.name}: groupcap ${line}`);
}
await checkLockedOutput(windows);
console.log(`${windows.name}: a locked file leaves the folder of --out as it was`);
await checkServedInputs(windows);
console.log(`${windows.name}: the inputs of serve can be saved, and are read again`);
