import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { run } from "../src/index.js";
import { workbookBytes } from "./support/formats.js";
import { codes, folderWith, groupcap, refusal } from "./support/harness.js";

const SCENARIOS = "id,Life,Motor,Venture\n1,1300,100,90\n2,1500,200,110\n3,1400,150,100\n4,1200,170,80\n";
const PLAIN = "id,parent,nav,ownership\nGroup,,,\nLife,Group,1400,\nMotor,Group,150,80%\n";
/** By hand: 1400 + 80% of 150. */
const OWN_FUNDS = 1520;

function runWith(hierarchy, rules?, name = "r.csv") {
  const at = folderWith({ "h.csv": hierarchy, "s.csv": SCENARIOS, [name]: rules ?? "" });
  return run({ confidence: 0.5, hierarchy: at("h.csv"), rules: rules && at(name), scenarios: at("s.csv") });
}
const said = (result) => result.warnings.map(({ message }) => message).join("\n");
const usual = (rows, more = "") =>
  `Entity,Parent company,Own funds,Ownership %${more}\n${rows.replaceAll("|", "\n")}\n`;
const ROWS = "Group,,,|Life,Group,1400,100|Motor,Group,150,80";

describe("a hierarchy as it is delivered", () => {
  it("reads the same under any usual headings, in any order of columns", async () => {
    const headings = fc.tuple(
      fc.constantFrom("Entity", "Legal entity", "CODE", "Entity name", "Société", "Gesellschaft"),
      fc.constantFrom("Parent company", "Held by", "Owner", "Société mère", "parent_id"),
      fc.constantFrom("Own funds (EUR m)", "Net assets", "NAV [€m]", "Eigenmittel in Mio. EUR"),
      fc.constantFrom("Ownership %", "Holding (%)", "% held", "Anteil in %"),
      fc.constantFrom("LEI", "Country", "Regulator", "Date", "State"),
    );
    const order = fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 });
    await fc.assert(
      fc.asyncProperty(headings, order, fc.constantFrom("", "-", "n/a", "none", "Group"), async (head, at, root) => {
        const rows = [
          head,
          ["Group", root, "", "", "x"],
          ["Life", "Group", 1400, 100, "y"],
          ["Motor", "Group", 150, 80, "z"],
        ];
        const result = await runWith(`Structure\n${rows.map((row) => at.map((i) => row[i]).join()).join("\n")}\n`);
        expect(result.group.ownFunds).toBe(OWN_FUNDS);
        expect(said(result)).toContain(`does not use ${head[4]}.`);
      }),
      { seed: 13, numRuns: 40 },
    );
  });

  it.each([
    ["a percentage among bare numbers", usual("Group,-,-,-|Life,Group,1400,100|Motor,Group,150,80%"), /^/],
    [
      "a row of units",
      "Entity,Parent,NAV,Stake\n,,EUR m,%\nGroup,,,\nLife,Group,1400,100\nMotor,Group,150,80\n",
      /as units/,
    ],
    [
      "a total and notes",
      usual(`${ROWS}|Total,,1550,180||Source: Finance|All amounts are unaudited`),
      /2 rows taken as notes.*as totals/s,
    ],
    ["a consolidated root", usual(ROWS.replace("Group,,,", "Group,,1550,")), /taken as a total/],
    ["a root at its shares", usual(ROWS.replace("Group,,,", "Group,,1520,")), /taken as a total/],
    [
      "full levels",
      "Level 1,Level 2,Level 3,NAV,Share\nGroup,Europe,Life,1400,\nGroup,Motor,,150,0.8\nTotal,,,1550,\n",
      /as totals/,
    ],
    ["padded levels", "L1,L2,L3,NAV,Share\nGroup,Europe,Life,1400,\nGroup,Motor,Motor,150,0.8\n", /^/],
    [
      "indented levels",
      "L1,L2,L3,NAV,Share\nGroup,,,,\n,Europe,,,\n,,Life,1400,\n,Europe Total,,1400,\n,Motor,,150,80%\nNote: draft\n",
      /as notes/,
    ],
  ])("with %s", async (_, table, warning) => {
    const result = await runWith(table);
    expect(result.group.ownFunds).toBe(OWN_FUNDS);
    expect(said(result)).toMatch(warning);
  });

  it("joins the rows of a joint holding", async () => {
    const result = await runWith(`${PLAIN}Venture,Life,100,60%\nVenture,Motor,100,30%\n`);
    expect(result.group.ownFunds).toBeCloseTo(1400 + 60 + 0.8 * (150 + 30), 9);
    expect(codes(result)).toContain("joint-holding");
  });

  it("adds a parent's nav under the model's own headings, and warns if it is the sum", async () => {
    const result = await runWith("id,parent,nav,riskFree\nGroup,,1550,true\nLife,Group,1400,\nMotor,Group,150,\n");
    expect(result.group.ownFunds).toBe(3100);
    expect(codes(result)).toContain("consolidated-nav");
  });

  it("reads a workbook through the built command", async () => {
    const Structure = [
      ["Entity", "Held by", "Own funds", "Stake (%)"],
      ["Group"],
      ["Life", "Group", 1400, 100],
      ["Motor", "Group", 150, 80],
    ];
    const at = folderWith({
      "h.xlsx": await workbookBytes({ Structure }),
      "s.csv": SCENARIOS,
      "m.yaml": "confidence: 0.5\nhierarchy: h.xlsx\nscenarios: s.csv",
    });
    expect(JSON.parse(groupcap("run m.yaml --format json", at()).stdout).group.ownFunds).toBe(OWN_FUNDS);
  });

  const extra = (heading, cell) => `id,parent,nav,${heading}\nGroup,,,\nLife,Group,1400,\nMotor,Group,150,${cell}\n`;
  it.each([
    [usual(ROWS.replace(",80", ",0.8")), /h.csv:4: ownership is 0.8 .* could be 0.8% or 80%/],
    [usual(ROWS.replace(",100", ",1")), /could be 1% or 100%/],
    [extra("Ownrship", "80%"), /Did you mean ownership/],
    [extra("maxTransfr", "5"), /Put maxTransfer in the table of rules/],
    [extra("Effective interest", "0.8"), /If it holds the ownership/],
    [extra("Own funds", "150"), /nav appears twice, as "nav" and "Own funds"/],
    [usual(ROWS.replace("Group,,,", "Group,,1700,")), /may be a consolidated total/],
    [usual(`${ROWS}|Total,Group,1550,`), /named like a total/],
    [usual(`${ROWS}|Venture,,,`), /Venture have no parent/],
    [usual(`${ROWS}|Venture,Life,100`), /h.csv:5: the row ends before Ownership %/],
    [usual(`${ROWS}|Venture,Life,60,60|Venture,Motor,30,30`), /nav of Venture is 30 here, but 60/],
    [usual(`${ROWS}|Venture,Life,100,|Venture,Motor,100,`), /used twice/],
    ["Entity,Parent,NAV (EUR),CCY\nGroup,,,EUR\nLife,Group,1400,USD\n", /Life is in USD, but "NAV \(EUR\)" is in EUR/],
    ["L1,L2,L3,nav\nGroup,A,Life,1\nGroup,B,Life,2\n", /under B here, and under A .* two names/],
    ["L1,L2,L3,nav\nGroup,A,Life,1\nGroup,,Motor,2\n", /parent is in doubt/],
  ])("refuses what is in doubt: %#", async (table, message) => {
    expect(await refusal(runWith(table))).toMatch(message);
  });
});

describe("rules", () => {
  it("stand under usual headings, beside columns of text", async () => {
    const result = await runWith(
      PLAIN,
      "Legal entity,Regulator,Max transfer,Profit share (%)\nLife,PRA,1000,\nMotor,BaFin,Inf,50\n",
    );
    expect(result.group.ownFunds).toBe(1000 + 0.8 * 75);
    expect(said(result)).toContain("does not use Regulator");
  });

  it.each(["Cap\nLife,5", "maxTransfr\nLife,", "Ring fenced\nLife,yes"])("refuse the column %j", async (rest) => {
    expect(await refusal(runWith(PLAIN, `id,${rest}\n`))).toMatch(/is unknown/);
  });

  it.each([
    ["r.csv", "id,retain\n"],
    ["r.csv", "id,retain\nLife,\ndefaults,NA\n"],
    ["r.yaml", "nodes:\n"],
    ["r.json", "{}"],
  ])("warn when %s holds %j", async (name, text) => {
    expect(codes(await runWith(PLAIN, text, name))).toContain("no-rules");
  });

  const REMEDY = /retain is .*maxTransfer: 0/;
  it.each(["Inf", ".inf", "Infinity", "1e999", "unlimited", "-"])("refuse a retain of %s", async (word) => {
    expect(await refusal(runWith(PLAIN, `id,retain\nLife,${word}\n`))).toMatch(REMEDY);
    const written = word === "-" ? '"-"' : word;
    expect(await refusal(runWith(PLAIN, `{"nodes": {"Life": {"retain": ${written}}}}`, "r.json"))).toMatch(REMEDY);
    const at = folderWith({
      "h.csv": PLAIN,
      "s.csv": SCENARIOS,
      "m.yaml": "confidence: 0.5\nhierarchy: h.csv\nscenarios: s.csv",
      "c.yaml": `All: {set: {Life.retain: ${written}}}`,
    });
    if (word !== "1e999") return;
    expect(groupcap(`run m.yaml --set Life.retain=${word}`, at()).stderr).toMatch(REMEDY);
    expect(groupcap("whatif m.yaml --cases c.yaml", at()).stderr).toMatch(REMEDY);
    expect(await refusal(run(at("m.yaml"), { set: { "Life.retain": Infinity } }))).toMatch(REMEDY);
  });

  it("retain nothing under none", async () => {
    const result = await runWith(PLAIN, "id,retain\ndefaults,50\nLife,none\n");
    expect(result.group.ownFunds).toBe(1400 + 0.8 * 100);
    expect(codes(result)).not.toContain("no-rules");
  });
});
