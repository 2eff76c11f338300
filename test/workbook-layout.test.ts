// A table reads the same wherever it lies on its sheet, and whatever stands around it.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { refusal } from "./support/harness.js";
import { readBook, xlsx } from "./support/workbooks.js";

const SCENARIOS = { role: "scenarios", expected: ["Life", "Motor"] };
const RULES = { role: "rules", expected: ["id", "retain", "maxTransfer"] };
const table = [["Sim", "Life", "Motor"], ...Array.from({ length: 30 }, (_, i) => [i + 1, 100 + i, 50 - i])];
const summary = [
  ["Statistic", "Life", "Motor"],
  ["Mean", 1, 2],
];
const beside = (left, right) =>
  Array.from({ length: Math.max(left.length, right.length) }, (_, i) => [
    ...(left[i] ?? left[0].map(() => null)),
    null,
    ...(right[i] ?? []),
  ]);

it("place, titles and side blocks change nothing but the row numbers", () =>
  fc.assert(
    fc.asyncProperty(
      fc.nat(300),
      fc.nat(40),
      fc.constantFrom([], ["Title"], ["As at", "Q4", "in", "EUR", "m", "net"]),
      fc.constantFrom(table, beside(table, summary), beside(summary, table), beside(table, [["Note"], ["Draft"]])),
      fc.nat(3),
      async (top, left, title, blocks, indent) => {
        const rows = [title, [], ...blocks.map((row) => [...Array(indent).fill(null), ...row])];
        const { cells, places } = await readBook(xlsx({ Cover: [["About"]], S: { rows, top, left } }), SCENARIOS);
        expect(cells).toEqual(table);
        expect(places[0]).toBe(`b[S]:${top + 4}`);
      },
    ),
    { seed: 13, numRuns: 80 },
  ));

it("a matrix keeps its blank corner, and not the column beside it", async () => {
  const matrix = [
    [null, "a", "b"],
    ["a", 1, null],
    ["b", 0.5, 1],
  ];
  const rows = beside(matrix, [["sd"], [1], [2]]);
  const { cells, said } = await readBook(xlsx({ S: { rows, top: 1, left: 1 } }), {
    expected: ["a", "b"],
    ragged: true,
  });
  expect(cells).toEqual([["", "a", "b"], ...matrix.slice(1)]);
  expect(said).toMatch(/F2 and 2 other cells are not read.*B2:D2/);
});

it("a spacer column does not end a table", async () => {
  const rows = table.map(([id, life, motor]) => [id, null, life, null, motor]);
  expect((await readBook(xlsx({ S: rows }), SCENARIOS)).cells).toEqual(table);
});

it("two sets of scenarios side by side are refused", async () =>
  expect(await refusal(readBook(xlsx({ S: beside(table, table) }), SCENARIOS))).toMatch(/two tables.*A1 and E1/));

it("hidden rows are read, and said", async () =>
  expect(await readBook(xlsx({ S: { rows: table, hiddenRows: [3, 4] } }), SCENARIOS)).toMatchObject({
    cells: table,
    said: expect.stringMatching(/:3: read 2 hidden or filtered rows/),
  }));

describe("a merged cell", () => {
  it("holds for each of its rows, in the header too", async () => {
    const rows = [
      ["id", "Limits"],
      [null, "retain", "maxTransfer"],
      ["Life", 1, 2],
      ["Motor", null, 3],
    ];
    const { cells, said } = await readBook(xlsx({ S: { rows, merges: ["A1:A2", "B1:C1", "B3:B4"] } }), RULES);
    expect(cells).toEqual([RULES.expected, ["Life", 1, 2], ["Motor", 1, 3]]);
    expect(said).toMatch(/merged.*B3:B4/);
  });

  it("stays a title, even if it names a node", async () => {
    const sheet = { rows: [["Life"], ...table], merges: ["A1:C1"] };
    expect((await readBook(xlsx({ S: sheet }), { ...SCENARIOS, expected: ["Life"] })).cells).toEqual(table);
  });

  it("heads each of its columns", async () => {
    const sheet = { rows: [["Sim", "Life"], ...table.slice(1)], merges: ["B1:C1"] };
    expect((await readBook(xlsx({ S: sheet }), SCENARIOS)).cells[0]).toEqual(["Sim", "Life", "Life"]);
  });

  it.each(["B3:B4", "B3:C3"])("%s among scenario values is refused", async (range) =>
    expect(await refusal(readBook(xlsx({ S: { rows: table, merges: [range] } }), SCENARIOS, [1, 2]))).toContain(
      `merged cell ${range}`,
    ),
  );
});
