// The definitions of docs/methods.md, one scenario at a time and with no code from src/.

const total = (values) => values.reduce((a, b) => a + b, 0);
const ownersOf = (node) => node.owners ?? (node.parent ? { [node.parent]: node.ownership ?? 1 } : {});

export function transfer(rule, base, nav) {
  const {
    profitShare = 1,
    lossShare = 1,
    maxTransfer = Infinity,
    maxSupport = Infinity,
    retain = 0,
    taxRate = 0,
    maxTaxRelief = Infinity,
    schedule,
  } = rule;
  const x = nav + Math.min(taxRate * (base - nav), maxTaxRelief);
  if (!schedule)
    return x >= 0 ? Math.min(profitShare * Math.max(x - retain, 0), maxTransfer) : Math.max(lossShare * x, -maxSupport);
  const i = Math.min(
    Math.max(
      schedule.findLastIndex(([knot]) => knot <= x),
      0,
    ),
    schedule.length - 2,
  );
  const [[x0, y0], [x1, y1]] = schedule.slice(i);
  return y0 + ((x - x0) * (y1 - y0)) / (x1 - x0);
}

/** One scenario up the hierarchy, which lists owners before what they own. `row` is undefined for the base case. */
export function aggregate(model, row, base) {
  const rate = ({ currency }) =>
    model.fx?.[currency] ? (row?.[model.fx[currency].column] ?? model.fx[currency].base) : 1;
  const nodes = Object.fromEntries(
    model.hierarchy.map((node) => [
      node.id,
      { own: row?.[node.id] ?? node.nav ?? 0, nav: 0, rate: rate(node), up: {} },
    ]),
  );
  const covered = (model.instruments ?? []).map(
    ({ type, share, attachment, trigger = 0, limit = Infinity, ...parties }, k) => {
      const from = nodes[parties.from];
      const to = nodes[parties.to];
      const before = to.own;
      const loss = base ? base.covered[k] - before : 0;
      const paid = {
        quotaShare: share * loss,
        stopLoss: Math.min(Math.max(loss - attachment, 0), limit),
        guarantee: Math.min(Math.max(trigger - before, 0), limit, Math.max((from.own * from.rate) / to.rate, 0)),
      }[type];
      to.own += paid;
      from.own -= (paid * to.rate) / from.rate;
      return before;
    },
  );
  for (const written of model.hierarchy.toReversed()) {
    const node = nodes[written.id];
    const rule = model.rules?.nodes?.[written.id] ?? {};
    node.nav += node.own;
    node.tnav = transfer(rule, base?.nodes[written.id].nav ?? node.nav, node.nav);
    const owners = ownersOf(written);
    for (const [owner, share] of Object.entries(owners)) {
      const amount = node.tnav * (rule.fullDeficit && node.tnav < 0 ? share / total(Object.values(owners)) : share);
      node.up[owner] = { amount, rate: node.rate / nodes[owner].rate };
      nodes[owner].nav += amount * node.up[owner].rate;
    }
  }
  return { nodes, covered };
}

/** Row weights from a weight for each rank, shared among ties. */
export function rowWeights(values, weightOfRank) {
  const order = values.map((_, row) => row).sort((a, b) => values[a] - values[b]);
  const raw = order.map((_, i) => weightOfRank(i + 1));
  return values.map((value) => {
    const tied = raw.filter((_, i) => Math.abs(values[order[i]] - value) < 1e-9);
    return total(tied) / tied.length / total(raw);
  });
}

/** Attribution by the ratios of weighted averages. With one scenario, that is the pathwise one. Null if a ratio is 0/0. */
function attribute(model, base, scenarios, weights) {
  const mean = (value) => total(scenarios.map((scenario, row) => weights[row] * value(scenario.nodes)));
  const factor = {};
  const attributed = {};
  for (const { id } of model.hierarchy) {
    const start = base.nodes[id];
    const loss = start.nav - mean((nodes) => nodes[id].nav);
    const owners = Object.keys(start.up);
    if (owners.length > 0 && Math.abs(loss) < 1e-6 && model.hierarchy.some((node) => id in ownersOf(node))) return null;
    factor[id] =
      owners.length === 0
        ? 1
        : total(
            owners.map(
              (o) =>
                (factor[o] * mean((nodes) => (start.up[o].amount - nodes[id].up[o].amount) * nodes[id].up[o].rate)) /
                loss,
            ),
          );
    attributed[id] =
      owners.length === 0
        ? loss
        : total(
            owners.map(
              (o) =>
                factor[o] *
                (start.up[o].amount * start.up[o].rate -
                  mean((nodes) => nodes[id].up[o].amount * nodes[id].up[o].rate)),
            ),
          );
  }
  return attributed;
}

export function reference(model, columns, weightOfRank, attribution) {
  const base = aggregate(model);
  const rows = Object.values(columns)[0].map((_, row) =>
    Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, values[row]])),
  );
  const scenarios = rows.map((row) => aggregate(model, row, base));
  const navs = (id) => scenarios.map(({ nodes }) => nodes[id].nav);
  const scr = (id, weights) => base.nodes[id].nav - total(navs(id).map((nav, row) => nav * weights[row]));
  const weights = rowWeights(navs(model.hierarchy[0].id), weightOfRank);
  const paths =
    attribution === "ratio"
      ? [[1, attribute(model, base, scenarios, weights)]]
      : scenarios.flatMap((scenario, row) =>
          weights[row] > 0 ? [[weights[row], attribute(model, base, [scenario], [1])]] : [],
        );
  return model.hierarchy.map(({ id }) => ({
    id,
    nav: base.nodes[id].nav,
    tnav: base.nodes[id].tnav,
    standalone: scr(id, rowWeights(navs(id), weightOfRank)),
    scr: scr(id, weights),
    attributed: paths.every(([, shares]) => shares)
      ? total(paths.map(([weight, shares]) => weight * shares[id]))
      : null,
  }));
}
