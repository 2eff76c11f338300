// The reference is each variant in a pass of its own, which has nothing to share.
import fc from "fast-check";
import { beforeAll, expect, it } from "vitest";
import { withStudy } from "../src/api/load.js";
import { shareCommonNodes } from "../src/engine/common-nodes.js";
import { compile } from "../src/engine/compile.js";
import type { Study } from "../src/engine/study.js";
import { scanVariants } from "../src/engine/variants.js";
import { soloOf } from "../src/entities/solo.js";
import { InputFiles } from "../src/io/input-files.js";
import { NODE_HOST } from "../src/node/host.js";
import { withScratch } from "../src/numerics/scratch.js";
import { applyChanges } from "../src/scenarios/apply-changes.js";
import { stressed } from "../src/scenarios/stress.js";

const NORMAL = { distribution: "normal", mean: 0, sd: 1 };
const MODEL = {
  currency: "EUR",
  confidence: 0.9,
  hierarchy: [
    { id: "Group", nav: 10, riskFree: true },
    ...["A", "B", "C"].map((id) => ({ id, parent: "Group" })),
    { id: "A1", parent: "A" },
    { id: "A2", parent: "A", currency: "USD" },
    { id: "B1", parent: "B" },
    { id: "C1", parent: "C" },
    { id: "C2", parent: "C" },
    { id: "Joint", owners: { A: 0.3, C: 0.6 } },
  ],
  rules: { defaults: { profitShare: 0.7, lossShare: 0.9 }, nodes: { A: { taxRate: 0.2 }, C1: { maxTransfer: 45 } } },
  fx: { USD: { base: 0.9, column: "usd" } },
  instruments: [{ id: "Cover", type: "stopLoss", from: "B1", to: "C2", attachment: 2, limit: 9 }],
  solvency: { entities: { A: {}, B: {}, C: {} } },
  scenarios: {
    simulate: { count: 4200, seed: 1 },
    factors: { x: NORMAL, y: NORMAL, usd: { distribution: "lognormal", meanlog: -0.10536, sdlog: 0.1 } },
    valuations: { A1: "50 + 9*x", A2: "40 + 7*y", B1: "30 + 4*x*y", C1: "45 - 5*y", C2: "20 + 8*x", Joint: "25 + 6*y" },
  },
  stresses: { Fall: { shift: { x: -1 } }, Fine: { nav: { A1: -9, B1: -3, C1: -4 } }, Dollar: { scale: { USD: 0.8 } } },
};
const CHANGES = [
  { "A1.nav": 44 },
  { "A2.exposure": 1.5 },
  { "B1.exposure": 2 },
  { "C2.nav": 14 },
  { "C1.maxTransfer": 40 },
  { "Joint.lossShare": 1, "Joint.profitShare": 0.5 },
  { "A.taxRate": 0.3 },
  { "Cover.attachment": 5 },
  { "USD.base": 1 },
];

let study: Study;
beforeAll(async () => {
  study = await withStudy(MODEL, {}, new InputFiles(NODE_HOST), (loaded) => loaded.study);
});

it("variants that share a pass have the tails that each has alone, to the last bit", () => {
  const { model } = study.group;
  const stressedModels = [model, ...model.stresses.map((stress) => stressed(model, stress))];
  const choice = fc.record({
    stress: fc.nat(3),
    changes: fc.subarray(CHANGES, { maxLength: 2 }),
    isApart: fc.boolean(),
    wanted: fc.uniqueArray(fc.nat(9), { maxLength: 2 }),
  });
  fc.assert(
    fc.property(fc.array(choice, { minLength: 6, maxLength: 10 }), (choices) => {
      const variants = choices.map(({ stress, changes, isApart, wanted }) => {
        const group = compile(applyChanges(stressedModels[stress], Object.assign({}, ...changes)), study.group);
        return isApart ? soloOf(group).variant : { group, nodes: [...new Set([group.root, ...wanted])] };
      });
      const bits = (tails) => tails.map((sorted) => Buffer.from(sorted.buffer).toString("base64"));
      expect(scanVariants(study, variants).sorted.map(bits)).toEqual(
        variants.map((variant) => bits(scanVariants(study, [variant]).sorted[0])),
      );
    }),
    { numRuns: 40 },
  );
});

it("a stressed group's members side by side take the NAVs of its entities", () => {
  const group = compile(stressed(study.group.model, study.group.model.stresses[0]));
  const { variant } = soloOf(group);
  const known = withScratch(() => shareCommonNodes([{ group, nodes: [group.root] }, variant], 64, 4200)[1].known());
  expect(group.nodes.flatMap(({ id }, node) => (known.has(node) ? id : []))).toEqual(["A", "B", "C"]);
});
