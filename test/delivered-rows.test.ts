// Tables as entities deliver them. Each must give the figures of the same numbers in memory, or be refused.
import { readFileSync } from "node:fs";
import * as arrow from "apache-arrow";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check, convert, InputError, run } from "../src/index.js";
import { arrowBytes, parquetBytes, workbookBytes } from "./support/formats.js";
import { average, codes, folderWith, groupcap, refusal, spread } from "./support/harness.js";
import { accident, expected, figures, life, model, text } from "./support/table-forms.js";

const header = ["Scenario", "Life", "Santé"];
const body = life.map((value, i) => [i + 1, value, accident[i]]);
const csv = (rows, delimiter = ",") => text(delimiter, String, "\n", rows);
const load = (contents, settings = {}) => run(model({ file: folderWith({ t: contents })("t"), ...settings }));
const statistic = (label, of) => [label, of(life), of(accident)];
const STATISTICS = [
  statistic("Std. Dev.", spread),
  statistic("Min", (values) => Math.min(...values)),
  statistic("MAX:", (values) => Math.max(...values)),
  statistic("Mean (EUR m)", average),
  ["VaR 99.5%", 690, 240],
  ["99.5th percentile", 1, 2],
  ["25%", 1, 2],
  ["P95", 1, 2],
  ["1 in 200", 1, 2],
  ["count", 400, 400],
];
const NOTES = [["Source: capital model, run 12"], ["Run date", 2026], ["Checked", "yes"], ["-----", "-----", "-----"]];
const UNITS = [
  [null, "£000", null],
  ["-", "-", "EUR"],
  ["Unit", "£000", "£000"],
  [null, "EUR m", "EUR m"],
  ["#", "'000", "'000"],
];
const blanks = (rows) => rows.map((row) => row.map((cell) => cell ?? ""));
const lined = (rows) => rows.map((row) => row.map((cell) => String(cell).padStart(12)).join("")).join("\n");

describe("a text table is read", () => {
  it.each([
    ["in lined-up columns", lined([header, ...body])],
    ["in lined-up columns under a title, with row names", `Q4 results\n\n${lined([["", "Life", "Santé"], ...body])}`],
    ["as pandas prints it", lined([["", "Life", "Santé"], ["Scenario"], ...body])],
    ["as R prints a matrix", lined([["", "Life", "Santé"], ...body.map(([id, ...rest]) => [`[${id},]`, ...rest])])],
    [
      "with a column that says Base throughout",
      csv([["Run type", "Life", "Santé"], ...body.map(([, ...rest]) => ["Base", ...rest])]),
    ],
    ["with R's row names, unquoted", csv([["Life", "Santé"], ...body], " ")],
    ["with R's row names before the ids", csv([header, ...body.map((row) => [row[0], ...row])], "\t")],
    ["with R's row names between commas", csv([["Life", "Santé"], ...body])],
    ["as pandas writes a pivot", `,nav,nav\nEntity,Life,Santé\nScenario,,\n${csv(body)}`],
    ["as pandas writes two levels", `line,Life,Santé\nmeasure,nav,nav\nScenario,,\n${csv(body)}`],
    [
      "as Prophet writes a report",
      `OUTPUT_FORMAT, x\nNUMLINES, 400\nVARIABLE_TYPES,T1,I,N,N\n!,${header}\n${csv(body.map((row) => ["*", ...row]))}\n##END##\n`,
    ],
    [
      "as a table of Prophet's",
      `3\r\n!2,${header}\r\n${text(
        ",",
        String,
        "\r\n",
        body.map((row) => ["*", ...row]),
      )}`,
    ],
  ])("%s", async (_, contents) => expect(figures(await load(contents))).toEqual(expected));

  it("with spaces inside lined-up headings", async () => {
    const file = folderWith({ t: lined([["Scenario", "Life UK", "Santé FR"], ...body]) })("t");
    const named = model(file);
    [named.hierarchy[1].column, named.hierarchy[2].column] = ["Life UK", "Santé FR"];
    expect(figures(await run(named))).toEqual(expected);
  });

  it("with a name over several of pandas' columns", async () => {
    const rows = body.map(([id, a, b]) => [id, 7, a, b]);
    const named = model(folderWith({ t: `,Life,Life,Santé\n,loss,nav,nav\n${csv(rows)}` })("t"));
    expect(await refusal(run(named))).toMatch(/Unused columns: Life loss, Life nav/);
    named.hierarchy[1].column = "Life nav";
    expect(figures(await run(named))).toEqual(expected);
  });
});

describe("what is plainly no scenario is skipped, and named", () => {
  const extras = fc.record({
    units: fc.subarray(UNITS, { maxLength: 1 }),
    above: fc.subarray(STATISTICS, { maxLength: 2 }),
    below: fc.subarray(STATISTICS),
    notes: fc.subarray(NOTES),
    base: fc.subarray([["Base", 900, 400]]),
    idOf: fc.constantFrom(
      (id) => id,
      (id) => `Sim ${id}`,
    ),
    idName: fc.constantFrom("Scenario", "Label", ""),
  });
  const tableOf = ({ units, above, below, notes, base, idOf, idName }) => [
    [idName, "Life", "Santé"],
    ...units,
    ...base,
    ...above,
    ...body.map(([id, ...values]) => [idOf(id), ...values]),
    ...below,
    ...notes,
  ];

  it.each([
    ["CSV", (rows) => csv(blanks(rows), ";")],
    ["a workbook", (rows) => workbookBytes({ NAV: rows })],
  ])("in %s", (_, write) =>
    fc.assert(
      fc.asyncProperty(extras, async (chosen) => {
        const result = await load(await write(tableOf(chosen)));
        expect(figures(result)).toEqual(expected);
        const said = result.warnings.map(({ message }) => message).join("\n");
        const statistics = [...new Set([...chosen.above, ...chosen.below])];
        // A warning lists the first eight by name.
        for (const [label] of [...statistics.slice(0, 8), ...chosen.base, ...chosen.notes])
          expect(said).toContain(label);
      }),
      { numRuns: 30 },
    ),
  );

  const long = [
    ["Scenario", "Node", "Value"],
    ...[...body, ...STATISTICS].flatMap(([id, a, b]) => [
      [id, "Life", a],
      [id, "Santé", b],
    ]),
  ];
  const across = header.map((_, k) => [header, ...body, ...STATISTICS].map((row) => row[k]));
  it.each([
    [
      "units without an id column",
      csv([["Life", "Santé"], ["£000", "£000"], ...body.map((row) => row.slice(1))]),
      "units-row",
    ],
    [
      "a note without an id column",
      `${csv([header, ...body].map((row) => row.slice(1)))}\nSource: run 12\n`,
      "note-rows",
    ],
    ["a header that comes again", csv([header, ...body.slice(0, 9), header, ...body.slice(9)]), "note-rows"],
    ["statistics in a long table", `${csv(long)}Source: run 12\n`, "not-a-scenario"],
    [
      "statistics that are labelled at the right",
      csv([
        ["Life", "Santé", "Stat"],
        ...body.map(([, a, b]) => [a, b, ""]),
        ...STATISTICS.slice(0, 4).map(([label, a, b]) => [a, b, label]),
      ]),
      "not-a-scenario",
    ],
    ["statistics across", csv(across), "not-a-scenario"],
    [
      "descriptions across, on both sides of the names",
      `${csv(across.map(([name, ...rest], i) => [i ? "Insurer" : "Kind", name, i ? "Our book" : "Description", ...rest]))}Source: run 12\n`,
      "note-rows",
    ],
    [
      "statistics in Arrow, whose columns are read in place",
      arrowBytes(
        Object.fromEntries(
          header.map((name, k) => [
            name,
            arrow.vectorFromArray([...body, ...STATISTICS].map((row) => (k ? row[k] : String(row[k])))),
          ]),
        ),
      ),
      "not-a-scenario",
    ],
  ])("%s", async (_, contents, code) => {
    const result = await load(contents);
    expect([figures(result), codes(result)]).toEqual([expected, expect.arrayContaining([code])]);
  });

  it.each([[STATISTICS.slice(0, 3)], [[STATISTICS[9], ...STATISTICS.slice(0, 7)]]])(
    "but statistics without any label are only warned of",
    async (block) => {
      const rows = [header, ...body, ...block].map((row) => row.slice(1));
      expect((await load(csv(rows))).warnings.find(({ code }) => code === "not-a-scenario").message).toContain('"401"');
    },
  );
});

describe("what is in doubt is refused", () => {
  const odd = csv([header, ...body, ["Pandemic", 5, 6]]);
  const steps = body.flatMap(([id, a, b]) => [
    [id, 0, 900, 400],
    [id, 1, a, b],
  ]);
  it.each([
    ["a text id among numbers", odd, /^t:402: the row "Pandemic" is labelled unlike the scenarios.*skip.*keep/],
    ["a level among whole ids", csv([header, ...body, [0.995, 5, 6]]), /"0.995" is labelled unlike/],
    ["a total without a label", csv([["", "Life", "Santé"], ...body, ["", 5, 6]]), /^t:402: column 1 is empty/],
    ["a second table", csv([header, ...body, ["Stress", "Up", "Down"], [401, 5, 6]]), /^t:402: .*another table/],
    ["a last scenario without values", csv([header, ...body, [401, "", ""]]), /^t:402: Life is empty/],
    [
      "a last row of missing values",
      csv([
        ["Life", "Santé"],
        [1, 2],
        ["NA", "NA"],
      ]),
      /^t:3: Life is "NA"/,
    ],
    [
      "a column unlike the scenarios",
      csv(header.map((_, k) => [header, ...body, ["Plan", 5, 6]].map((row) => row[k]))),
      /column "Plan"/,
    ],
    [
      "a Prophet table that is cut short",
      `NUMLINES, 9\n!,${header}\n*,1,2,3\n`,
      /NUMLINES is 9, but the table has 1 row/,
    ],
  ])("%s", async (_, contents, message) => expect(await refusal(load(contents))).toMatch(message));

  it("until skip or keep settles it", async () => {
    expect(figures(await load(odd, { skip: "Pandemic" }))).toEqual(expected);
    expect((await load(odd, { keep: ["Pandemic"] })).scenarios).toBe(401);
  });

  it.each([
    ["Timestep", {}],
    ["Timestep", { id: "none" }],
    ["Horizon", { id: "none" }],
    ["Year", {}],
    ["Basis", {}],
  ])("a row for each %s under %j, with where as the remedy and never id: none", async (name, settings) => {
    const contents = csv([["Trial", name, "Life", "Santé"], ...steps]);
    const message = await refusal(load(contents, settings));
    expect(message).toContain(`where: {${name}: 1}`);
    expect(message).not.toContain("none");
    expect(figures(await load(contents, { ...settings, where: { [name]: 1 } }))).toEqual(expected);
  });

  it("a where that no row meets, or that a row leaves open", async () => {
    const rows = [["Trial", "Timestep", "Life", "Santé"], ...steps];
    expect(await refusal(load(csv(rows), { where: { Timestep: 12 } }))).toMatch(/Its values are 0, 1\./);
    expect(await refusal(load(csv([...rows, [401, "", 1, 2]]), { where: { Timestep: 1 } }))).toMatch(
      /^t:802: Timestep is empty/,
    );
  });

  it("a damaged cell never passes for a note", () =>
    fc.assert(
      fc.asyncProperty(
        fc.nat(399),
        fc.constantFrom("", "x", "n/a", "#REF!", "see note"),
        fc.boolean(),
        async (row, cell, both) => {
          const rows = body.with(row, [row + 1, cell, both ? cell : 1]);
          await expect(load(csv([header, ...rows]))).rejects.toBeInstanceOf(InputError);
        },
      ),
    ));
});

describe("convert takes what run takes", () => {
  const awkward = csv([
    [...header, "Gaps", "Twin", "Twin"],
    ["Unit", "£000", "£000", "", "", ""],
    ...body.map((row, i) => [...row, i % 9 ? 1 : "NA", 1, 2]),
  ]);
  it.each(["o.csv", "o.arrow", "o.parquet"])("to %s", async (name) => {
    const at = folderWith({ "t.csv": `${awkward}Mean,1,2,3,4,5\nSource: run 12\n` });
    expect(codes(await convert(at("t.csv"), at(name)))).toEqual(
      expect.arrayContaining(["missing-values", "twin-columns"]),
    );
    expect(figures(await run(model(at(name))))).toEqual(expected);
  });

  it("and its output reads back, whatever the names start with", async () => {
    const at = folderWith({
      "t.csv": csv([["Scenario", "-Life", "=Santé"], ...body.map(([id, ...rest]) => [`@${id}`, ...rest])]),
    });
    await convert(at("t.csv"), at("once.csv"));
    await convert(at("once.csv"), at("twice.csv"));
    expect(readFileSync(at("twice.csv"), "utf8")).toBe(readFileSync(at("once.csv"), "utf8"));
    const named = model({ file: at("once.csv"), baseRow: undefined });
    [named.hierarchy[1].column, named.hierarchy[2].column] = ["-Life", "=Santé"];
    expect(figures(await run(named))).toEqual(expected);
  });
});

describe("a pattern or a folder stacks rows", () => {
  const parts = {
    "d/batch-1.csv": csv([header, ...body.slice(0, 100), STATISTICS[0]]),
    "d/batch-2.parquet": parquetBytes(
      Object.fromEntries([2, 0, 1].map((k) => [header[k], body.slice(100, 300).map((row) => row[k])])),
      "SNAPPY",
    ),
    "d/batch-10.csv": csv([header, UNITS[2], ...body.slice(300)], ";"),
    "d/_SUCCESS": "",
  };
  it.each(["d", "d/batch-*", "?/*.*"])("%s, through the built command", (path) => {
    const at = folderWith({ ...parts, "m.json": JSON.stringify(model(path)) });
    expect(figures(JSON.parse(groupcap("run m.json --format json", at()).stdout))).toEqual(expected);
  });

  it("and warns of a batch in another unit", async () => {
    const thousands = body.slice(200).map(([id, a, b]) => [id, 1000 * a, 1000 * b]);
    const at = folderWith({ "a.csv": csv([header, ...body.slice(0, 200)]), "b.csv": csv([header, ...thousands]) });
    expect(codes(await check(model(at())))).toContain("units-differ");
  });

  it("with a base row in each file, if they agree", async () => {
    const batches = (nav) => ({
      "a.csv": csv([header, ["Base", 900, 400], ...body.slice(0, 9)]),
      "b.csv": csv([header, ["Base", nav, 400], ...body.slice(9)]),
    });
    const stacked = (nav) => run(model({ file: folderWith(batches(nav))(), baseRow: "Base" }));
    expect(figures(await stacked(900))).toEqual(expected);
    expect(await refusal(stacked(901))).toMatch(/b.csv:2: Scenario is "Base", as in an earlier row/);
  });

  it.each([
    [{ "d/other.csv": "Scenario,Life\n1,2\n" }, /other.csv: its columns differ.*lacks "Santé"/],
    [{ "d/copy.csv": parts["d/batch-1.csv"] }, /copy.csv: it is a copy of d.batch-1.csv/],
    [{ "d/again.csv": csv([header, [1, 2, 3]]) }, /batch-1.csv:2: Scenario is "1", as in an earlier row/],
    [{ "d/inner/batch-3.csv": "x" }, /holds the folder inner/],
  ])("and refuses %j", async (more, message) =>
    expect(await refusal(check(model(folderWith({ ...parts, ...more })("d"))))).toMatch(message),
  );
});

it("a result names the sheet that was read, on the terminal too", async () => {
  const at = folderWith({
    "q4.xlsx": await workbookBytes({ "Q4 NAV": [header, ...body] }),
    "m.json": JSON.stringify(model("q4.xlsx")),
  });
  for (const command of ["run m.json", "check m.json", "whatif m.json --set Life.retain=1", "convert q4.xlsx o.csv"]) {
    expect(groupcap(command, at()).stdout).toContain("Read from q4.xlsx[Q4 NAV].");
    expect(JSON.parse(groupcap(`${command} --format json`, at()).stdout).sheets).toEqual(["q4.xlsx[Q4 NAV]"]);
  }
});
