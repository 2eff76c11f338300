// Expected numbers are worked by hand beside each test. test/cases/years-ahead has a larger group from NumPy.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { project, solvency } from "../src/index.js";
import { about, byId, codes, folderWith, groupcap, near, refusal } from "./support/harness.js";

/** Each node is [nav, its one loss or null, other fields]. The SCR is the loss in the worst of four scenarios. */
function projected(nodes, targets, { plan, projection, ...rest } = {}, options = {}) {
  const hierarchy = Object.entries({ Group: [0, null], ...nodes }).map(([id, [nav, loss, fields]]) => ({
    id,
    ...(id === "Group" || fields?.owners ? {} : { parent: "Group" }),
    ...(nav === null ? {} : { nav, riskFree: loss === null }),
    ...fields,
  }));
  const risky = Object.entries(nodes).filter(([, [nav, loss]]) => nav !== null && loss !== null);
  const scenarios = Object.fromEntries(risky.map(([id, [, loss]]) => [id, [loss, 0, 0, 0]]));
  const model = { confidence: 0.75, hierarchy, scenarios: { values: "loss" }, plan: { targets, ...plan }, ...rest };
  return project({ ...model, projection: { years: 1, ...projection } }, { method: "quantile", scenarios, ...options });
}

async function firstYear(...given) {
  const [year] = (await projected(...given)).paths[0].years;
  return { ...year, ...byId(year.entities) };
}

describe("the limit that holds back a dividend", () => {
  // A has 100 and an SCR of 20, so its target of 150% would let it pay 70.
  it.each([
    ["target", 70, {}],
    ["maxTransfer", 25, { rules: { nodes: { A: { maxTransfer: 25 } } } }],
    ["maxTransfer", 0, { rules: { nodes: { A: { maxTransfer: 0 } } } }],
    ["profitShare", 45, { rules: { nodes: { A: { profitShare: 0.5, retain: 10 } } } }],
    ["retain", 10, { rules: { nodes: { A: { retain: 90 } } } }],
    ["link", 12, { plan: { links: [{ from: "A", to: "Group", limit: 12 }] } }],
    ["mcr", 55, { solvency: { entities: { A: { mcr: 45 } } } }],
    // Of 40 in tier 2, half the SCR counts: 60 − d + 10 = 20.
    ["scr", 50, { solvency: { entities: { A: { tier2: 40 } } } }],
    ["guarantee", 40, { instruments: [{ type: "guarantee", from: "Group", to: "A", trigger: 60, limit: 1 }] }],
  ])("is %s at %d", async (heldBy, dividend, rest) => {
    const { A, cash } = await firstYear({ A: [100, 20] }, { A: 1.5 }, rest);
    expect(A).toMatchObject(about({ heldBy, dividend, nav: 100 - dividend, ratioBeforeMoves: 5 }));
    near(A.heldBack, A.nav - 1.5 * A.scr);
    near(cash, dividend);
  });

  it("is not eased by a subsidiary's cap that renews only afterwards", async () => {
    // P's TNAV is half of 100 + 50, before and after C pays its 50. Under the renewed cap it would be half of 200.
    const rules = { nodes: { P: { profitShare: 0.5 }, C: { maxTransfer: 50 } } };
    const { P, ownFundsChange } = await firstYear(
      { P: [100, 10], C: [300, 10, { parent: "P" }] },
      { P: 1, C: 1 },
      { rules },
    );
    expect(P).toMatchObject(about({ heldBy: "profitShare", dividend: 75, nav: 125 }));
    expect(ownFundsChange).toMatchObject(about({ opening: 75, moves: 0, renewal: 62.5 }));
  });
});

describe("who pays and is paid", () => {
  it("a node that is no entity hands dividends and injections on, at each link's cost", async () => {
    const nodes = { Europe: [null], A: [100, 20, { parent: "Europe" }], B: [10, 40, { parent: "Europe" }] };
    const links = [
      { from: "Europe", to: "Group", cost: 0.1 },
      { from: "Group", to: "Europe", cost: 0.2 },
    ];
    // A pays 70 and B needs 50, so 20 goes up. At 250% B needs 90, so 20 must arrive from above.
    expect((await firstYear(nodes, { A: 1.5, B: 1.5 }, { plan: { links } })).cash).toEqual(about(18));
    expect((await firstYear(nodes, { A: 1.5, B: 2.5 }, { plan: { links } })).raise).toEqual(about(25));
  });

  it("an insurer without a target keeps dividends, and is made good for an injection", async () => {
    const given = (nav) => [
      { P: [100, 10], C: [nav, 20, { parent: "P" }] },
      { C: 1.5 },
      { solvency: { entities: { P: {}, C: {} } } },
    ];
    expect(await firstYear(...given(50))).toMatchObject(about({ cash: 0, P: { dividend: 0, heldBy: null, nav: 150 } }));
    expect(await firstYear(...given(10))).toMatchObject(about({ raise: 20, P: { injection: 20, nav: 130 } }));
  });

  it("a holding company pays out only its cash, and is given what its entities need beyond that", async () => {
    const given = (nav) => [
      { H: [15, null, { ownership: 0.8 }], C: [nav, 20, { parent: "H" }] },
      { H: 1, C: 3 },
      { solvency: { entities: { H: { holding: true }, C: {} } } },
    ];
    expect(await firstYear(...given(70))).toMatchObject(about({ cash: 20, H: { dividend: 25, heldBy: "cash" } }));
    expect(await firstYear(...given(20))).toMatchObject(about({ raise: 25, H: { injection: 25 }, C: { nav: 60 } }));
  });

  it("joint owners inject by their holdings, and one takes over where the other's link ends", async () => {
    const nodes = { A: [500, 10], J: [0, 40, { owners: { Group: 0.6, A: 0.2 } }] };
    const injected = async (links) =>
      (await firstYear(nodes, { A: 1, J: 1 }, { plan: { links } })).moves
        .filter(({ to }) => to === "J")
        .map(({ from, amount }) => `${from} ${amount.toFixed(3)}`)
        .sort();
    expect(await injected([])).toEqual(["A 10.000", "Group 30.000"]);
    expect(await injected([{ from: "A", to: "J", limit: 4 }])).toEqual(["A 4.000", "Group 36.000"]);
  });

  it("an injection stops at a link further up, and the target is named as the first failure", async () => {
    const links = [{ from: "Group", to: "Mid", limit: 5 }];
    const nodes = { Group: [50, null], Mid: [null], A: [10, 20, { parent: "Mid" }] };
    const { firstFailure } = await projected(nodes, { A: 1.5 }, { plan: { links } });
    expect(firstFailure).toEqual(
      about({
        path: "base",
        year: "1",
        failures: [
          { id: "A", kind: "target", shortfall: 15 },
          { id: "A", kind: "scrBeforeMoves", shortfall: 10 },
        ],
      }),
    );
  });

  it("the root keeps count of its cash though its balance sheet is risky, or net of debt", async () => {
    for (const Group of [
      [-80, null],
      [500, 30],
    ])
      expect(await firstYear({ Group, A: [100, 20] }, { A: 1.5 }, { projection: { dividend: 50 } })).toMatchObject(
        about({ cash: 20, raise: 0 }),
      );
  });

  it("warns of a target on a product line, and of cash behind a minority", async () => {
    const nodes = { H: [15, null, { ownership: 0.8 }], C: [70, 20, { parent: "H" }], Line: [50, 5, { parent: "C" }] };
    const result = await projected(nodes, { Line: 1 }, { solvency: { entities: { H: { holding: true }, C: {} } } });
    expect(codes(result)).toEqual(expect.arrayContaining(["target-without-entity", "encumbered-cash"]));
    expect(result.paths[0].years[0].moves).toEqual([]);
  });
});

it("growth compounds in reported SCRs and MCRs, and an entity without a target can fail", async () => {
  const solvency = { entities: { A: {}, B: { scr: 40, mcr: 10 } } };
  const { paths, firstFailure } = await projected(
    { A: [100, 20], B: [50, null] },
    { A: 5 },
    { solvency, projection: { years: 2, growth: { B: "20%" } } },
  );
  expect(byId(paths[0].years[1].entities).B.solo).toMatchObject(about({ scr: 57.6, mcr: 14.4 }));
  expect(firstFailure).toEqual(
    about({ path: "base", year: "2", failures: [{ id: "B", kind: "scr", shortfall: 7.6 }] }),
  );
});

it("a guarantor's dividend follows the SCR that it leaves", async () => {
  // G loses 10, and then pays X up to all that it has left, so its SCR is its NAV, or 10 + 30 once it has enough.
  const instruments = [{ type: "guarantee", from: "G", to: "X", limit: 30 }];
  const { G } = await firstYear({ G: [20, 10], X: [5, 100] }, { G: 1.1 }, { instruments });
  expect(G).toMatchObject(about({ nav: 44, scr: 40, injection: 24 }));
});

describe("the level dividend", () => {
  const CASE = "test/cases/projection/model.yaml";
  it("is set by the tightest year of any path", async () => {
    // When fined, cash before dividends is 47 and then 70.4, of which 10 must stay: 60.4 over two years.
    const { levelDividend, firstFailure } = await project(CASE, { method: "quantile" });
    expect(levelDividend).toEqual(about({ amount: 30.2, path: "Fined", year: "2", heldBy: "cash" }));
    expect(firstFailure).toMatchObject(
      about({ path: "base", year: "2", failures: [{ kind: "cash", shortfall: 19.6 }] }),
    );
  });
  it("keeps the group's target, and is null if a path must raise anyway", async () => {
    const given = (ratio) => [
      { Group: [100, null], A: [30, 20] },
      { A: 1.5, Group: ratio },
      { projection: { years: 2 } },
    ];
    expect((await projected(...given(4))).levelDividend).toMatchObject(about({ amount: 25, heldBy: "target" }));
    const short = await projected(...given(7));
    expect([short.levelDividend.amount, short.paths[0].years[0].raise]).toEqual(about([null, 10]));
    expect(codes(short)).toContain("no-level-dividend");
  });
  it("stops where it would uncover the group's SCR", async () => {
    const result = await projected({ Group: [100, null], Debt: [-50, null], A: [30, 20] }, { A: 1.5 });
    // Own funds of 80 against an SCR of 20.
    expect(result.levelDividend).toMatchObject(about({ amount: 60, heldBy: "economic" }));
  });
});

describe("the international example", () => {
  const EXAMPLE = "examples/international.yaml";
  it("starts from the statement, and turns to the rules of each year's end", async () => {
    const [{ today, paths }, { method1, cash }] = [await project(EXAMPLE), await solvency(EXAMPLE)];
    expect(today).toMatchObject(about({ cash, method1: { ownFunds: method1.eligibleOwnFunds, scr: method1.scr } }));
    expect([today.rules, paths[0].years[0].rules]).toEqual([2016, 2027]);
  });
  it("takes --set, and writes its records and both charts", () => {
    const folder = folderWith();
    const { stdout, status } = groupcap(["project", EXAMPLE, "--set", "Life.maxTransfer=20", "--out", folder()]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^Life +maxTransfer/m);
    expect(stdout).toContain("not simulated again");
    expect(readFileSync(folder("result.csv"), "utf8")).toMatch(/^base,1,Life,EUR,.*,20,0,maxTransfer,/m);
    expect(readFileSync(folder("report.html"), "utf8")).toMatch(/sources and uses of cash.*against their targets/s);
  });
});

it.each([
  [{ years: 0 }, "projection.years is 0; it must be a whole number from 1 to 50."],
  [{ years: 3, dividend: [1, 2] }, "projection.dividend has 2 values, but the projection has 3 years."],
  [
    { years: 2, earnings: { A: [1, "x"] } },
    'projection.earnings.A is a list; its entry 2 is "x"; it must be a finite number.',
  ],
  [{ earnings: { AA: 1 } }, 'projection.earnings names "AA", which is not in the hierarchy.'],
  [
    { growth: { A: 5 } },
    "projection.growth.A is 5; growth is a yearly rate from -100% to 1000%, as in 5% or 0.05. Did you mean 5%?",
  ],
  [{ minimumCash: -1 }, "projection.minimumCash is -1; it must be a number of 0 or more."],
  [{ paths: { Bad: { Fines: 1 } } }, 'the path Bad names "Fines", which is not a stress. Did you mean Fine?'],
  [{ paths: { Bad: { Fine: 2 } } }, "the path Bad has Fine in year 2, but the projection ends with year 1."],
  [{ paths: { Bad: { Fine: [1, 1] } } }, "each only once"],
  [{ paths: { Bad: {} } }, "the path Bad has no stress."],
  [{ paths: { Base: { Fine: 1 } } }, "Give it another name."],
])("refuses %j", async (projection, message) => {
  const stresses = { Fine: { nav: { A: -1 } } };
  expect(await refusal(projected({ A: [100, 20] }, { A: 1.5 }, { stresses, projection }))).toContain(message);
});

it("needs a projection, and that needs targets", async () => {
  expect(await refusal(project("examples/four-lines.yaml"))).toContain("the model has no projection");
  const model = { hierarchy: [{ id: "G", nav: 1 }], projection: { years: 1 } };
  expect(await refusal(project(model, { scenarios: { G: [1, 2] } }))).toContain("plan: {targets:");
});
