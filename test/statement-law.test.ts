// Each figure is worked by hand from the article that its test names: D is the Directive, and R the Regulation.
import { describe, expect, it } from "vitest";
import { about, byId, codes, groupcap, near, refusal } from "./support/harness.js";
import { statementOf } from "./support/statements.js";

const under = (rules, rest = {}) => ({ ...rest, options: { rules } });

describe("the set of rules", () => {
  const nodes = { A: [200, 50], Bank: [120] };
  const entities = { A: { mcr: 70 }, Bank: { scr: 100, treatment: "sectoral" } };

  it.each([
    [undefined, undefined, undefined, 2016, "assumed"],
    ["2027-01-29", undefined, undefined, 2016, "date"],
    ["2027-01-30", undefined, undefined, 2027, "date"],
    ["2027-01-30", 2016, undefined, 2016, "model"],
    ["2026-12-31", 2016, 2027, 2027, "option"],
  ])("at %s with rules %s and the option %s is that of %s", async (date, stated, asked, rules, rulesFrom) => {
    const result = await statementOf(nodes, { entities, rules: stated }, under(asked, { date }));
    // D 230: max(50 + 100, 70), and from 2027 max(50, 70) + 100.
    const [scr, other] = rules === 2016 ? [150, 170] : [170, 150];
    expect(result).toMatchObject({
      rules,
      rulesFrom,
      method1: { scr },
      otherRules: { scr: other, ratio: 320 / other },
    });
    expect(codes(result).includes("rules-assumed")).toBe(rulesFrom === "assumed");
    expect(codes(result).includes("template-predates-rules")).toBe(rules === 2027);
  });

  it("is chosen and named on the command line", () => {
    const shown = (flags) => groupcap(`solvency floor-2026.yaml --method quantile${flags}`, "test/cases/statement");
    expect(shown("").stdout).toMatch(
      /rules of 2016, which apply on 2026-12-31.*2027, method 1 gives 188.2%, against 213.3%/s,
    );
    expect(shown(" --rules 2027").stdout).toContain("The rules of 2027, as --rules asks.");
    expect(shown(" --rules 2026")).toMatchObject({ status: 2, stderr: expect.stringContaining("2016 or 2027") });
  });

  it("from 2027 leaves the lower tiers out of a bank's surplus, unless restricted speaks of them (D 228(2))", async () => {
    const counted = async (rules, Bank) => {
      const section = { entities: { A: {}, Bank: { scr: 100, treatment: "sectoral", ...Bank } } };
      const { method1, method2 } = await statementOf(
        { ...nodes, Bank: [150, null, { ownership: 0.5 }] },
        section,
        under(rules),
      );
      expect(method2.eligibleOwnFunds).toBe(method1.eligibleOwnFunds);
      return method1.eligibleOwnFunds - 200;
    };
    expect(await counted(2016, { tier2: 70 })).toBe(75);
    // Of 150, the surplus of 50 goes. Tier 2 of 20 is left, so tier 1 meets 80, and what is restricted beyond that goes too.
    expect(await counted(2027, { tier2: 70, restricted: { tier1: 20 } })).toBe(50);
    expect(await counted(2027, { tier2: 30, restricted: 110 })).toBe(55);
    expect(await counted(2027, { tier2: 70 })).toBe(0.5 * (150 - 50));
    expect(await counted(2027, { tier2: 20 })).toBe(0.5 * (150 - 20));
    expect(await counted(2027, { tier2: 70, restricted: 0 })).toBe(75);
  });
});

describe("an entity on the standard formula", () => {
  const nodes = { A: [200, [60, 0]], B: [200, [0, 40]], Small: [95] };

  it("has a pro rata contribution, and the others share the rest (R 330(6))", async () => {
    const { method1, entities, reconciliation } = await statementOf(nodes, {
      entities: { A: {}, B: {}, Small: { scr: 100 } },
    });
    // 160 of 200 is left after diversification. The 20 that Small is spared go to A and B as 60 to 40.
    expect(method1).toMatchObject({ simulatedScr: 60, diversifiedScr: 160, diversification: 40 });
    expect(entities.map(({ contribution }) => contribution)).toEqual(about([60 + 12, 0 + 8, 80]));
    expect(byId(reconciliation.scr).standardFormula.amount).toBe(100);
  });

  it("is added at its share and the correlation, and no simulated gain offsets it", async () => {
    const section = { integration: 0, entities: { A: {}, Small: { scr: 160, treatment: "proportional" } } };
    const Small = [95, null, { ownership: 0.5 }];
    expect((await statementOf({ A: nodes.A, Small }, section)).method1.scr).toBe(100);
    expect((await statementOf({ A: [200, [-60, -60, -60, -60]], Small }, section)).method1.scr).toBe(80);
  });

  it("is none if any of its balance sheets has scenarios, and a wide gap is then warned of", async () => {
    const mixed = { Small: [95], Line: [10, 20, { parent: "Small" }] };
    for (const [scr, isWarned] of [
      [600, true],
      [24, false],
    ]) {
      const result = await statementOf(mixed, { entities: { Small: { scr } } });
      expect([result.method1.scr, codes(result).includes("reported-above-simulated")]).toEqual([20, isWarned]);
    }
  });

  it("is given no more than its solo SCR pro rata", async () => {
    const { entities } = await statementOf({ A: nodes.A }, { contribution: "pro-rata", entities: { A: { scr: 30 } } });
    expect(entities[0].contribution).toBe(30);
  });
});

describe("subordinated debt", () => {
  const subordinated = { Notes: "tier2" };

  it("is own funds of the entity that it lies in, at the base rate", async () => {
    const { entities, reconciliation } = await statementOf(
      { A: [300, 100], Notes: [-160, null, { parent: "A", currency: "USD" }] },
      { subordinated, entities: { A: { mcr: 50 } } },
      { currency: "EUR", fx: { USD: { base: 0.5 } } },
    );
    expect(entities[0]).toMatchObject({ nav: 220, ownFunds: 300, eligibleOwnFunds: 270, eligibleForMcr: 230 });
    expect([reconciliation.economic.ownFunds, byId(reconciliation.ownFunds).subordinated.amount]).toEqual([220, 80]);
  });

  it("is added back no further than a rule inside the entity let it be taken off", async () => {
    const { entities } = await statementOf(
      { A: [300, 100], Notes: [-80, null, { parent: "A" }] },
      { subordinated, entities: { A: {} } },
      { rules: { nodes: { Notes: { maxSupport: 30 } } } },
    );
    expect(entities[0]).toMatchObject({ nav: 270, ownFunds: 300, tiers: { tier1: 270, tier2: 30 } });
  });

  it("of an associate does not count, in any tier (R 335(1)(d))", async () => {
    const { method1 } = await statementOf(
      { P: [100, 100], A: [300, 100, { ownership: 0.25 }], Notes: [-40, null, { parent: "A" }] },
      {
        subordinated: { Notes: "tier3" },
        entities: { P: {}, A: { treatment: "equity", tier2: 50, restrictedTier1: 10, tier3: 20, ancillary: 99 } },
      },
    );
    expect(method1.tiers).toEqual({ tier1: 100 + 0.25 * (260 - 50 - 10), tier2: 0, tier3: 0 });
  });
});

describe("the deductions", () => {
  // Each contributes 50.
  const nodes = { P: [400, 50], S: [300, 50] };

  it("leave the lowest tier first, and ancillary own funds before those that cover the floor", async () => {
    const S = { mcr: 100, tier2: 20, tier3: 10, ancillary: 15, restricted: { tier1: 35, tier2: 35, tier3: 10 } };
    const { method1 } = await statementOf(nodes, { entities: { P: {}, S } });
    // Of the 30 above the contribution, 10 are tier 3, 15 ancillary and 5 tier 2.
    expect(method1).toMatchObject({ tiers: { tier1: 670, tier2: 15, tier3: 0 }, eligibleForFloor: 685 });
  });

  it("take from tier 1, with a warning, what is named beyond a tier", async () => {
    const result = await statementOf(nodes, { entities: { P: {}, S: { tier2: 20, restricted: { tier2: 90 } } } });
    expect(result.method1.tiers).toEqual({ tier1: 680 - 20, tier2: 0, tier3: 0 });
    expect(codes(result)).toContain("restricted-above-tier");
  });

  it("under method 2 do not take again what was not eligible solo (D 222(3))", async () => {
    const S = { tier2: 100, restricted: { tier1: 40, tier2: 100 } };
    // S has 200 + 25 eligible, of which 40 + 25 are restricted, against an SCR of 50.
    expect((await statementOf(nodes, { entities: { P: {}, S } })).method2.tiers).toEqual({
      tier1: 600,
      tier2: 10,
      tier3: 0,
    });
  });

  it("are warned of where the law presumes one that the model does not state (R 330(3))", async () => {
    const isWarned = async (S) =>
      codes(await statementOf(nodes, { entities: { P: {}, S } })).includes("presumed-restricted");
    expect(await Promise.all([{ tier2: 51 }, { tier2: 50 }, { tier2: 51, restricted: 0 }].map(isWarned))).toEqual([
      true,
      false,
      false,
    ]);
    // Restricted tier 1 uses up the contribution too, and says nothing of tier 2.
    expect(await isWarned({ tier2: 30, restricted: { tier1: 30 } })).toBe(true);
    expect(await isWarned({ tier2: 30, restricted: { tier1: 30, tier2: 0 } })).toBe(false);
  });

  it("do not treat a joint venture's subsidiary as the group's (R 335(1)(a), (c))", async () => {
    const { method1, entities } = await statementOf(
      { J: [100, 20, { ownership: 0.5 }], S: [200, 60, { parent: "J" }] },
      { entities: { J: { treatment: "proportional" }, S: { mcr: 30 } } },
    );
    expect([entities[1].treatment, method1.scr, method1.floor, method1.eligibleOwnFunds]).toEqual([
      "proportional",
      40,
      15,
      150,
    ]);
  });
});

describe("method 2", () => {
  it("counts the holding's risk, and its debt in the room that the insurers leave (D 226(2))", async () => {
    const nodes = { H: [50, 40], Notes: [-100, null, { parent: "H" }], A: [400, 100], Bank: [500] };
    const entities = { A: { tier2: 30, tier3: 5 }, Bank: { scr: 400, treatment: "sectoral" } };
    for (const more of [{}, { H: { holding: true } }]) {
      const { method2 } = await statementOf(nodes, {
        subordinated: { Notes: "tier2" },
        entities: { ...entities, ...more },
      });
      // Half of 140 is 70, of which A uses 35.
      expect(method2).toMatchObject({ scr: 540, tiers: { tier1: 365 - 50 + 500, tier2: 30 + 35, tier3: 5 } });
    }
  });

  it("limits a holding's restricted tier 1 by the group's tier 1", async () => {
    const { method2 } = await statementOf(
      { Notes: [-100], A: [320, 20] },
      { subordinated: { Notes: "restrictedTier1" }, entities: { A: { restrictedTier1: 20 } } },
    );
    expect(method2).toMatchObject({ restrictedTier1: 0.25 * 200, tiers: { tier1: 250, tier2: 10 } });
  });
});

describe("the combination", () => {
  it("takes an entity's subsidiaries with it, out of the floor too, and keeps its instruments", async () => {
    const { combination, method1 } = await statementOf(
      { P: [200, 100], US: [150, [0, 60]], Sub: [50, [0, 10], { parent: "US" }] },
      { entities: { P: { mcr: 30 }, US: { mcr: 20, method: 2 }, Sub: { mcr: 5 } } },
      { instruments: [{ type: "quotaShare", from: "US", to: "P", share: 0.5 }] },
    );
    expect([method1.scr, method1.floor]).toEqual([100, 55]);
    expect(combination).toMatchObject({ diversifiedScr: 50, scr: 50 + 60 + 10, floor: 30, eligibleForFloor: 200 });
  });

  it.each(["euler", "pro-rata"])(
    "from 2027 bears currency risk above the solo SCR (D 233a(3)), by %s",
    async (contribution) => {
      const result = await statementOf(
        { P: [200, 100], US: [250, 50, { ownership: 0.8, currency: "USD" }] },
        { contribution, entities: { P: {}, US: { method: 2 } } },
        under(2027, {
          currency: "EUR",
          fx: { USD: { base: 0.5, column: "usd" } },
          columns: { usd: [0.4, 0.5, 0.5, 0.5] },
        }),
      );
      near(result.otherRules.scr, 100 + 0.8 * 25);
      near(result.combination.scr, 100 + 0.8 * 25 + 0.8 * (250 - 50) * 0.1);
      expect(codes(result)).not.toContain("contributions-differ");
    },
  );
});

describe("a breach", () => {
  it("is named for each entity that is supervised", async () => {
    const result = await statementOf(
      { Sound: [100, 100], Short: [120, 100], Worse: [110, 100], H: [-10] },
      { entities: { Sound: { mcr: 100 }, Short: { tier2: 80 }, Worse: { mcr: 80, tier2: 50 }, H: { holding: true } } },
    );
    // Worse covers its SCR with 60 + 50, and has 60 + 16 for its MCR.
    expect(result.entities.map(({ breach }) => breach)).toEqual([null, "scr", "mcr", null]);
    expect(codes(result).slice(1, 3)).toEqual(["mcr-not-covered", "solo-deficit"]);
  });

  it("comes first on the terminal", () => {
    const { stdout } = groupcap("solvency deficit.yaml --method quantile", "test/cases/statement");
    expect(stdout.split("\n\n")[1]).toBe("Breach of the SCR: S.");
    expect(stdout).toMatch(/Ratio\nS +SCR +120.00 +90.00 +100.00 +90.0%\nP /);
  });
});

describe("bad input", () => {
  const nodes = { A: [100, 50], Notes: [-10], Cash: [10] };
  it.each([
    [{ subordinated: { Cash: "tier2" } }, {}, /its nav is 10. A debt has a nav below 0: write -10/],
    [{ subordinated: { Notes: "tier2" } }, { options: { set: { "Notes.nav": 5 } } }, /its nav is 5/],
    [{ subordinated: { A: "tier2" }, entities: { Cash: {} } }, {}, /no risk-free balance sheet/],
    [{ subordinated: { A: "tier2" } }, {}, /is a legal entity. Give the debt a node of its own/],
    [{ subordinated: { Note: "tier2" } }, {}, /Did you mean Notes/],
    [{ subordinated: { Notes: "tier1" } }, {}, /one of restrictedTier1, tier2, tier3/],
    [{ integration: -0.1 }, {}, /between 0 and 1/],
    [{ entities: { A: { restricted: { tier4: 1 } } } }, {}, /tier4 is no tier/],
    [{ entities: { A: { restricted: { tier2: -1 } } } }, {}, /its tier2 must be a number of 0 or more/],
    [{ entities: { A: { holding: true, mcr: 1 } } }, {}, /only an insurer has/],
    [{ entities: { A: { method: 3 } } }, {}, /1 or 2/],
    [{ entities: { Group: { method: 2 } } }, {}, /is the root/],
    [{}, { date: "2027-02-30" }, /a day of the calendar/],
    [{}, { date: "31/12/2026" }, /written as 2026-12-31/],
  ])("%j %j is refused", async (section, rest, message) => {
    expect(await refusal(statementOf(nodes, { entities: { A: {} }, ...section }, rest))).toMatch(message);
  });
});

it.each([
  ["reported-below-simulated", { scr: 47 }, true],
  ["reported-below-simulated", { scr: 48 }, false],
  ["mcr-above-scr", { scr: 60, mcr: 61 }, true],
  ["mcr-above-scr", { scr: 60, mcr: 60 }, false],
])("%s for %o beside a simulated SCR of 60 is %s", async (code, A, isWarned) =>
  expect(codes(await statementOf({ A: [200, 60] }, { entities: { A } })).includes(code)).toBe(isWarned),
);
