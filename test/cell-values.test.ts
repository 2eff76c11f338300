// Each way to write a number, beside the number that a reader takes it for.
import { describe, expect, it } from "vitest";
import { DOORS } from "./support/doors.js";
import { workbookBytes } from "./support/formats.js";
import { byId, flat, folderWith, refusal } from "./support/harness.js";

const WITH_A_POINT = {
  "5%": 0.05,
  "5 %": 0.05,
  "12.5%": 0.125,
  "-5%": -0.05,
  "(5%)": -0.05,
  "0.5%": 0.005,
  "1,250%": 12.5,
  "2.5e1%": 0.25,
  "+7.5": 7.5,
  ".5": 0.5,
  "-.5": -0.5,
  "5.": 5,
  "007": 7,
  " 7.5 ": 7.5,
  "\u22126.95": -6.95,
  "\u20136.95": -6.95,
  "\u20106.95": -6.95,
  "\u20116.95": -6.95,
  "- 6.95": -6.95,
  "6.95-": -6.95,
  "(6.95)": -6.95,
  "1,234": 1234,
  "1,234,567.25": 1234567.25,
  "12,34,567.25": 1234567.25,
  "1'234.5": 1234.5,
  "1’234.5": 1234.5,
  "1 234.5": 1234.5,
  "1.5E3": 1500,
  "1.5e+3": 1500,
  "1.5e-3": 0.0015,
  "1.5D+03": 1500,
  "1.5d-3": 0.0015,
  "\u22121.5e\u22123": -0.0015,
  "$1,234.50": 1234.5,
  "-$12.50": -12.5,
  "$-12.50": -12.5,
  "($12.50)": -12.5,
  "$(12.50)": -12.5,
  "£12.50": 12.5,
  "US$ 12.50": 12.5,
  "CHF 1'234.50": 1234.5,
  "Fr. 12.50": 12.5,
  "12.50 EUR": 12.5,
};
const WITH_A_COMMA = {
  "5%": 0.05,
  "12,5%": 0.125,
  "12,5\u00a0%": 0.125,
  "\u22120,5 %": -0.005,
  ",5": 0.5,
  "1,234": 1.234,
  "1.234": 1234,
  "1.234.567,25": 1234567.25,
  "1 234,5": 1234.5,
  "1\u00a0234,5": 1234.5,
  "1\u202f234,5": 1234.5,
  "1.234,5-": -1234.5,
  "(1.234,5)": -1234.5,
  "1,5E-3": 0.0015,
  "-1.234,50 €": -1234.5,
  "(12,50 €)": -12.5,
  "(12,50) €": -12.5,
  "12,50 kr.": 12.5,
  "12,50 zł": 12.5,
  "12,50 Kč": 12.5,
};
const FILES = {
  CSV: (rows) => rows.map((row) => `${row.join(";")}\n`).join(""),
  "a workbook, as text": (rows) => workbookBytes({ S: rows }),
};

describe.each(DOORS)("through $name", ({ run }) => {
  /** Each cell fills the column of a leaf with a base of 0, whose NAV in the tail is then the cell's value. */
  async function valuesOf(cells, write = FILES.CSV) {
    const ids = cells.map((_, i) => `Leaf${i}`);
    const file = folderWith({
      t: await write([
        ["Scenario", ...ids],
        ["a", ...cells],
        ["b", ...cells],
      ]),
    })("t");
    const { nodes } = await run(
      flat(Object.fromEntries(ids.map((id) => [id, 0])), { confidence: 0.5, scenarios: file }),
    );
    return Object.fromEntries(cells.map((cell, i) => [cell, byId(nodes)[ids[i]].standalone.nav]));
  }

  describe.each(Object.keys(FILES))("a number in %s has its value", (file) => {
    it.each([
      ["point", WITH_A_POINT],
      ["comma", WITH_A_COMMA],
    ])("with a decimal %s", async (_, values) =>
      expect(await valuesOf(Object.keys(values), FILES[file])).toEqual(values),
    );
  });

  it.each(["(-5)", "-5-", "+5-", "5)", "5%%", "%5", "$5€", "1,23,4.5", "0,123.5", "1,234.5e3", "1,234'567.5"])(
    "%s is no number",
    async (cell) => expect(await refusal(valuesOf(["0.5", cell]))).toMatch(/^t:2: Leaf1 is /),
  );

  it("the tables of a hierarchy and of rules take dressed numbers too", async () => {
    const at = folderWith({
      "h.csv": "id;parent;nav;ownership;riskFree\nGroup;;;;\nA;Group;1.200,00 €;62,5%;\nDebt;Group;(50,00 €);;true\n",
      "r.csv": "id;profitShare;retain\nA;5%;1.000,0\n",
      "s.csv": "A\n1100\n1300\n",
    });
    const { group } = await run({
      confidence: 0.5,
      hierarchy: at("h.csv"),
      rules: at("r.csv"),
      scenarios: at("s.csv"),
    });
    expect(group.ownFunds).toBeCloseTo(0.625 * 0.05 * (1200 - 1000) - 50, 9);
  });
});
