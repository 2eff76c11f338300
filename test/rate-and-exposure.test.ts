// A change is compared with the model that has it written in, or with figures worked by hand.
import { describe, expect, it } from "vitest";
import { allocate, breach, factors, open, run, solvency, whatif } from "../src/index.js";
import { about, folderWith, groupcap, near, normals, refusal } from "./support/harness.js";

describe("a base exchange rate", () => {
  const draw = normals(5);
  const [x, noise] = [0, 1].map(() => Array.from({ length: 200 }, draw));
  /** With `isFactor`, a valuation uses the rate too. */
  const at = (base, isFactor) => [
    {
      confidence: 0.9,
      currency: "EUR",
      hierarchy: [{ id: "Group" }, { id: "Home", parent: "Group" }, { id: "US", parent: "Group", currency: "USD" }],
      fx: { USD: { base, column: "usd" } },
      rules: { nodes: { US: { maxTransfer: 95 } } },
      scenarios: {
        factors: { x: { base: 0 }, ...(isFactor && { usd: {} }) },
        valuations: { Home: `90 + 9*x${isFactor ? " - 20*usd" : ""}`, US: "100 + 20*x" },
      },
      stresses: { Weak: { scale: { USD: 0.8 }, shift: { x: -1 } } },
      solvency: { entities: { Home: {}, US: { mcr: 10 } } },
    },
    { scenarios: { x, usd: noise.map((z) => base * Math.exp(z / 10)) } },
  ];

  describe.each([false, true])("that is a factor: %s", (isFactor) => {
    it.each([run, solvency, breach, allocate, factors].map((call) => [call.name, call]))(
      "gives in %s what the model at that rate gives",
      async (_, call) => {
        const [model, options] = at(0.9, isFactor);
        const { warnings, ...expected } = await call(...at(0.6, isFactor));
        expect(await call(model, { ...options, set: { "USD.base": 0.6 } })).toMatchObject(about(expected));
      },
    );
  });
  it.each(["USD.base", "USD.rate", "fx.USD", "fx.USD.base"])("is swept and solved for as %s", async (key) => {
    const [model, options] = at(0.9, false);
    const { points } = await whatif(model, { ...options, sweep: { [key]: [0.5, 1] } });
    expect(points.map(({ group }) => group.ownFunds)).toEqual(about([137.5, 185]));
    const solved = await whatif(model, { ...options, solve: key, target: { ownFunds: 166 } });
    expect(solved).toMatchObject(about({ met: true, value: 0.8, present: 0.9 }));
  });
  it("changes an open group, and leaves it as it was", async () => {
    const group = await open(...at(0.9, true));
    const before = group.run();
    expect(group.run({ "USD.base": 0.6 }).nodes).toEqual(about((await run(...at(0.6, true))).nodes));
    expect(group.run()).toEqual(before);
    await group.close();
  });
  it("is refused for an unknown currency, the model's own or a rate of 0, all at once", async () => {
    const [model, options] = at(0.9, false);
    const set = { "UDS.base": 1, "fx.EUR": 1, "USD.base": 0, "US.base": 1 };
    expect(await refusal(run(model, { ...options, set }))).toMatch(
      /not the currency of a node[\s\S]*own currency[\s\S]*above 0[\s\S]*US has no field "base"/,
    );
  });
});

describe("an inner node's exposure", () => {
  const model = {
    confidence: 0.75,
    hierarchy: [
      { id: "Group" },
      { id: "Life", parent: "Group" },
      { id: "A", parent: "Life", nav: 100 },
      { id: "B", parent: "A", nav: 100 },
      { id: "C", parent: "Group", nav: 100 },
      { id: "Cash", parent: "Group", nav: 5, riskFree: true },
    ],
    scenarios: { values: "loss" },
  };
  const options = { scenarios: { A: [10, 0, 0, 0], B: [20, 0, 0, 0], C: [1, 0, 0, 0] }, method: "quantile" };

  it.each([
    [{ "Life.exposure": 2 }, 61],
    [{ "Group.exposure": 2 }, 62],
    [{ "A.exposure": 2 }, 41],
    [{ "A.branchExposure": 2 }, 61],
    [{ "Life.exposure": 2, "B.exposure": 3 }, 141],
    [{ "B.exposure": 3, "Life.exposure": 2 }, 141],
  ])("%j gives an SCR of %d", async (set, scr) => {
    expect((await run(model, { ...options, set })).group).toMatchObject(about({ ownFunds: 305, scr }));
  });
  it("replaces the model's own setting, even of 0, when it is solved for", async () => {
    const asked = { ...options, solve: "Life.exposure", target: { scr: 46 } };
    const { value, present } = await whatif({ ...model, set: { "Life.exposure": 0 } }, asked);
    near(value, 1.5);
    expect(present).toBe(0);
  });
  it("is refused where there is no risk", async () => {
    expect(await refusal(run(model, { ...options, set: { "Cash.exposure": 2 } }))).toContain("no exposure to scale");
  });
});

it("the command sweeps both at once, and writes its report", () => {
  const sweeps = "--sweep USD.base=0.8:1:2 --sweep Life.exposure=1:2:2";
  const { status, stdout } = groupcap(`whatif examples/international.yaml ${sweeps} --out ${folderWith()()}`);
  expect(status).toBe(0);
  expect(stdout).toMatch(/0\.8 +2\.000/);
});
