import { readFileSync } from "node:fs";
import { parseHTML } from "linkedom";
import { describe, expect, it } from "vitest";
import { run } from "../src/index.js";
import { folderWith } from "./support/harness.js";
import { longNamedGroup } from "./support/long-names.js";

async function reportOf(model, options = {}) {
  const out = folderWith();
  await run(model, { ...options, out: out() });
  const { document } = parseHTML(readFileSync(out("report.html"), "utf8"));
  const texts = (selector) => [...document.querySelectorAll(selector)].map((one) => one.textContent);
  const rows = (selector) =>
    [...document.querySelectorAll(`${selector} tbody tr`)].map((row) => [...row.children].map((td) => td.textContent));
  return { texts, rows };
}

// By hand: at 75%, the quantile of four scenarios is the worst. A loses 80 of 100, and B 60 of 50, in the same one.
const SMALL = {
  name: "Acme",
  date: "2026-12-31",
  confidence: 0.75,
  hierarchy: [
    { id: "G" },
    { id: "A", name: "Acme Life", parent: "G", nav: 100 },
    { id: "B", name: "Acme General", parent: "G", nav: 50 },
  ],
  rules: { nodes: { A: { retain: 10 } } },
  plan: { targets: { A: 1.5, B: 1.1 } },
};
const SCENARIOS = { scenarios: { A: [20, 100, 120, 90], B: [-10, 40, 50, 60] }, method: "quantile" };

describe("the first page", () => {
  it("has both positions, the breach, the trapped capital and each entity against its target (by hand)", async () => {
    const solvency = { entities: { A: { mcr: 25 }, B: { mcr: 20 } } };
    const { texts, rows } = await reportOf({ ...SMALL, solvency }, SCENARIOS);
    expect(texts(".first header b")).toEqual(["Valued at 2026-12-31."]);
    expect(texts(".first .breach p")).toEqual(["Breach of the SCR: Acme General. The shortfall is 10.00."]);
    expect(texts(".first .doubt")[0]).toContain("This statement uses other settings");
    expect(texts(".position .ratio b")).toEqual(["107.1%", "100.0%"]);
    expect(texts(".first")[0]).toContain("trap 10.00 of own funds");
    expect(rows(".costliest")).toEqual([["Acme Life", "retained capital", "+10.00"]]);
    expect(rows(".entities")).toEqual([
      ["Acme General", "50.00", "60.00", "83.3%", "250.0%", "83.3%", "110.0%", "SCR breach"],
      ["Acme Life", "100.00", "80.00", "125.0%", "400.0%", "125.0%", "150.0%", "Below target"],
    ]);
  });

  it("takes the entities from the plan's targets if there is no statement", async () => {
    const { texts, rows } = await reportOf(SMALL, SCENARIOS);
    expect(texts(".position")[0]).toContain("the model has no solvency section");
    expect(rows(".entities").map((row) => row.at(-1))).toEqual(["SCR breach", "Below target"]);
  });

  it("keeps the entities that need attention when there are too many, and says where the rest are", async () => {
    const { plan: _, ...model } = longNamedGroup(150);
    const { texts, rows } = await reportOf(model);
    const [first, all] = [rows(".entities"), rows("#entities")];
    const inBreach = (list) => list.filter((row) => row.at(-1).endsWith("breach")).map(([name]) => name);
    expect(all).toHaveLength(50);
    expect(inBreach(all).length).toBeGreaterThan(2);
    expect(inBreach(first)).toEqual(inBreach(all));
    const number = texts("nav li").indexOf("Every legal entity") + 1;
    expect(texts(".first")[0]).toContain(`Section ${number} lists ${50 - first.length} more entities: none in breach`);
  });

  it("gives the movement, and is followed by the contents, with method last, and the terms", async () => {
    const { texts } = await reportOf("examples/q4.yaml", { previous: "examples/q3.yaml" });
    expect(texts(".first h2")[0]).toBe("Movement since 2026-09-30");
    expect(texts(".first")[0]).toMatch(/The regulatory ratio .*The economic ratio .*3\. /);
    expect(texts(".first")[0]).not.toMatch(/NAV|VaR|maxTransfer|What-if/);
    expect(texts("main h2")).toEqual(texts("nav li").map((title, k) => `${k + 1}. ${title}`));
    expect(texts("nav li").at(-3)).toMatch(/^Method and sampling/);
    expect(texts(".terms dt")).toEqual(expect.arrayContaining(["NAV", "TNAV", "VaR", "maxTransfer"]));
  });
});
