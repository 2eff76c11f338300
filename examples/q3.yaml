# A constructed group at the close of 2026-09-30. groupcap compare examples/q3.yaml examples/q4.yaml walks between the two quarters.
name: Two-quarter group
date: 2026-09-30
currency: EUR
unit: millions
hierarchy:
  - { id: Group, name: Group Holding, nav: 40, riskFree: true }
  - { id: Life, name: Life Assurance, parent: Group }
  - { id: Savings, parent: Life, nav: 560 }
  - { id: Annuities, parent: Life, nav: 300 }
  - { id: General, name: General Insurance, parent: Group, nav: 420 }
  - { id: US, name: US Casualty, parent: Group, nav: 260, currency: USD, ownership: 80% }
  - { id: Travel, name: Travel Insurance, parent: Group, nav: 60 }
rules:
  nodes:
    Life: { maxTransfer: 620, taxRate: 20% }
    General: { retain: 100 }
fx:
  USD: { base: 0.9, column: usd }
scenarios:
  values: change
  simulate:
    count: 20000
    seed: 3
    copula:
      type: gaussian
      correlation: [[1, 0.3, 0.2, 0.1], [0.3, 1, 0, 0], [0.2, 0, 1, 0], [0.1, 0, 0, 1]]
  factors:
    equity: { distribution: normal, mean: 0, sd: 1 }
    rates: { distribution: normal, mean: 0, sd: 1 }
    claims: { distribution: normal, mean: 0, sd: 1 }
    usd: { distribution: normal, mean: 0.9, sd: 0.07 }
  valuations:
    Savings: 90*equity + 30*rates
    Annuities: 55*rates
    General: 85*claims + 15*equity
    US: 55*claims
    Travel: 12*claims
solvency:
  contribution: pro-rata
  entities:
    Life: { mcr: 110, restricted: 420 }
    General: { mcr: 80 }
    US: { mcr: 50 }
    Travel: { mcr: 10 }
plan:
  objective: raise
  targets: { Life: 160%, General: 150%, US: 150% }
