// Small random groups with a plan. They are the same on every run.
import { createHash } from "node:crypto";

/** Draws from SHA-256 of the seed and a counter. */
function drawsFrom(seed) {
  let count = 0;
  const uniform = () => (createHash("sha256").update(`${seed} ${count++}`).digest().readUInt32LE() + 0.5) / 2 ** 32;
  return {
    chance: (probability) => uniform() < probability,
    between: (low, high) => low + (high - low) * uniform(),
    pick: (...choices) => choices[Math.floor(uniform() * choices.length)],
    normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()),
  };
}

const COUNT = 100;

function ruleOf({ chance, between, pick }, nav) {
  const whole = (low, high) => Math.round(between(low, high) * nav);
  return {
    ...(chance(0.35) && { retain: whole(0.1, 0.9) }),
    ...(chance(0.35) && { maxTransfer: whole(0.2, 1.1) }),
    ...(chance(0.35) && { profitShare: pick(0.5, 0.8) }),
    ...(chance(0.25) && { lossShare: pick(0, 0.5) }),
    ...(chance(0.25) && { maxSupport: whole(0, 0.3) }),
    ...(chance(0.3) && { taxRate: 0.25, maxTaxRelief: whole(0.02, 0.2) }),
    ...(chance(0.15) && { fullDeficit: true }),
  };
}

/**
 * A root and two or three companies, with minorities, rules, tax, a moving exchange rate, link costs and perhaps a
 * guarantee. Every amount is multiplied by `unit`.
 */
export function planGroup(seed, unit = 1) {
  const random = drawsFrom(seed);
  const { chance, between, pick, normal } = random;
  const common = Array.from({ length: COUNT }, normal);
  const scenarios = { usd: common.map((shock) => 0.8 * Math.exp(0.05 * shock + 0.08 * normal())) };
  const hierarchy = [{ id: "G", nav: unit * Math.round(between(0, 40)), riskFree: true }];
  const [rules, targets, links] = [{}, {}, []];
  for (let i = 0, size = pick(2, 3); i < size; i++) {
    const [id, nav] = [`N${i}`, Math.round(between(40, 180))];
    const parent = i > 0 && chance(0.4) ? `N${i - 1}` : "G";
    const ownership = pick(1, 1, 0.8, 0.6);
    hierarchy.push({ id, parent, nav: unit * nav, ownership, currency: chance(0.2) ? "USD" : "EUR" });
    const spread = between(0.15, 0.5) * nav;
    scenarios[id] = common.map((shock) => unit * (nav + spread * (0.6 * shock + 0.8 * normal())));
    rules[id] = ruleOf(random, nav);
    for (const field of ["retain", "maxTransfer", "maxSupport", "maxTaxRelief"])
      if (field in rules[id]) rules[id][field] *= unit;
    if (i === 0 || chance(0.7)) targets[id] = pick(1.2, 1.5, 1.8, 2.5);
    if (chance(0.3)) links.push({ from: id, to: parent, cost: pick(0.1, 0.3) });
  }
  if (chance(0.5)) targets.G = pick(1.2, 1.5, 2);
  const guarantee = {
    type: "guarantee",
    from: pick("G", "N1"),
    to: "N0",
    trigger: unit * Math.round(between(5, 30)),
    limit: unit * Math.round(between(15, 60)),
  };
  const model = {
    currency: "EUR",
    confidence: 0.9,
    measure: pick("var", "var", "tvar"),
    hierarchy,
    rules: { nodes: rules },
    fx: { USD: { base: 0.8, column: "usd" } },
    instruments: chance(0.3) ? [guarantee] : [],
    plan: { objective: pick("raise", "dividend"), targets, links },
  };
  return { model, options: { scenarios, method: pick("smoothed", "smoothed", "quantile") } };
}
