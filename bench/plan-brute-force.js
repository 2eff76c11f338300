// The best plan for a group of plan-groups.js by trying moves on a grid. It uses the definitions alone, and none of src/.
import betainc from "@stdlib/math-base-special-betainc";

const GRID = { 2: 41, 3: 15 };
/** The best points of the grid, around each of which ever finer grids are laid. */
const REFINED = 6;
const REFINEMENTS = 22;
const ROUNDING = 1e-7;

function rankWeights({ confidence, measure }, { method, scenarios }) {
  const count = scenarios.usd.length;
  const rank = Math.round(count * (1 - confidence));
  const beta = (i) => betainc(i / count, (1 - confidence) * (count + 1), confidence * (count + 1));
  return Array.from({ length: count }, (_, i) => {
    if (measure === "tvar") return i < rank ? 1 / rank : 0;
    return method === "quantile" ? Number(i === rank - 1) : beta(i + 1) - beta(i);
  });
}

function tnavOf({ retain, profitShare, maxTransfer, lossShare, maxSupport }, nav) {
  if (nav < 0) return Math.max(lossShare * nav, -maxSupport);
  return Math.min(profitShare * Math.max(nav - retain, 0), maxTransfer);
}

function nodesOf({ hierarchy, rules, plan }, { scenarios }) {
  const ones = [1, ...scenarios.usd.map(() => 1)];
  const nodes = hierarchy.map(({ id, parent, nav, ownership, currency }) => ({
    id,
    nav,
    ownership,
    parent: hierarchy.findIndex((node) => node.id === parent),
    // The base case comes first.
    values: Float64Array.from([nav, ...(scenarios[id] ?? scenarios.usd.map(() => nav))]),
    rates: Float64Array.from(currency === "USD" ? [0.8, ...scenarios.usd] : ones),
    cost: plan.links.find(({ from }) => from === id)?.cost ?? 0,
    target: plan.targets[id],
    rule: {
      ...{ retain: 0, profitShare: 1, maxTransfer: Infinity, lossShare: 1, maxSupport: Infinity },
      ...{ taxRate: 0, maxTaxRelief: Infinity, fullDeficit: false },
      ...rules.nodes[id],
    },
  }));
  return nodes;
}

/**
 * Judges plans for a group. A plan is the net move up from each node in the model's currency, which is an injection if
 * negative, and the capital that enters the root.
 */
export function judgeOf(model, options) {
  const nodes = nodesOf(model, options);
  const weights = rankWeights(model, options);
  const navs = nodes.map(({ values }) => values.slice());
  const addedBy = (ups, outside) => {
    const added = nodes.map((_, i) => (i === 0 ? outside : -ups[i]));
    for (const [i, { parent, ownership, cost }] of nodes.entries())
      if (i > 0) added[parent] += ups[i] * (ups[i] > 0 ? ownership * (1 - cost) : 1);
    return added;
  };
  const guarantee = ({ from, to, trigger, limit }) => {
    const [f, t] = [from, to].map((id) => nodes.findIndex((node) => node.id === id));
    for (let s = 0; s < navs[t].length; s++) {
      const rate = nodes[t].rates[s] / nodes[f].rates[s];
      const paid = Math.min(Math.max(trigger - navs[t][s], 0), limit, Math.max(navs[f][s] / rate, 0));
      navs[t][s] += paid;
      navs[f][s] -= paid * rate;
    }
  };
  const passUp = (i, paid) => {
    const { rule, parent, ownership, rates } = nodes[i];
    const moved = { ...rule, maxTransfer: rule.maxTransfer - paid };
    moved.retain += paid * (1 / rule.profitShare - 1);
    const [own, base] = [navs[i], navs[i][0]];
    for (let s = 0; s < own.length; s++) {
      own[s] += Math.min(rule.taxRate * (base - own[s]), rule.maxTaxRelief);
      const tnav = tnavOf(moved, own[s]);
      navs[parent][s] += ((tnav < 0 && rule.fullDeficit ? 1 : ownership) * tnav * rates[s]) / nodes[parent].rates[s];
    }
  };
  const aggregate = (ups, added) => {
    for (const [i, { values, rates }] of nodes.entries())
      for (let s = 0; s < values.length; s++) navs[i][s] = values[s] + added[i] / rates[0];
    for (const terms of model.instruments) guarantee(terms);
    for (let i = nodes.length - 1; i > 0; i--) passUp(i, Math.max(ups[i], 0) / nodes[i].rates[0]);
  };
  const positionOf = (i) => {
    const sorted = navs[i].slice(1).sort();
    let scr = navs[i][0];
    for (let k = 0; k < sorted.length; k++) scr -= weights[k] * sorted[k];
    return { nav: navs[i][0], scr };
  };
  const none = nodes.map(() => 0);
  aggregate(none, none);
  const before = nodes.map((_, i) => positionOf(i));
  const payable = nodes.map(({ rule, rates }, i) => rates[0] * Math.max(tnavOf(rule, before[i].nav), 0));
  const floor = Math.min(before[0].nav / before[0].scr, 1);
  const rootRatio = Math.max(nodes[0].target ?? 0, before[0].scr > 0 ? floor : 1);
  /** What the root lacks, and the most by which anything else fails. */
  const judge = (ups, outside) => {
    const added = addedBy(ups, outside);
    aggregate(ups, added);
    const root = positionOf(0);
    let fails = root.nav - before[0].nav - outside;
    for (let i = 1; i < nodes.length; i++) {
      const { nav, rates, rule, target } = nodes[i];
      fails = Math.max(fails, -added[i] - rates[0] * nav, ups[i] - payable[i]);
      if (ups[i] > 0) fails = Math.max(fails, ups[i] - rates[0] * tnavOf(rule, navs[i][0] + ups[i] / rates[0]));
      if (target) fails = Math.max(fails, target * positionOf(i).scr - navs[i][0]);
    }
    return { lacks: Math.max(rootRatio * root.scr - root.nav, -added[0] - nodes[0].nav), fails };
  };
  const size = nodes.reduce((sum, { nav, rates }) => sum + rates[0] * nav, 0);
  return { judge, payable, size, ids: nodes.map(({ id }) => id) };
}

/** The least capital to put into the root, which is negative for a dividend, and how far such moves are from a plan. */
function scoreOf({ judge }, { plan, instruments }, ups) {
  const limited = (outside) => (plan.objective === "raise" ? Math.max(outside, 0) : Math.min(outside, 0));
  const first = judge(ups, 0);
  let outside = limited(first.lacks);
  if (!instruments.some(({ from }) => from === "G"))
    return { ups, outside, miss: Math.max(first.fails, first.lacks - outside, 0) };
  // What a guarantor holds changes the others' SCRs, so amounts beyond its own need are tried too.
  const tried = [0, 0.25, 0.5, 0.75, 1].map((share) => {
    outside = limited(first.lacks + share * instruments[0].limit);
    const { lacks, fails } = judge(ups, outside);
    return { ups, outside, miss: Math.max(fails, lacks, 0) };
  });
  return tried.sort(byMerit)[0];
}

function byMerit(a, b) {
  return a.miss > ROUNDING || b.miss > ROUNDING ? a.miss - b.miss : a.outside - b.outside;
}

function gridOver(axes) {
  return axes.reduce((points, axis) => points.flatMap((point) => axis.map((value) => [...point, value])), [[0]]);
}

/** The least of raise − dividend among the plans tried; Infinity if none meets the targets. */
export function bruteForce(model, options) {
  const group = judgeOf(model, options);
  const tops = group.payable.slice(1);
  const steps = GRID[tops.length];
  const spacings = tops.map((top) => (top + 0.6 * group.size) / (steps - 1));
  const scored = (axes) => gridOver(axes).map((ups) => scoreOf(group, model, ups));
  const coarse = scored(tops.map((top, k) => [0, ...Array.from({ length: steps }, (_, i) => top - i * spacings[k])]));
  const refined = coarse
    .sort(byMerit)
    .slice(0, REFINED)
    .map((start) => {
      let best = start;
      for (let round = 0; round < REFINEMENTS; round++) {
        const axes = spacings.map((spacing, k) =>
          [0, -1, -0.4, 0.4, 1].map((step) => Math.min(best.ups[k + 1] + step * spacing * 0.7 ** round, tops[k])),
        );
        [best] = scored(axes).sort(byMerit);
      }
      return best;
    });
  const [{ miss, outside }] = refined.sort(byMerit);
  return miss > ROUNDING ? Infinity : outside;
}

/** By how much a result of `plan` breaks a target, the group's floor or a rule on moves, by the definitions. */
export function faultIn(model, options, { moves, raise, dividend }) {
  const { judge, ids } = judgeOf(model, options);
  const ups = ids.map(() => 0);
  for (const { kind, from, to, amount, declared, currency } of moves) {
    const rate = currency === "USD" ? 0.8 : 1;
    if (kind === "dividend") ups[ids.indexOf(from)] = rate * declared;
    else ups[ids.indexOf(to)] = -rate * amount;
  }
  const { lacks, fails } = judge(ups, raise - dividend);
  return Math.max(lacks, fails, 0);
}
