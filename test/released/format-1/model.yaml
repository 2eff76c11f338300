# A constructed model with every section.
version: 1
name: Format 1
currency: EUR
confidence: 95%
hierarchy: hierarchy.csv
rules: rules.yaml
scenarios:
  file: scenarios.csv
  values: change
  simulate: { seed: 3 }
  factors:
    storm: { distribution: pareto, shape: 3, scale: 10 }
  valuations: { Re: "15 - storm" }
fx:
  USD: { base: 0.9, column: usd }
instruments:
  - { type: stopLoss, from: Re, to: Motor, attachment: 10, limit: 20 }
stresses:
  Fine: { nav: { Life: -10 } }
solvency:
  entities:
    Life: { mcr: 10, restricted: 30, tier2: 5 }
    Motor: { mcr: 5 }
    Re: { mcr: 2, treatment: proportional }
plan:
  targets: { Motor: 400% }
  links: [{ from: Group, to: Motor, cost: 1% }]
set:
  Life.exposure: 1.1
