import { describe, expect, it } from "vitest";
import { run } from "../src/index.js";
import { InputFiles } from "../src/io/input-files.js";
import { withRiskTables } from "../src/io/model/risk-tables.js";
import { NODE_HOST } from "../src/node/host.js";
import { codes, folderWith, near, refusal } from "./support/harness.js";

const hierarchy = [{ id: "Group" }, { id: "Life", parent: "Group" }];
const normal = { distribution: "normal", mean: 0, sd: 1 };

describe("a correlation matrix", () => {
  const simulated = (correlation) =>
    run({
      hierarchy,
      confidence: 0.9,
      scenarios: {
        simulate: { count: 200, copula: { correlation } },
        factors: { a: normal, b: normal, c: normal },
        valuations: { Life: "100 + a + 3*b + 9*c" },
      },
    });
  const fromTable = (text) => simulated(folderWith({ "c.csv": `${text.replaceAll("|", "\n")}\n` })("c.csv"));

  it.each([
    ["labels last", "a,b,c,factor|0.5,0.2,1,c|1,0.25,0.5,a|0.25,1,0.2,b"],
    ["an index first", ",name,a,b,c|0,a,1,0.25,0.5|1,b,0.25,1,0.2|2,c,0.5,0.2,1"],
    ["an index alone", '"",a,b,c|1,1,0.25,0.5|2,0.25,1,0.2|3,0.5,0.2,1'],
    ["a title, a margin and a note", ",,Correlations,,,|,,rho,A,B,C|,,A,1,,|,,B,25%,1,|,,C,0.5,0.2,1||,,Source: ESG"],
    ["an upper triangle and a column of text", ",a,b,c,Comment|a,1,0.25,0.5,judged|b,,1,0.2,|c,,,1,"],
  ])("reads with %s as it does inline", async (_, text) => {
    const inline = await simulated([[1], [0.25, 1], [0.5, 0.2, 1]]);
    expect((await fromTable(text)).group.scr).toBe(inline.group.scr);
  });

  it("refuses rows that do not match the columns", async () => {
    expect(await refusal(fromTable(",a,b,c|a,1,0,0|b,0,1,0|d,0,0,1"))).toMatch(/"c" has no row/);
    expect(await refusal(fromTable(",a,b,c|a,1,0,0|b,0,1,0"))).toMatch(/2 rows and 3 columns/);
  });

  it("is read for a join, with numbers as labels, and knows the line of each row", async () => {
    const folder = folderWith({ "c.csv": "Ranks\n,1,2,3\n3,0.5,0.2,1\n1,1,,\n2,0.25,1,\n" })();
    const value = { join: { copula: { correlation: "c.csv" } } };
    const inputFiles = new InputFiles(NODE_HOST);
    const source = await withRiskTables({ value, folder, locate: () => "m.yaml" }, inputFiles, []);
    inputFiles.close();
    const rows = [
      [1, null, null],
      [0.25, 1, null],
      [0.5, 0.2, 1],
    ];
    expect(source.value).toEqual({ join: { copula: { correlation: { labels: ["1", "2", "3"], rows } } } });
    expect(source.locate(["join", "copula", "correlation", 2])).toMatch(/c.csv:3$/);
  });
});

describe("a table of proxies", () => {
  /** Under `values: nav`, the own funds are the proxy's value at the factors' bases. */
  const valued = (text) =>
    run({
      hierarchy,
      confidence: 0.9,
      scenarios: {
        simulate: { count: 50 },
        factors: { a: { ...normal, base: 1.5 }, b: { ...normal, base: -0.5 }, c: { ...normal, base: 2 } },
        proxies: folderWith({ "p.csv": `${text}\n` })("p.csv"),
      },
    });

  // The tables are write.csv of coef(lm(...)) in R, and each value is what predict() gives there.
  it.each([
    [
      100.4658729544505,
      `"","Life"
"(Intercept)",100.647077262385
"a",4.72299668392335
"b",0.515188499573208
"I(a^2)",-1.9123940170583
"I(c * b)",0.356869932427574
"I(2 * a)",NA
"pmax(c, 0)",0.0436380645826694
"a:b",2.41884920019586
"a:I(b^2)",-0.184175702866102
"I(a + c):I(b - c^2)",0.0350744097566901`,
    ],
    [
      101.690625048595,
      `"","Life"
"(Intercept)",100.568062283531
"poly(a, 2, raw = TRUE)1",4.64324686579523
"poly(a, 2, raw = TRUE)2",-1.98698987118555
"b",0.894176847532886
"poly(c, degree = 1, raw = T)",0.0574104508819284
"poly(a, 2, raw = TRUE)1:b",2.20122516066216
"poly(a, 2, raw = TRUE)2:b",-0.543649839144759`,
    ],
    [
      100.9264773236653,
      `"","Life"
"(Intercept)",99.9331353735588
"poly(a, b, degree = 2, raw = TRUE)1.0",4.80600729517546
"poly(a, b, degree = 2, raw = TRUE)2.0",-1.94482573232021
"poly(a, b, degree = 2, raw = TRUE)0.1",0.0208208099253109
"poly(a, b, degree = 2, raw = TRUE)1.1",2.75418133709987
"poly(a, b, degree = 2, raw = TRUE)0.2",0.94494125140534`,
    ],
  ])("gives R's prediction of %d", async (value, text) => {
    const result = await valued(text);
    near(result.group.ownFunds, value);
    expect(codes(result).includes("missing-coefficient")).toBe(text.includes("NA"));
  });

  it("reads Python's terms, under headings in any case and beside text", async () => {
    const result = await valued(
      'TERM,life,Why\nIntercept,10,base\nI(a ** 2),4,\n"np.power(c, 3):b",2,\na c^2,1,\n`b`,6,',
    );
    near(result.group.ownFunds, 10 + 4 * 2.25 + 2 * 8 * -0.5 + 1.5 * 4 + 6 * -0.5);
    expect(codes(result)).toContain("unused-columns");
  });

  it("takes no statistic for a node", async () => {
    const rest = "std.error,statistic,p.value\n(Intercept),10,1,10,0.01\na,2,1,2,0.05";
    near((await valued(`term,Life,${rest}`)).group.ownFunds, 13);
    expect(await refusal(valued(`term,estimate,${rest}`))).toMatch(/"estimate".* id of its node/);
  });

  it("refuses an orthogonal polynomial, and a term in two spellings", async () => {
    expect(await refusal(valued('term,Life\n"poly(a, 2)1",3'))).toMatch(/p.csv:2: .*orthogonal.*raw = TRUE/);
    expect(await refusal(valued("term,Life\na^2,3\nI(a^2),3"))).toMatch(/appears twice/);
  });
});
