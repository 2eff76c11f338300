import { writeFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { open, run, whatif } from "../src/index.js";
import { groups, rules } from "./support/groups.js";
import { byId, codes, flat, folderWith, groupcap, near, refusal } from "./support/harness.js";

const FIGURES = ["ownFunds", "scr", "surplus"];
/** Four scenarios at 75%, so that the quantile is the worst one. */
const small = (rest) => flat({ A: 100, B: 50 }, { confidence: 0.75, ...rest });
const data = { scenarios: { A: [20, 100, 120, 90], B: [45, 10, 50, 60] }, method: "quantile" };

describe("an open group", () => {
  const change = fc.record({
    node: fc.nat(),
    rule: rules,
    nav: fc.option(fc.integer({ min: -20, max: 90 })),
    instrument: fc.boolean(),
  });
  const changesFor = ({ hierarchy, instruments }, { node, rule, nav, instrument }) => {
    const { id } = hierarchy[1 + (node % (hierarchy.length - 1))];
    const fields = { ...rule, schedule: "none", ...(nav === null ? {} : { nav }) };
    const deal =
      instrument && instruments[0]
        ? { [`${instruments[0].type}1.${instruments[0].type === "quotaShare" ? "share" : "limit"}`]: 0.5 }
        : {};
    return {
      ...Object.fromEntries(Object.entries(fields).map(([field, value]) => [`${id}.${field}`, value])),
      ...deal,
    };
  };

  it("answers as a fresh run does, and to the same digits whatever it has kept", async () => {
    await fc.assert(
      fc.asyncProperty(
        groups({ real: true }),
        fc.array(change, { minLength: 1, maxLength: 3 }),
        fc.constantFrom("quantile", "smoothed", "biting"),
        async ({ model, scenarios }, drawn, method) => {
          const [group, bare] = [
            await open(model, { scenarios, method }),
            await open(model, { scenarios, method, memory: 0 }),
          ];
          for (const set of drawn.map((one) => changesFor(model, one))) {
            const fresh = await run(model, { scenarios, method, set });
            const first = group.figures(set);
            for (const figure of FIGURES) near(first[figure], fresh.group[figure]);
            expect(group.figures(set)).toEqual(first);
            expect(bare.figures(set)).toEqual(first);
            group.run(set).nodes.forEach(({ standalone, smoothed }, i) => {
              near(standalone.smoothedScr, fresh.nodes[i].standalone.smoothedScr);
              near(smoothed.attributed, fresh.nodes[i].smoothed.attributed, 1e-7);
            });
          }
          await Promise.all([group.close(), bare.close()]);
        },
      ),
    );
  });

  it("refuses to go on once its file is rewritten or it is closed", async () => {
    const path = folderWith({ "s.csv": "A,B\n1,2\n3,4\n5,6\n7,8\n" })("s.csv");
    const group = await open(small(), { scenarios: path });
    expect(() => group.figures(new Map([["A.retain", 0]]))).toThrow("a Map, not a plain object");
    writeFileSync(path, "A,B\n1,2\n");
    expect(() => group.figures()).toThrow("changed while it was in use");
    await group.close();
    expect(() => group.figures()).toThrow("closed");
  });
});

describe("--set and --sweep", () => {
  it("shift every scenario with a base NAV, and scale its changes with the exposure (by hand)", async () => {
    const { before, after } = await whatif(small(), { ...data, set: { "A.nav": 130, "A.exposure": 0.25 } });
    expect([before.group.ownFunds, before.group.scr]).toEqual([150, 85]);
    expect([after.group.ownFunds, after.group.scr]).toEqual([180, 40]);
  });

  it("sweep two fields, the last fastest, alike on one thread and on two", async () => {
    const options = {
      sweep: { "LifeCo.maxTransfer": { from: 0, to: 600, points: 4 }, "Health.ownership": ["50%", 1] },
    };
    const { points } = await whatif("examples/composite.yaml", { ...options, threads: 1 });
    expect(points[3].set).toEqual({ "LifeCo.maxTransfer": 200, "Health.ownership": 1 });
    near(points[3].group.scr, (await run("examples/composite.yaml", { set: points[3].set })).group.scr);
    expect((await whatif("examples/composite.yaml", { ...options, threads: 2 })).points).toEqual(points);
  });

  it.each([
    ["--sweep LifeCo.maxTransfer=0:80", "FROM:TO:POINTS"],
    ["--sweep LifeCo.profitShare=0:25:5", "Did you mean 25%?"],
    ["--sweep LifeCo.fullDeficit=0:1:2", "is not a number"],
    ["--solve LifeCo.retain --target ratio=150", "Did you mean 150%?"],
    ["--solve LifeCo.retain --target rato=1.5", "Did you mean ratio?"],
    ["--solve LifeCo.retain", "needs one target"],
    ["--limits --solve LifeCo.retain --target scr=1", "one question at a time"],
    ["--threads 1", "nothing is asked"],
  ])("refuse %s", (flags, message) => {
    const { status, stderr } = groupcap(`whatif examples/composite.yaml ${flags}`);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

describe("--solve", () => {
  // With a cap c on A, own funds are 50 + c. The SCR is 40 up to c = 55, and c − 15 from there to 100.
  const solve = (target, more) => whatif(small(), { ...data, solve: "A.maxTransfer", target, ...more });

  it("finds both values of a ratio that rises and falls, and prefers the one nearer to today's", async () => {
    const result = await solve({ ratio: "200%" });
    near(result.value, 80);
    near(result.otherValues[0], 30);
    expect(codes(result)).toContain("several-solutions");
    near((await solve({ ratio: 2 }, { range: [0, 50] })).value, 30);
  });

  it("finds a narrow peak, and gives the peak when the target is above it", async () => {
    near((await solve({ ratio: 2.6249 })).group.ratio, 2.6249);
    const result = await solve({ ratio: 3 });
    expect(result.met).toBe(false);
    near(result.value, 55, 1e-5);
    near(result.group.ratio, 105 / 40, 1e-5);
  });

  it("ends a flat stretch at the edge nearest to today's value, and solves for a NAV", async () => {
    near((await solve({ scr: 40 })).value, 55, 1e-7);
    near((await whatif(small(), { ...data, solve: "Group.nav", target: { ratio: 2 } })).value, 20);
  });
});

describe("--limits", () => {
  it("gives how often a cap binds, what it traps and what all restrictions cost (by hand)", async () => {
    const { limits, cost } = await whatif(small({ rules: { nodes: { A: { maxTransfer: 95 }, B: { retain: 5 } } } }), {
      ...data,
      limits: true,
    });
    expect(limits).toMatchObject([
      {
        id: "B",
        field: "retain",
        bindingProbability: 1,
        bindingInTail: 1,
        trappedInTail: 5,
        perUnit: { ownFunds: -1, scr: 0, surplus: -1 },
      },
      {
        id: "A",
        field: "maxTransfer",
        bindingProbability: 0.5,
        bindingInTail: 0,
        trappedAtBase: 5,
        perUnit: { ownFunds: 1, scr: 1, surplus: 0 },
      },
    ]);
    expect(cost).toMatchObject({ ownFunds: 10, scr: 5, surplus: 5 });
  });

  it("prices every limit as a finite difference does", async () => {
    let priced = 0;
    await fc.assert(
      fc.asyncProperty(
        groups({ real: true }),
        fc.constantFrom("quantile", "smoothed"),
        fc.constantFrom("var", "tvar"),
        async ({ model, scenarios }, method, measure) => {
          const options = { scenarios, method, measure };
          const group = await open(model, options);
          for (const { id, field, value, perUnit } of (await whatif(model, { ...options, limits: true })).limits) {
            const [here, higher] = [0, 1e-5].map((step) => group.figures({ [`${id}.${field}`]: value + step }));
            for (const figure of FIGURES)
              near(perUnit[figure], (higher[figure] - here[figure]) / 1e-5, 1e-5, `${id}.${field} ${figure}`);
            priced += perUnit.surplus === 0 ? 0 : 1;
          }
          await group.close();
        },
      ),
    );
    expect(priced).toBeGreaterThan(50);
  });
});

describe("named cases", () => {
  const under = async (written, model = small(), options = data) =>
    (await whatif(model, { ...options, cases: { X: written } })).cases[0].after;

  it("sell an entity for a price or at its NAV, and end its instruments", async () => {
    expect((await under({ sell: { A: 70 } })).group).toMatchObject({ ownFunds: 120, scr: 40 });
    const model = small({ instruments: [{ type: "quotaShare", from: "A", to: "B", share: 0.5 }] });
    const result = await whatif(model, { ...data, cases: { X: { sell: { A: "nav" } } } });
    expect(result.cases[0].after.group).toMatchObject({ ownFunds: 150, scr: 40 });
    expect(codes(result)).toContain("instruments-ended");
  });

  it("move an entity behind its new parent's cap", async () => {
    const { group, nodes } = await under({ move: { B: "A" }, set: { "A.maxTransfer": 110 } });
    expect(group).toMatchObject({ ownFunds: 110, scr: 45 });
    expect(byId(nodes).A.nav).toBe(150);
  });

  it.each(["nav", "loss"])("add a hedge from a payoff or from a column, under values: %s", async (values) => {
    const as = (base, navs) => navs.map((nav) => (values === "nav" ? nav : base - nav));
    const scenarios = { A: as(100, data.scenarios.A), B: as(50, data.scenarios.B), Put: as(0, [60, 0, 0, 0]) };
    const payoff = values === "nav" ? "max(80 - A, 0)" : "max(A - 20, 0)";
    for (const how of [{ payoff }, { column: "Put", nav: 0 }]) {
      const { group } = await under(
        { hedges: [{ id: "H", parent: "Group", cost: 4, ...how }] },
        small({ scenarios: { values } }),
        { ...data, scenarios },
      );
      expect(group).toMatchObject({ ownFunds: 146, scr: 40 });
    }
  });

  it("report every fault of a file with its line, and keep ids such as 007", async () => {
    const path = folderWith({
      "bad.yaml": "One:\n  sel: {A: 1}\nTwo:\n  move: {A: A}\n  set: {B.retain: -1}\nThree:\n  sell: {Group: 5}\n",
      "ids.yaml": "cases:\n  X: {move: {A: 007}}\n",
    });
    expect((await refusal(whatif(small(), { ...data, cases: path("bad.yaml") }))).split("\n")).toEqual([
      expect.stringMatching(/^bad.yaml:2: .*Did you mean sell\?/),
      expect.stringMatching(/^bad.yaml:4: A cannot move under A/),
      expect.stringMatching(/^bad.yaml:5: B.retain is -1/),
      expect.stringMatching(/^bad.yaml:7: Group is the root/),
    ]);
    const { cases } = await whatif(flat({ A: 1, "007": 2 }, { confidence: 0.75 }), {
      scenarios: { A: [1, 2, 3, 4], "007": [1, 2, 3, 4] },
      cases: path("ids.yaml"),
    });
    expect(byId(cases[0].after.nodes).A.owners[0].id).toBe("007");
  });
});
