# A constructed group whose scenarios come from a copula, and are valued by formulas and proxies.
name: Simulated group
currency: EUR
unit: millions

hierarchy:
  - { id: Group, nav: -150, riskFree: true }
  - { id: LifeCo, parent: Group }
  - { id: Annuities, parent: LifeCo }
  - { id: Guarantees, parent: LifeCo }
  - { id: Protection, parent: LifeCo }
  - { id: Property, parent: Group, currency: USD }

rules:
  nodes:
    LifeCo: { retain: 120 }
    Property: { maxTransfer: 260 }

fx:
  USD: { base: 0.9, column: usd }

scenarios:
  simulate:
    count: 20000
    seed: 1
    copula: { type: t, df: 8, rank: kendall, correlation: ../scenarios/factors-correlation.csv }
  factors:
    equity: { distribution: lognormal, meanlog: 0, sdlog: 0.2, group: market }
    rate: { distribution: normal, mean: 0.03, sd: 0.008, group: market }
    spread: { distribution: gamma, shape: 4, scale: 0.003, group: market }
    usd: { distribution: lognormal, meanlog: -0.10536, sdlog: 0.08, group: market }
    longevity: { distribution: normal, mean: 0, sd: 1, group: life }
    lapse: { distribution: t, df: 6, group: life }
    storm: { distribution: pareto, shape: 3, scale: 40 }
  valuations:
    Guarantees: "240 + 60*equity - 900*bsPut(equity, 1, rate, 0.2, 10)"
    Property: "290 + 40*equity - min(storm, 320)"
  proxies: ../scenarios/factors-proxies.csv

stresses:
  Equities down 30%: { scale: { equity: 0.7 } }
  Low rates and wide spreads: { shift: { rate: -0.01, spread: 0.01 } }
  Fine of 50: { nav: { LifeCo: -50 } }
