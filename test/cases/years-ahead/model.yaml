# A constructed group, for test/reference/projection.py.
currency: EUR
confidence: 95%
hierarchy:
  - { id: Group, nav: 120, riskFree: true }
  - { id: Debt, parent: Group, nav: -90, riskFree: true }
  - { id: Life, parent: Group }
  - { id: Savings, parent: Life, nav: 300 }
  - { id: Pensions, parent: Life, nav: 110, ownership: 75% }
  - { id: US, parent: Group, nav: 260, currency: USD, ownership: 90% }
  - { id: Canada, parent: US, nav: 90 }
  - { id: Re, parent: Group, nav: 150 }
  - { id: Travel, parent: Group, nav: 70, riskFree: true }
rules:
  nodes:
    Life: { taxRate: 25%, maxTaxRelief: 20, retain: 60 }
    Pensions: { maxTransfer: 25 }
    US: { schedule: [[-1, -1], [0, 0], [200, 0], [400, 60]] }
    Re: { profitShare: 20% }
scenarios: { file: changes.csv, values: change }
fx:
  USD: { base: 0.9, column: usd }
instruments:
  - { type: quotaShare, from: Re, to: Canada, share: 30% }
  - { type: stopLoss, from: Re, to: Savings, attachment: 60, limit: 30 }
solvency:
  entities: { Life: {}, Pensions: {}, US: {}, Canada: {}, Re: {}, Travel: { scr: 40 } }
stresses:
  Slump: { nav: { Savings: -120, Canada: -50 }, scale: { USD: 0.8 } }
  Fine: { nav: { Group: -25, Re: -110 } }
plan:
  targets: { Group: 215%, Life: 220%, Pensions: 150%, US: 170%, Canada: 160%, Re: 140%, Travel: 150% }
  links:
    - { from: US, to: Group, cost: 5% }
    - { from: Group, to: Life, cost: 2% }
    - { from: Canada, to: US, limit: 12 }
    - { from: Group, to: Re, limit: 20 }
projection:
  years: 3
  earnings: { Group: -12, Savings: [30, 35, 40], Pensions: 9, US: 25, Canada: 8, Re: 14, Travel: 5 }
  growth: { Life: 4%, Pensions: [10%, 0%, -5%], US: 6%, Travel: 10% }
  dividend: [50, 70, 90]
  minimumCash: 40
  paths:
    Slump: { Slump: 2 }
    Both: { Fine: 1, Slump: 3 }
