import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { run } from "../src/index.js";
import { InputFiles } from "../src/io/input-files.js";
import { wholeText } from "../src/io/model/whole-text.js";
import { NODE_HOST } from "../src/node/host.js";
import { watchedModel } from "../src/server/watched-model.js";
import { adoptChanges, modelFile } from "../src/web/editor/model-file.js";
import {
  addNode,
  edited,
  groupNodes,
  moveNodes,
  removeNode,
  renameNode,
  setNav,
  setValue,
} from "../src/web/editor/node-edits.js";
import { outlineOf } from "../src/web/editor/outline.js";
import { placedFaults } from "../src/web/editor/placed-faults.js";
import { answerOrder } from "../src/workbench/orders.js";
import { folderWith } from "./support/harness.js";

/** `editOf` is given a way to find a node by its id. */
function after(text, editOf) {
  const outline = outlineOf(text);
  const outcome = edited(
    text,
    outline,
    editOf((id) => outline.byId.get(id)),
  );
  return { ...outcome, written: outlineOf(outcome.text).written };
}

async function textOf(path) {
  const inputFiles = new InputFiles(NODE_HOST);
  return wholeText(path, inputFiles).finally(() => inputFiles.close());
}

async function askDraft(path, draft, route, more) {
  const model = watchedModel(path, {}, "heavy");
  return answerOrder(model, { route, draft, asked: { set: {}, method: "smoothed", ...more } }).finally(() =>
    model.close(),
  );
}

const STARTER = `# yaml-language-server: $schema=model.schema.json
name: My group
measure: var # or tvar

hierarchy:
  - {id: Group}
  # The base row gives these.
  - {id: 007, parent: Group, nav: 1.10e3}
  # About both that follow.
  - {id: 1.10, parent: Group, nav: 5}
  - {id: "true", parent: Group, nav: 6} # at the end

rules:
  # defaults: {profitShare: 100%}
  nodes:
    # 007: {retain: 20}

scenarios: s.csv
`;

it("an edit changes its own line, and no id, number or comment elsewhere", () => {
  const { text } = after(STARTER, () => setValue(["hierarchy", 2, "nav"], -7.5));
  expect(text).toBe(STARTER.replace("nav: 5", "nav: -7.5"));
});

it("comments outlast the entry or the empty heading that they stood by", () => {
  const ruled = after(STARTER, () => setValue(["rules", "nodes", "007", "retain"], 3));
  const { text, written } = after(ruled.text, (node) => removeNode(node("1.10")));
  expect(text.match(/#.*/g)).toEqual(STARTER.match(/#.*/g));
  expect(written.rules).toEqual({ nodes: { "007": { retain: 3 } } });
});

it("any id comes back as it was typed, and the node keeps its column", () => {
  const odd = fc.constantFrom(
    "08",
    "1e3",
    "null",
    "~",
    "a: b",
    "a, b",
    "x #y",
    "*a",
    "-",
    "constructor",
    "5%",
    "{",
    "No",
  );
  const ids = fc.oneof(odd, fc.string({ unit: "grapheme", minLength: 1 })).map((id) => id.trim().normalize());
  const ruled = after(STARTER, () => setValue(["rules", "nodes", "007", "retain"], 3)).text;
  fc.assert(
    fc.property(ids, (id) => {
      fc.pre(!["", "Group", "007", "1.10", "true", "__proto__"].includes(id));
      const { written } = after(ruled, (node) => renameNode(node("007"), id));
      expect(written.hierarchy[1]).toEqual({ id, parent: "Group", nav: 1100, column: "007" });
      expect(Object.keys(written.rules.nodes)).toEqual([id]);
    }),
    { numRuns: 40 },
  );
  for (const id of ["Group", " ", "__proto__", "<<"])
    expect(() => after(STARTER, (node) => renameNode(node("007"), id))).toThrow(/id/);
});

it("an edit to what an alias refers to leaves its other uses alone", () => {
  const text =
    "rules:\n  nodes:\n    A: &usual {retain: 1, taxRate: 2%}\n    B: *usual\n    C: {<<: *usual, retain: 5}\n";
  const first = after(text, () => setValue(["rules", "nodes", "A", "retain"], 9));
  expect(after(first.text, () => setValue(["rules", "nodes", "C", "taxRate"], undefined)).written.rules.nodes).toEqual({
    A: { retain: 9, taxRate: "2%" },
    B: { retain: 1, taxRate: "2%" },
    C: { retain: 5 },
  });
});

// The reference is the run of the example's own files. Between them they have every section that names a node.
it.each(["international", "factors"])("%s has the same figures as one text, with every node renamed", async (name) => {
  const path = `examples/${name}.yaml`;
  let text = await textOf(path);
  expect(outlineOf(text).elsewhere).toEqual([]);
  for (const { id } of outlineOf(text).nodes) text = after(text, (node) => renameNode(node(id), `${id}.2`)).text;
  const [expected, found] = [await run(path), await askDraft(path, text, "run")];
  expect(found.group).toEqual({ ...expected.group, id: `${expected.group.id}.2` });
});

it("the text keeps the comments of a file of rules, and is left alone while a table has faults", async () => {
  expect(await textOf("examples/international.yaml")).toContain("# Dividends need approval");
  const model = "hierarchy: h.csv\nrules: r.csv\nscenarios: s.csv\n";
  const at = folderWith({ "m.yaml": model, "h.csv": "id,parent,nav\nG,,\nA,G,1\n", "r.csv": "id,retain\nA,1\nA,2\n" });
  expect(await textOf(at("m.yaml"))).toBe(model);
  expect(await textOf(at("none.yaml"))).toBeNull();
});

const GROUP = `currency: EUR
hierarchy:
  - { id: G }
  - { id: US, parent: G, ownership: 80%, currency: USD }
  - { id: A, parent: US, nav: 1, ownership: 50% }
  - { id: J, owners: { US: 25%, G: 10% }, nav: 2, currency: EUR }
  - { id: B, parent: G, nav: 3 }
instruments:
  - { type: guarantee, from: US, to: A }
  - { type: guarantee, from: G, to: B }
plan: { targets: { US: 150% } }
set: { guarantee1.limit: 1, guarantee2.limit: 2, US.retain: 3, J.owners.US: 20%, USD.base: 2 }
`;

it("a removed node leaves its holdings to its owner at the product of the shares, and nothing names it", () => {
  const { written, notes } = after(GROUP, (node) => removeNode(node("US")));
  // By hand: 80% of 50%, and 10% plus 80% of 25%.
  expect(written.hierarchy.slice(1, 3)).toEqual([
    { id: "A", parent: "G", nav: 1, ownership: "40%", currency: "USD" },
    { id: "J", parent: "G", nav: 2, ownership: "30%", currency: "EUR" },
  ]);
  expect(written.instruments).toEqual([{ type: "guarantee", from: "G", to: "B", id: "guarantee2" }]);
  expect(written.set).toEqual({ "guarantee2.limit": 2, "USD.base": 2 });
  expect(written.plan).toBeUndefined();
  expect(notes.join(" ")).toMatch(/its target, the instrument guarantee1.*A stays in USD/);
  expect(() => after(GROUP, (node) => removeNode(node("G")))).toThrow("one root");
});

it("a rename follows into changes, and a move or a new parent changes no node's currency or share", () => {
  expect(Object.keys(after(GROUP, (node) => renameNode(node("US"), "X")).written.set).slice(2)).toEqual([
    "X.retain",
    "J.owners.X",
    "USD.base",
  ]);
  expect(after(GROUP, (node) => moveNodes([node("B")], node("US"))).written.hierarchy[4].currency).toBe("EUR");
  expect(after(GROUP, (node) => groupNodes([node("A"), node("B")], "New")).written.hierarchy.slice(2, 4)).toEqual([
    { id: "New", parent: "G" },
    { id: "A", parent: "New", nav: 1, ownership: "50%", currency: "USD" },
  ]);
  expect(() => after(GROUP, (node) => moveNodes([node("US")], node("A")))).toThrow("under itself");
  expect(after("", () => addNode("G", undefined)).written).toEqual({ hierarchy: [{ id: "G" }] });
});

it("says when an edit gives a node a balance sheet of its own, or takes one away", () => {
  expect(after(GROUP, (node) => setNav(node("US"), 7)).notes.join()).toContain("consolidated total");
  const bare = after(GROUP, (node) => setNav(node("B"), undefined)).text;
  expect(after(bare, (node) => addNode("C", node("B"))).notes.join()).toContain("B now only adds up");
});

it("the page's changes are written last under set, or as rules, but never for a node that is gone", () => {
  const question = { set: { "US.retain": 4 }, method: "quantile" };
  const text = modelFile(GROUP, "m.yaml", question, { set: { "B.nav": 5 }, seed: 2 });
  expect(text).toMatch(/^# .*groupcap run m.yaml --seed 2 --method quantile\n/);
  expect(Object.entries(outlineOf(text).written.set).slice(-2)).toEqual([
    ["B.nav", 5],
    ["US.retain", 4],
  ]);
  const { written } = after(GROUP, () => adoptChanges(question.set));
  expect([written.rules.nodes.US.retain, written.set["US.retain"]]).toEqual([4, undefined]);
  expect(() => modelFile(GROUP, "m.yaml", { ...question, set: { "Sold.retain": 1 } }, {})).toThrow("Take it back");
});

it("faults on one line are told apart by node and field", async () => {
  const model = watchedModel(folderWith({ "s.csv": "A,B\n1,2\n3,x\n" })("m.yaml"), {});
  const text = `hierarchy: [{id: G}, {id: A, parent: G, nav: x}, {id: B, parent: G, nav: 1}]
rules: {nodes: {B: {retain: -1}}}
scenarios: s.csv`;
  model.setDraft(text);
  const faults = placedFaults(await model.state(), outlineOf(text));
  expect(faults.slice(0, 3)).toMatchObject([
    { node: 1, path: ["hierarchy", 1, "nav"], line: 1 },
    { node: 2, path: ["rules", "nodes", "B", "retain"], line: 2 },
    { isInText: false, place: expect.stringMatching(/s\.csv:3/) },
  ]);
});

it("a draft's downloads say that they are of a draft", async () => {
  const path = "examples/tutorial/model.yaml";
  const draft = readFileSync(path, "utf8").replace("250", "240");
  const report = await askDraft(path, draft, "download", { file: "report.html" });
  expect(report).toContain("<h1>Tutorial group (draft): capital report");
  expect(report.match(/.{17}examples\/tutorial\/model.yaml/g)).toEqual(Array(2).fill(`unsaved draft of ${path}`));
  const cases = [{ id: "a", set: {} }];
  expect(await askDraft(path, draft, "download", { file: "cases.yaml", cases })).toContain("model-draft.yaml");
  expect(await askDraft(path, undefined, "download", { file: "report.html" })).not.toContain("draft");
});
