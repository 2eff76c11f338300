// Passes that threads share. The reference is the same command on one thread, or plain arithmetic on the columns.
import { describe, expect, it } from "vitest";
import { withStudy } from "../src/api/load.js";
import { planScan, SCAN_PASS } from "../src/engine/scan.js";
import { breach, compare, plan, project } from "../src/index.js";
import { InputFiles } from "../src/io/input-files.js";
import { doJob, JobContext } from "../src/jobs/kinds.js";
import { portable } from "../src/jobs/portable.js";
import { NODE_HOST } from "../src/node/host.js";
import { withScratch } from "../src/numerics/scratch.js";
import { sharedArray, sharedCounter } from "../src/numerics/shared-memory.js";
import { byId, folderWith, groupcap, normals } from "./support/harness.js";

const COUNT = 20_000;
const draw = normals(8);
const columns = { A1: 60, A2: 50, B1: 70, B2: 40 };
const values = Object.fromEntries(
  Object.entries(columns).map(([id, nav]) => [id, Array.from({ length: COUNT }, () => nav + 12 * draw())]),
);
const csv = (table) =>
  [Object.keys(table), ...Object.values(table)[0].map((_, row) => Object.values(table).map((one) => one[row]))].join(
    "\n",
  );

describe("a file beside simulated factors", () => {
  const model = (sampler, copula) => ({
    hierarchy: [{ id: "Group" }, { id: "L", parent: "Group" }],
    scenarios: {
      file: "s.csv",
      simulate: { sampler, copula: { correlation: [[1], [0.6, 1]], ...copula } },
      factors: { lapse: { distribution: "normal", mean: 0, sd: 1 }, equity: { base: 60 } },
      valuations: { L: "equity + 9*lapse" },
    },
  });

  it.each([
    ["random", {}, true],
    ["random", { type: "t", df: 4 }, false],
    ["sobol", {}, true],
  ])("is drawn alike by a helping thread (%s, %j, ids: %s)", async (sampler, copula, hasIds) => {
    const id = values.A1.map((_, row) => `É${row}`);
    const at = folderWith({
      "m.json": JSON.stringify(model(sampler, copula)),
      "s.csv": csv({ ...(hasIds && { id }), equity: values.A1 }),
    });
    await withStudy(at("m.json"), {}, new InputFiles(NODE_HOST), async ({ study, scanThreads }) => {
      const { group, estimators } = study;
      const [there, here] = [0, 1].map(() => planScan(group, sharedArray(COUNT), estimators));
      const sent = portable(study, scanThreads.columns);
      const [scanner, worker] = [NODE_HOST.threads.start("scan"), NODE_HOST.threads.start("job")];
      try {
        expect(await scanner.ask({ study: sent, name: "scan", task: there })).toHaveProperty("part");
        withScratch(() => SCAN_PASS.work(study, here));
        expect([...there.rootNav]).toEqual([...here.rootNav]);
        const order = { study: sent, shared: {}, kind: "attribution", inputs: [0, 1], turn: sharedCounter() };
        const own = order.inputs.map((set) => doJob(new JobContext(study), "attribution", set));
        expect([...(await worker.ask(order)).values()]).toEqual(own);
        expect(own[0]).not.toEqual(own[1]);
      } finally {
        await Promise.all([scanner.stop(), worker.stop()]);
      }
    });
  });
});

describe("the commands that want many variants", () => {
  const model = (more = {}) => ({
    hierarchy: [
      { id: "Group", nav: 15, riskFree: true },
      ...["A", "B"].map((id) => ({ id, parent: "Group" })),
      ...Object.entries(columns).map(([id, nav]) => ({ id, parent: id[0], nav })),
    ],
    rules: { nodes: { A: { taxRate: 0.25, maxTaxRelief: 6 }, B: { maxTransfer: 100 } } },
    scenarios: "s.csv",
    solvency: { entities: { A: { mcr: 20 }, B: { mcr: 20, scr: 95 } } },
    plan: { objective: "raise", targets: { A: 3, B: 1.1, Group: 3.5 } },
    stresses: { Fall: { nav: { A1: -9, B1: -4 } } },
    projection: { years: 3, earnings: { A1: 5, B2: 4 }, growth: { A: 0.1 }, paths: { Bad: { Fall: 2 } } },
    ...more,
  });
  const at = folderWith({
    "m.json": JSON.stringify(model()),
    "next.json": JSON.stringify(model({ scenarios: "next.csv" })),
    "s.csv": csv(values),
    "next.csv": csv({ ...values, A1: values.A1.map((nav) => 60 + 1.5 * (nav - 60)) }),
  });

  it.each(["breach m.json", "project m.json", "plan m.json", "compare m.json next.json"])(
    "%s is the same on any number of threads",
    (line) => {
      const [one, three] = [1, 3].map((threads) => groupcap(`${line} --format json --threads ${threads}`, at()));
      expect(JSON.parse(one.stdout).scenarios).toBe(COUNT);
      expect(three.stdout).toBe(one.stdout);
    },
  );

  it("an entity's mean need is summed in the order of the scenarios", async () => {
    const needs = values.B1.map((nav, row) => 95 - (110 - (110 - (nav + values.B2[row])))).filter((need) => need > 0);
    expect(byId((await breach(at("m.json"))).entities).B).toMatchObject({
      belowScr: needs.length / COUNT,
      meanNeed: needs.reduce((sum, need) => sum + need) / COUNT,
    });
  });

  it("a plan counts the scenarios below a target after tax", async () => {
    const { scr, belowTarget } = byId((await plan(at("m.json"))).entities).A.before;
    const afterTax = values.A1.map((nav, row) => nav + values.A2[row]).map((x) => x + Math.min(0.25 * (110 - x), 6));
    expect(belowTarget).toBe(afterTax.filter((nav) => nav < 3 * scr).length / COUNT);
  });

  it.each([
    [breach, ["m.json"], ["Counting breaches", "Searching the stresses, round 2"]],
    [project, ["m.json"], ["Projecting year 1 of 3", "Projecting year 3 of 3"]],
    [plan, ["m.json"], ["Checking the plan"]],
    [compare, ["m.json", "next.json"], ["Comparing: spreads", "Comparing: exposure"]],
  ])("each says what it is doing, and how far it has come (%#)", async (command, files, tasks) => {
    const shares = new Map();
    const onProgress = (task, share) => shares.set(task, [...(shares.get(task) ?? []), share]);
    await command(...files.map((file) => at(file)), { onProgress, threads: 1 });
    for (const task of tasks) expect([shares.get(task)[0] < 1, shares.get(task).at(-1)], task).toEqual([true, 1]);
  });
});
