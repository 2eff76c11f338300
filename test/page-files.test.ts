// How the single file makes sense of the files that it is given.

import { posix } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { placed } from "../src/browser/added-files.js";
import { chosenFiles } from "../src/browser/dropped.js";
import { modelsAmong, openedAs } from "../src/browser/opened.js";
import { relative, tidy } from "../src/browser/paths.js";
import { standInsFor } from "../src/browser/stand-ins.js";

const given = (texts) => new Map(Object.entries(texts).map(([path, text]) => [path, new Blob([text])]));
const named = (...paths) => given(Object.fromEntries(paths.map((path) => [path, "x"])));

describe("paths", () => {
  const pathOf = (...parts) =>
    fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength: 5 }).map((some) => some.join("/"));

  it("are tidied as Node does", () =>
    fc.assert(
      fc.property(pathOf("a", "b", ".", ".."), (path) => tidy(path.replaceAll("/", "\\")) === posix.normalize(path)),
      { seed: 19 },
    ));

  it("are made relative as Node does", () =>
    fc.assert(
      fc.property(
        pathOf("a", "b", "."),
        pathOf("a", "b"),
        (from, to) => relative(from, to) === (posix.relative(from, to) || "."),
      ),
      { seed: 19 },
    ));
});

describe("the models among the files", () => {
  const model = "hierarchy: h.yaml\nscenarios: s.csv\n";

  it.each([
    ["are not its other documents", { "m.yaml": model, "h.yaml": "hierarchy:\n- {id: G}", "s.csv": "" }, ["m.yaml"]],
    ["may be JSON", { "m.json": '{"hierarchy":[],"scenarios":"s.csv"}', "s.csv": "" }, ["m.json"]],
    ["may be UTF-16", { "m.yaml": Buffer.from(`\ufeff${model}`, "utf16le"), "s.csv": "" }, ["m.yaml"]],
    ["are not the schema or a result", { "model.schema.json": model, "out/result.json": model, "s.csv": "" }, []],
    ["are any document that comes alone", { "m.yaml": "hierachy: oops" }, ["m.yaml"]],
  ])("%s", async (_, texts, models) => expect(await modelsAmong(given(texts))).toEqual(models));

  it("of one name do not share what the browser keeps", async () => {
    const keyOf = async (text) => (await openedAs(given({ "model.yaml": text }), "model.yaml")).key;
    expect(await keyOf(model)).toBe(await keyOf(model));
    expect(await keyOf(model)).not.toBe(await keyOf(`${model}name: Other`));
  });
});

describe("a file that the model names, but that came without its folder", () => {
  it.each([
    ["is found by its name", ["q4.csv"], ["../data/Q4.csv"], { "../data/Q4.csv": "q4.csv" }],
    ["cannot stand for two", ["q4.csv"], ["life/q4.csv", "motor/q4.csv"], {}],
    ["cannot stand for another while it is read itself", ["q4.csv"], ["q4.csv", "old/q4.csv"], {}],
    ["is not guessed among two", ["q4.csv", "copy 2/q4.csv"], ["data/q4.csv"], {}],
    ["is not taken from another folder", ["q3/nav.csv"], ["q4/nav.csv"], {}],
  ])("%s", (_, files, asked, expected) => {
    const { standIns, missing } = standInsFor(named(...files), asked);
    expect(Object.fromEntries(standIns)).toEqual(expected);
    expect(missing).toEqual(asked.filter((path) => !files.includes(path) && !(path in expected)));
  });
});

it("files of one name are all kept, and Excel's lock files are not", () =>
  expect([...chosenFiles(["a.csv", "~$a.xlsx", "a.csv"].map((name) => new File(["x"], name))).keys()]).toEqual([
    "a.csv",
    "copy 2/a.csv",
  ]));

it.each([
  ["takes the place of the one of its name", ["q4/US.csv"], ["q4/US.csv"], /place of q4.US.csv/],
  ["is not guessed among two", ["q3/us.csv", "q4/us.csv"], [], /not added/],
  ["is said to be unused until it is named", ["q4/Life.csv"], ["us.csv"], /only the files that it names/],
])("a loose file that is added %s", (_, atHand, paths, note) => {
  const { files, notes } = placed(named(...atHand), named("us.csv"));
  expect([[...files.keys()], notes]).toEqual([paths, [expect.stringMatching(note)]]);
});
