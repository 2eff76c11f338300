import { describe, expect, test } from "vitest";
import { allocate, factors, plan, run, solvency, whatif } from "../src/index.js";
import { byId, codes, flat, folderWith, groupcap } from "./support/harness.js";

const normal = { distribution: "normal", mean: 0, sd: 1 };
const pareto = (shape) => ({ distribution: "pareto", shape, scale: 1 });
const event = (chance, from, to) => ({
  distribution: "empirical",
  percentiles: [
    [0, 0],
    [1 - chance, 0],
    [1 - chance + 1e-9, from],
    [1, to],
  ],
});
const pair = (x, rest = {}, loss = "x") =>
  flat(
    { A: 50, B: 50 },
    {
      scenarios: {
        values: "loss",
        simulate: { count: 10_000 },
        factors: { x, y: normal, z: normal },
        valuations: { A: loss, B: "10*y" },
      },
      ...rest,
    },
  );
const OURS = ["smoothed-far", "heavy-tail", "few-tail-events"];
const messages = ({ warnings }, code) =>
  warnings
    .filter((one) => one.code === code)
    .map(({ message }) => message)
    .join("\n");
const lumpy = (rest = {}) => pair(event(0.004, 1000, 1500), rest);

test("an ordinary group with caps and tax gets none of the warnings", async () => {
  const rules = { nodes: { A: { maxTransfer: 45, taxRate: 0.25, maxTaxRelief: 3 } } };
  for (const measure of ["var", "tvar"])
    expect(codes(await run(pair(normal, { rules, measure }, "10*x"))).filter((code) => OURS.includes(code))).toEqual(
      [],
    );
});

describe("smoothed-far", () => {
  test("names the group, the node and the option, which ends it", async () => {
    const text = messages(await run(lumpy()), "smoothed-far");
    expect(text).toMatch(/SCR of the group.*--method quantile/);
    expect(text).toMatch(/standalone SCR lies far from the quantile at A /);
    expect(codes(await run(lumpy(), { method: "quantile" }))).not.toContain("smoothed-far");
  });

  test("is raised within the interval too, where that spans the jump", async () => {
    const values = Array.from({ length: 10_000 }, (_, i) => (i < 48 ? 1000 + i : 30 - i / 100));
    const file = folderWith({ "s.csv": `A\n${values.join("\n")}\n` })("s.csv");
    const result = await run(flat({ A: 0 }, { scenarios: { values: "loss", file } }));
    expect(result.group.scr).toBeLessThan(result.group.interval[1]);
    expect(messages(result, "smoothed-far")).toMatch(/the group, [\d.]+, lies far from the quantile, 29.51/);
  });

  test.each([
    ["a comparison", () => whatif(lumpy(), { set: { "B.nav": 60 } })],
    ["a sweep", () => whatif(lumpy(), { sweep: { "B.nav": [50, 60] } })],
    ["the limits", () => whatif(lumpy(), { limits: true })],
    ["a solved value", () => whatif(lumpy(), { solve: "B.nav", target: { surplus: 0 } })],
    ["an allocation", () => allocate(lumpy())],
    ["a plan", () => plan(lumpy({ plan: { objective: "raise", targets: { Group: 1.5 } } }))],
    ["a solvency statement", () => solvency(lumpy({ solvency: { entities: { A: { mcr: 1 }, B: { mcr: 1 } } } }))],
  ])("comes with %s", async (_, ask) => {
    expect(messages(await ask(), "smoothed-far")).toContain("SCR of the group");
  });

  test("names the entity, and the consolidated SCR under either contribution", async () => {
    for (const contribution of ["euler", "pro-rata"]) {
      const text = messages(
        await solvency(lumpy({ solvency: { contribution, entities: { A: {}, B: {} } } })),
        "smoothed-far",
      );
      expect(text).toContain("SCR of the consolidated entities");
      expect(text).toMatch(/quantile at A \([^)]*\)\. /);
    }
  });

  test("comes with a stress that lifts a lump off its floor", async () => {
    const floored = { rules: { nodes: { A: { maxSupport: 0 } } }, stresses: { Windfall: { nav: { A: 5000 } } } };
    const model = lumpy(floored);
    model.hierarchy.find(({ id }) => id === "A").nav = 0;
    expect(messages(await run(model), "smoothed-far")).toMatch(
      /The smoothed SCR lies far from the quantile under Windfall/,
    );
  });

  test("comes with a sweep that lifts the cap on a lump", async () => {
    const capped = lumpy({ rules: { nodes: { A: { maxSupport: 0, maxTransfer: 0 } } } });
    const result = await whatif(capped, { sweep: { "A.maxSupport": [0, 5000] } });
    expect(messages(result, "smoothed-far")).toMatch(/^At 1 of 2 points/);
  });

  test("stands under the figures on a terminal", () => {
    const { stdout } = groupcap(["run", folderWith({ "m.json": JSON.stringify(lumpy()) })("m.json")]);
    expect(stdout).toMatch(/^Ratio .*\n\nCaution: .*--method quantile/m);
  });
});

describe("heavy-tail", () => {
  test("says what an infinite mean or variance means for the measure", async () => {
    const text = async (shape, measure) => messages(await run(pair(pareto(shape), { measure }, "100*x")), "heavy-tail");
    expect(await text(0.8, "tvar")).toMatch(/the mean of the loss.*TVaR is then infinite/);
    expect(await text(1.5, "tvar")).toMatch(/the variance of the loss.*too narrow/);
    expect(await text(0.8, "var")).toContain("The VaR and its interval stay meaningful");
  });

  test("the result gives a Pareto loss its index", async () => {
    const { tail } = await run(pair(pareto(1.5), {}, "100*x"));
    expect(Math.abs(1 / tail.index - 1 / 1.5)).toBeLessThan(3 * tail.standardError);
  });

  const uniform = { distribution: "uniform", min: 0, max: 1 };
  test.each([
    [
      "is declared",
      pair(pareto(0.9), { measure: "tvar" }, "0.005*x"),
      /^The factor x has a tail of index 0.9.*the mean/,
    ],
    [
      "shows only in its own tail",
      pair(uniform, { measure: "tvar" }, "0.005*x^(-1/0.9)"),
      /worst losses of A fall off/,
    ],
  ])("finds a small Pareto(0.9) part that %s", async (_, model, message) => {
    for (const ask of [run, allocate]) expect(messages(await ask(model, { seed: 7 }), "heavy-tail")).toMatch(message);
  });

  test("names a declared heavy factor in the statement too", async () => {
    const model = pair(pareto(0.9), { solvency: { entities: { A: {}, B: {} } } }, "0.005*x");
    expect(messages(await solvency(model, { seed: 7 }), "heavy-tail")).toMatch(/The factor x has a tail of index 0.9/);
  });

  test.each([
    ["declared", pareto(0.9), "0.05*x"],
    ["undeclared", uniform, "0.05*x^(-1/0.9)"],
  ])("a heavy part, %s, that a limit or a hedge keeps from the group is not warned of", async (_, x, loss) => {
    const hedged = pair(x, {}, loss);
    hedged.scenarios.valuations.B = `10*y - ${loss}`;
    for (const model of [hedged, pair(x, { rules: { nodes: { A: { maxSupport: 0 } } } }, loss)])
      expect(codes(await run(model))).not.toContain("heavy-tail");
  });

  test("the interval of a TVaR does not reach below the VaR", async () => {
    const model = pair(pareto(0.9), {}, "0.02*x");
    for (let seed = 1; seed <= 8; seed++)
      expect((await run(model, { seed, measure: "tvar" })).group.interval[0]).toBeGreaterThanOrEqual(
        (await run(model, { seed })).group.quantileScr - 1e-9,
      );
  });

  test("a capped loss and a bounded lump are not heavy", async () => {
    for (const model of [pair(pareto(0.8), {}, "min(x, 500)"), lumpy()])
      expect(codes(await run(model))).not.toContain("heavy-tail");
  });
});

describe("few-tail-events", () => {
  const rare = event(0.001, 20, 60);

  test.each([
    ["alone", "x", {}],
    ["among small claims", "x + 0.5*z", {}],
    ["under the pathwise attribution", "x", { attribution: "pathwise" }],
  ])("a rare catastrophe %s has no standard error", async (_, loss, options) => {
    const result = await run(pair(rare, {}, loss), { seed: 6, ...options });
    expect(messages(result, "few-tail-events")).toMatch(/^At A,/);
    expect(byId(result.nodes).A.smoothed.standardError).toBeNull();
    expect(byId(result.nodes).B.smoothed.standardError).toBeGreaterThan(0);
  });

  test("an allocation warns too, and gives no return on next to no capital", async () => {
    const result = await allocate(pair(rare), { seed: 6 });
    expect(messages(result, "few-tail-events")).toMatch(/^At A,/);
    expect(byId(result.parts).A.rorac.euler).toBeNull();
    expect(messages(await factors(pair(rare), { seed: 6 }), "few-tail-events")).toMatch(/^At x,/);
  });

  const held = [
    { id: "Group" },
    { id: "H", parent: "Group" },
    { id: "A", parent: "H", nav: 50 },
    { id: "B", parent: "Group", nav: 50 },
    { id: "Re", parent: "Group", nav: 50, riskFree: true },
  ];
  test.each([
    ["a cap under a holding", { rules: { nodes: { A: { maxTransfer: 44 } } } }, /^At H, A,/],
    ["a stop loss", { instruments: [{ type: "stopLoss", from: "Re", to: "A", attachment: 6, limit: 9 }] }, /Re,/],
  ])("%s makes no rare events of a normal loss, and passes real ones on", async (_, rest, named) => {
    const model = (x, loss) => pair(x, { hierarchy: held, ...rest }, loss);
    for (let seed = 1; seed <= 5; seed++)
      for (const ask of [run, allocate])
        expect(codes(await ask(model(normal, "3*x"), { seed }))).not.toContain("few-tail-events");
    expect(messages(await run(model(rare, "x"), { seed: 6 }), "few-tail-events")).toMatch(named);
  });

  const fenced = { maxTransfer: 0, maxSupport: 0 };
  const behind = [
    { id: "Group" },
    { id: "H", parent: "Group" },
    { id: "A", parent: "H", nav: 50 },
    { id: "B", parent: "Group", nav: 50 },
  ];
  test.each([
    ["has no risk", pair(rare, {}, "0*x")],
    ["is capped throughout", pair(normal, { rules: { nodes: { A: { maxTransfer: 10 } } } })],
    ["is fenced off", pair(rare, { rules: { nodes: { A: fenced } } })],
    ["has an owner that is fenced off", pair(rare, { hierarchy: behind, rules: { nodes: { H: fenced } } })],
  ])("a node that %s keeps 0 ± 0", async (_, model) => {
    const result = await run(model);
    expect(byId(result.nodes).A.smoothed).toMatchObject({
      attributed: expect.closeTo(0),
      standardError: expect.closeTo(0),
    });
    expect(codes(result)).not.toContain("few-tail-events");
  });
});
