const LANDS = ["Deutschland", "Österreich", "Nederland", "España", "Ireland", "Luxembourg", "Česká republika"];
const LINES = ["Lebensversicherung", "Allgemeine Sachversicherung", "Krankenversicherung"];

/**
 * A constructed group of `size` nodes whose long names differ only in the middle. Of each three nodes below the root,
 * one is a legal entity that owns the other two. Some entities are in breach, and some are below their target.
 */
export function longNamedGroup(size, { date = "2026-12-31", loss = 0 } = {}) {
  const hierarchy: object[] = [
    { id: "G", name: "Nordstern Europäische Versicherungsholding SE", nav: 90, riskFree: true },
  ];
  const [valuations, entities, targets, rules] = [{}, {}, {}, {}];
  for (let i = 0; i < size - 1; i++) {
    const k = Math.floor(i / 3);
    const company = `Nordstern Europäische ${LINES[k % 3]} ${LANDS[k % 7]} ${k + 1} Aktiengesellschaft`;
    if (i % 3 === 0) {
      hierarchy.push({ id: `E${k}`, name: company, parent: "G" });
      entities[`E${k}`] = { mcr: 35, restricted: 10 * (k % 15) };
      targets[`E${k}`] = 1.4;
      rules[`E${k}`] = k % 2 ? { maxTransfer: 120 + k } : { retain: 20 + k };
    } else {
      const nav = ({ 1: 15, 4: 35, 6: 52 }[k % 20] ?? 85 + 5 * (k % 9)) - (k === 2 ? loss : 0);
      hierarchy.push({ id: `F${i}`, name: `${company}, Abrechnungsverband ${i % 3}`, parent: `E${k}`, nav });
      valuations[`F${i}`] = `${12 + (k % 4)}*equity + ${k % 2 ? 9 : -9}*${i % 3 === 1 ? "rates" : "claims"}`;
    }
  }
  const normal = { distribution: "normal", mean: 0, sd: 1 };
  return {
    name: "Nordstern Europäische Versicherungsgruppe",
    date,
    currency: "EUR",
    unit: "millions",
    hierarchy,
    rules: { nodes: rules },
    scenarios: {
      values: "change",
      simulate: { count: 4000, seed: 1 },
      factors: { equity: normal, rates: normal, claims: normal },
      valuations,
    },
    solvency: { entities },
    plan: { targets },
  };
}
