// Every command that users wait for, against a plain run; and a run from CSV or Parquet against DuckDB, which only
// sums the columns. All of it is measured again at ten times the scenarios. DuckDB is installed in the scratch folder.
import { execSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fixed, groupcap, node, race, timed } from "./measure.js";
import { treeModel } from "./workload.js";

const DUCKDB = `import { DuckDBInstance } from "@duckdb/node-api";
await (await (await DuckDBInstance.create()).connect()).runAndReadAll(process.argv[2]);`;

/** The nodes two levels down are legal entities behind tax and a cap. One in five is short of its target. */
function withEntities(model) {
  const top = new Set(model.hierarchy.filter(({ parent }) => parent === "Group").map(({ id }) => id));
  const ids = model.hierarchy.filter(({ parent }) => top.has(parent)).map(({ id }) => id);
  const each = (value) => Object.fromEntries(ids.map((id, k) => [id, value(id, k)]));
  const taxed = each((id) => ({ ...model.rules.nodes[id], taxRate: 0.2, maxTaxRelief: 40 }));
  return {
    ...model,
    rules: { ...model.rules, nodes: { ...model.rules.nodes, ...taxed } },
    solvency: { entities: each(() => ({ mcr: 50 })) },
    plan: { objective: "raise", targets: each((_, k) => (k % 5 === 0 ? 2.4 : 1.2)) },
  };
}

function modelsOf(leaves) {
  const plain = treeModel(leaves);
  const entities = withEntities(plain);
  const everyLeaf = (step, amount) =>
    Object.fromEntries(Array.from({ length: Math.ceil(leaves / step) }, (_, k) => [`L${k * step}`, amount]));
  const stresses = { Crash: { nav: everyLeaf(1, -10) }, Storm: { nav: everyLeaf(16, -30) } };
  const projection = { years: 5, earnings: everyLeaf(1, 4), dividend: 100, paths: { "Early crash": { Crash: 2 } } };
  const later = structuredClone(entities);
  for (const [k, one] of later.hierarchy.entries()) if (one.nav) one.nav += (k % 7) - 2;
  for (const [k, id] of Object.keys(later.solvency.entities).entries())
    if (k % 3 === 0) later.rules.nodes[id].maxTransfer += 20;
  return { plain, entities, later, stressed: { ...entities, stresses, projection } };
}

const COMMANDS = [
  "run plain.json --out report",
  "whatif plain.json --limits",
  "allocate plain.json --over leaves --by euler,standalone,marginal",
  "solvency entities.json",
  "plan entities.json",
  "compare entities.json later.json",
  "project stressed.json",
  "breach stressed.json",
];

function measure(folder, scenarios, leaves, rounds) {
  const at = (name) => join(folder, name);
  const duckdb = (query) => node(at("duckdb.mjs"), query);
  const command = (line) => groupcap(...line.split(" ").map((word) => (/\.|^report$/.test(word) ? at(word) : word)));
  const show = (what, { seconds, megabytes }, peer, unit) =>
    console.log(
      `${what.padEnd(66)} ${fixed(seconds)} s, ${fixed(seconds / peer.seconds, 1)} ${unit}, ${fixed(megabytes, 0)} MB`,
    );
  const normal = "sqrt(-2 * ln(1 - random())) * cos(2 * pi() * random())";
  const navs = Array.from({ length: leaves }, (_, i) => `100 + 40 * (0.6 * common + 0.8 * ${normal}) as L${i}`);
  const rows = `select ${navs.join()} from (select ${normal} as common from range(${scenarios}))`;
  timed(duckdb(`copy (${rows}) to '${at("s.parquet")}'`));
  console.log(`${scenarios} scenarios of ${leaves} leaves`);
  for (const file of ["s.parquet", "s.csv"]) {
    if (file === "s.csv")
      timed(duckdb(`copy (select round(columns(*), 6) from '${at("s.parquet")}') to '${at(file)}'`));
    const line = `run plain.json --scenarios ${file}`;
    const [ours, peer] = race([command(line), duckdb(`select sum(columns(*)) from '${at(file)}'`)], rounds);
    show(line, ours, peer, "times DuckDB");
  }
  // The page cache should hold the file that is read.
  rmSync(at("s.csv"));
  timed(command("convert s.parquet scenarios.arrow"));
  rmSync(at("s.parquet"));
  const [plain] = race([command("run plain.json")], 5);
  show("run plain.json", plain, plain, "runs");
  for (const line of COMMANDS)
    show(line, rounds > 1 ? race([command(line)], rounds)[0] : timed(command(line)), plain, "runs");
  rmSync(at("scenarios.arrow"));
}

export default function bench(folder, { scenarios = 500_000, leaves = 200 }) {
  execSync("npm init -y && npm install @duckdb/node-api", { cwd: folder, stdio: "ignore" });
  writeFileSync(join(folder, "duckdb.mjs"), DUCKDB);
  for (const [name, model] of Object.entries(modelsOf(leaves)))
    writeFileSync(join(folder, `${name}.json`), JSON.stringify(model));
  measure(folder, scenarios, leaves, 3);
  measure(folder, 10 * scenarios, leaves, 1);
}
