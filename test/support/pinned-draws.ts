import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { checkModel } from "../../src/model/check-model.js";
import { Diagnostics } from "../../src/model/faults.js";
import { newVector, withScratch } from "../../src/numerics/scratch.js";
import { InputBlock } from "../../src/scenarios/block.js";
import { InputReader } from "../../src/scenarios/input-reader.js";
import { simulatedScenarios } from "../../src/scenarios/simulation/prepare.js";

const COUNT = 2048;
const factors = {
  normal: { distribution: "normal", mean: 1, sd: 2 },
  lognormal: { distribution: "lognormal", meanlog: 0, sdlog: 0.3 },
  t: { distribution: "t", df: 4.5 },
  gamma: { distribution: "gamma", shape: 2, scale: 1 },
  smallGamma: { distribution: "gamma", shape: 0.005, scale: 1 },
  largeGamma: { distribution: "gamma", shape: 1100, scale: 1 },
  uniform: { distribution: "uniform", min: 0, max: 3 },
  pareto: { distribution: "pareto", shape: 2.5, scale: 1 },
  empirical: { distribution: "empirical", percentiles: [0, 0.9, 1].map((p, i) => [p, i]) },
};
const names = Object.keys(factors);
const valuations = {
  ...Object.fromEntries(names.map((name) => [name, name])),
  power: "lognormal^normal + uniform^1.7 + t^5",
  functions: "exp(normal) + log(gamma) + normpdf(t) + normcdf(t) + bsPut(lognormal, 1, 0.02, 0.2, uniform)",
};
const correlation = names.map((_, i) => names.map((_, j) => (i === j ? 1 : (i + j) / 50)));
const COPULAS = { gaussian: { correlation }, t: { type: "t", df: 5, rank: "kendall", correlation } };

function hashesUnder(copula) {
  const ids = Object.keys(valuations);
  const written = {
    hierarchy: [{ id: "Group" }, ...ids.map((id) => ({ id, parent: "Group", nav: 0 }))],
    scenarios: { simulate: { count: COUNT, seed: 7, copula }, factors, valuations },
  };
  const { model, checker } = checkModel(written, String, new Diagnostics());
  const scenarios = simulatedScenarios(model, model.simulate, undefined, checker);
  return withScratch(() => {
    const reader = new InputReader(model, scenarios, COUNT);
    reader.seek(0, COUNT);
    const block = new InputBlock(model, reader);
    const bytesOf = (node) => new Uint8Array(block.values(node, newVector(COUNT)).slice(0, COUNT).buffer);
    return ids.map((id, i) => `${id} ${bytesToHex(sha256(bytesOf(i + 1))).slice(0, 16)}`);
  });
}

/** A line for each copula, distribution and kind of formula, with a hash of all bits of its draws. It runs in a page too. */
export function pinnedDraws() {
  return Object.entries(COPULAS)
    .flatMap(([name, copula]) => hashesUnder(copula).map((line) => `${name} ${line}\n`))
    .join("");
}
