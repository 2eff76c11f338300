import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { check, run } from "../src/index.js";
import { byId, flat, folderWith, refusal } from "./support/harness.js";

const DATA = "Life,Motor\n1,2\n3,4\n";
const HEAD =
  "confidence: 50%\nscenarios: s.csv\nhierarchy:\n- {id: Group}\n- {id: Life, parent: Group, nav: 1}\n- {id: Motor, parent: Group, nav: 1}\n";
const faultsOf = (model, files = {}, options = {}) =>
  refusal(check(folderWith({ "m.yaml": model, "s.csv": DATA, ...files })("m.yaml"), options));

it("reports every fault at once, each with its file and line", async () => {
  const model =
    "hierarchy:\n- {id: Group}\n- {id: Life, parent: Gruop, nav: 1}\n- {id: Motor, parent: Group, nav: 1, ownrship: 50%}\n- {id: Motor, parent: Group}\n- {id: Fire, parent: Group, nav: 2}\nrules: r.yaml\nscenarios: s.csv\n";
  const lines = (
    await faultsOf(model, {
      "r.yaml": "nodes:\n  Life: {profitShare: 25}\n  Lief: {retain: 1}\n",
      "s.csv": "Life,Motor,Fires\n1,,3\n1,x,3\n",
    })
  ).split("\n");
  for (const expected of [
    /^m.yaml:3: the parent of Life is "Gruop".*Did you mean Group\?/,
    /^m.yaml:4: Motor has the unknown key "ownrship". Did you mean ownership\?/,
    /^m.yaml:5: the id "Motor" is used twice \(first at m.yaml:4\)/,
    /^r.yaml:2: Life.profitShare is 25; a share lies between 0 and 1. Did you mean 25%\?$/,
    /^r.yaml:3: .*"Lief".*Did you mean Life\?/,
    /^m.yaml:6: there is no column "Fire".*Did you mean Fires\?/,
    /^s.csv:2: Motor is empty/,
    /^s.csv:3: Motor is "x"/,
  ])
    expect(lines).toContainEqual(expect.stringMatching(expected));
  expect(lines).toHaveLength(8);
});

describe("a bad model", () => {
  it.each([
    ["- {id: Other}", /m.yaml:7: Group, Other have no parent/],
    ["- {id: X, parent: X, nav: 0, riskFree: true}", /m.yaml:7: .*cycle: X is owned by X/],
    ["- {parent: Group}", /m.yaml:7: id of entry 4 of hierarchy is missing/],
    ["- Fire", /m.yaml:7: entry 4 of hierarchy is "Fire"; it must be a map/],
    ["- {id: X, parent: Group, riskFree: true}", /m.yaml:7: X is a leaf without a nav/],
    ["- {id: X, parent: Group, nav: 1,5, riskFree: true}", /write numbers as 1234.5/],
    ["- {id: X, parent: Group, nav: .nan, riskFree: true}", /X.nav is NaN/],
    ["- {id: X, parent: Group, nav: 1, nav: 2, riskFree: true}", /m.yaml:7: the key "nav" appears twice/],
    ["- {id: __proto__, parent: Group}", /reserved/],
    ["rules: {nodes: {Group: {retain: 1}}}", /Group is the root/],
    ["rules: {defaults: {maxTransfer: -1}}", /maxTransfer is -1; a limit is an amount of 0 or more, or none/],
    ["rules: {nodes: {Life: {schedule: [[0, 5], [1, 4]]}}}", /TNAV must not fall/],
    ["rules: {nodes: {Life: {retain: 1, schedule: [[0, 0], [1, 1]]}}}", /replaces retain/],
    ["rules: missing.yaml", /m.yaml:7: missing.yaml does not exist/],
    ["measure: cvar", /must be one of var, tvar/],
    ["version: 2", /needs a newer groupcap/],
    ["instruments: [{type: quotashare}]", /Did you mean quotaShare\?/],
    ["name: [", /not valid YAML/],
  ])("%s", async (line, expected) => expect(await faultsOf(`${HEAD}${line}\n`)).toMatch(expected));

  it("in JSON has lines too, and no twin key passes", async () => {
    expect(await faultsOf('{\n"hierarchy": [{"id": "G", "nav": 1}],\n"measure": "x"}')).toMatch(
      /m.yaml:3: measure is "x"/,
    );
    expect(await faultsOf('{"measure": "var",\n"measure": "tvar"}')).toMatch(
      /m.yaml:2: the key "measure" appears twice/,
    );
  });

  it("beyond a limit is refused", async () => {
    const chain = (length) => ({
      hierarchy: Array.from({ length }, (_, i) => ({ id: `N${i}`, parent: i ? `N${i - 1}` : undefined })),
    });
    expect(await refusal(check(chain(203)))).toMatch(/N201 lies 201 levels below the root; the limit is 200/);
    expect(await refusal(check(chain(20_001)))).toMatch(/the limit is 20,000 nodes/);
    const bomb = Array.from({ length: 9 }, (_, i) => `a${i + 1}: &a${i + 1} [${Array(9).fill(`*a${i}`)}]`).join("\n");
    expect(await faultsOf(`a0: &a0 x\n${bomb}`)).toMatch(/Use fewer aliases/);
    expect(await faultsOf("#".repeat(17 * 2 ** 20))).toMatch(/limit of 16 MiB/);
  });
});

it.each([
  [{ set: { "Lief.retain": 1 } }, /Did you mean Life\?/],
  [{ set: { "Life.maxTranfer": 1 } }, /Did you mean maxTransfer\?/],
  [{ set: { "Life.ownership": 80 } }, /Did you mean 80%\?/],
  [{ set: { "Group.retain": 1 } }, /Group is the root/],
  [{ confidence: 99.5 }, /Did you mean 99.5%\?/],
  [{ confidense: 0.9 }, /Did you mean confidence\?/],
  [{ confidence: 0.995 }, /needs at least 200/],
])("refuses the options %j", async (options, expected) => expect(await faultsOf(HEAD, {}, options)).toMatch(expected));

it("refuses columns of different lengths", async () => {
  expect(await refusal(run(flat({ A: 1, B: 1 }), { scenarios: { A: [1, 2], B: [1] } }))).toMatch(
    /B has 1 value, but A has 2/,
  );
});

it("keeps the text of ids that look like numbers, and follows anchors", async () => {
  const model =
    "confidence: 0.5\nscenarios: s.csv\nhierarchy:\n- {id: 007}\n- {id: 1.10, parent: 007, nav: 8}\n- {id: 12E3, parent: 007, nav: 8}\nrules:\n  nodes:\n    1.10: &half {profitShare: 50%}\n    12E3: {<<: *half, retain: 2}\n";
  const { nodes } = await run(folderWith({ "m.yaml": model, "s.csv": "1.10,12E3\n1,2\n3,4\n" })("m.yaml"));
  expect(nodes.map(({ id, tnav }) => [id, tnav])).toEqual([
    ["007", 7],
    ["1.10", 4],
    ["12E3", 3],
  ]);
});

it.each([
  ["utf-8", true],
  ["utf-16le", true],
  ["utf-16be", true],
  ["utf-16le", false],
  ["windows-1252", false],
])("reads a model in %s (mark: %s)", async (encoding, addBOM) => {
  const text = HEAD.replaceAll("Life", "Vie-épargne€").replaceAll("\n", "\r\n");
  const at = folderWith({
    "m.yaml": iconv.encode(text, encoding, { addBOM }),
    "s.csv": DATA.replace("Life", "Vie-épargne€"),
  });
  expect(byId((await run(at("m.yaml"))).nodes)["Vie-épargne€"].standalone.nav).toBe(1);
});
