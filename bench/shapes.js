// Other shapes of input, each against the plain tree for the same number of node values.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { convert } from "../dist/index.js";
import { fixed, groupcap, race } from "./measure.js";
import { leafColumns, treeModel, writeArrow } from "./workload.js";

function chain(levels) {
  const hierarchy = Array.from({ length: levels }, (_, i) => ({
    id: `L${i}`,
    parent: i > 0 ? `L${i - 1}` : undefined,
    nav: 100,
  }));
  return { hierarchy, rules: { defaults: { profitShare: 0.7, lossShare: 0.9, maxTransfer: 260 } } };
}

/** Every leaf passes up 1 in all but its own tail, so most scenarios tie at every inner node. */
function tied({ hierarchy }, floor) {
  return {
    hierarchy,
    rules: {
      nodes: Object.fromEntries(
        hierarchy.filter(({ nav }) => nav).map(({ id }) => [id, { maxTransfer: 1, maxSupport: floor }]),
      ),
    },
  };
}

function international(plain) {
  const hierarchy = plain.hierarchy.map((node, i) =>
    node.parent === "Group" ? { ...node, currency: i % 2 ? "USD" : "GBP" } : node,
  );
  const kinds = [
    { type: "quotaShare", share: 0.3 },
    { type: "stopLoss", attachment: 20, limit: 50 },
    { type: "guarantee", trigger: 30 },
  ];
  const instruments = Array.from({ length: 12 }, (_, i) => ({
    ...kinds[i % 3],
    from: `L${i % 2}`,
    to: `L${10 + 15 * i}`,
  }));
  return {
    ...plain,
    hierarchy,
    currency: "EUR",
    fx: { USD: { base: 1, column: "rate" }, GBP: { base: 1.2 } },
    instruments,
  };
}

export default async function bench(folder, { scenarios = 1_000_000 }) {
  const at = (name) => join(folder, name);
  const plain = treeModel(200);
  const columns = leafColumns(scenarios, 200);
  writeArrow(at("plain.arrow"), { ...columns, rate: columns.L0.map((x) => Math.exp((x - 100) / 400)) });
  writeArrow(at("sorted.arrow"), leafColumns(scenarios, 200, { sorted: true }));
  writeArrow(at("wide.arrow"), leafColumns(scenarios / 10, 5000));
  await convert(at("plain.arrow"), at("plain.parquet"));
  const shapes = [
    ["plain tree", plain, "plain.arrow"],
    ["5,000 leaves, a tenth of the scenarios", treeModel(5000), "wide.arrow"],
    ["a chain 200 deep", chain(200), "plain.arrow"],
    ["sorted rows", plain, "sorted.arrow"],
    ["most scenarios tied", tied(plain, "none"), "plain.arrow"],
    ["the whole tail tied", tied(plain, 0), "plain.arrow"],
    ["every scenario tied", { ...plain, rules: { defaults: { maxTransfer: 0, maxSupport: 0 } } }, "plain.arrow"],
    ["TVaR", { ...plain, measure: "tvar" }, "plain.arrow"],
    ["2 currencies, 12 instruments", international(plain), "plain.arrow"],
    ["Parquet", plain, "plain.parquet"],
  ];
  let unit;
  for (const [name, model, file] of shapes) {
    writeFileSync(at("model.json"), JSON.stringify({ ...model, scenarios: file }));
    const [{ seconds, megabytes, stdout }] = race([groupcap("run", at("model.json"), "--format", "json")], 3);
    const result = JSON.parse(stdout);
    const each = seconds / result.scenarios / result.nodes.length;
    unit ??= each;
    console.log(
      `${name.padEnd(40)} ${fixed(seconds)} s, ${fixed(each / unit)} times the plain tree's time a value, ${fixed(megabytes, 0)} MB`,
    );
  }
}
