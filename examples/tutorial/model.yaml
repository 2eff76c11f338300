# The constructed group of docs/tutorial.md, small enough to work by hand.
name: Tutorial group
currency: EUR
unit: millions
confidence: 90%

hierarchy:
  - { id: Group, nav: -140, riskFree: true }
  - { id: LifeCo, parent: Group }
  - { id: Annuities, parent: LifeCo, nav: 200 }
  - { id: Protection, parent: LifeCo, nav: 100 }
  - { id: GeneralCo, parent: Group, nav: 150, ownership: 80% }

rules:
  nodes:
    LifeCo: { maxTransfer: 250 }

scenarios: { file: scenarios.csv, values: nav }
