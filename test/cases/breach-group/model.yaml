# A constructed group with a currency, a minority, a nested entity, a bank, tiers, a reported SCR and a quota share.
confidence: 0.95
currency: EUR
hierarchy:
  - { id: Group, nav: 12, riskFree: true }
  - { id: Life, parent: Group, nav: 130 }
  - { id: Notes, parent: Life, nav: -20, riskFree: true }
  - { id: Pensions, parent: Life, nav: 45 }
  - { id: US, parent: Group, nav: 120, currency: USD, ownership: 80% }
  - { id: Re, parent: Group, nav: 90 }
  - { id: Bank, parent: Group, nav: 40 }
fx:
  USD: { base: 0.9, column: usd }
instruments:
  - { type: quotaShare, from: Re, to: US, share: 25% }
rules:
  nodes:
    Life: { taxRate: 25%, maxTaxRelief: 10, maxTransfer: 15 }
    US: { retain: 70, profitShare: 50% }
    Re: { maxTransfer: 8 }
scenarios:
  file: scenarios.csv
  values: change
  factors: { equity: { base: 1 }, cat: { base: 0 }, credit: { base: 0 } }
  valuations:
    Life: "150*(equity - 1) - 12*credit"
    Pensions: "70*(equity - 1)"
    US: "-35*cat + 30*(equity - 1)"
    Re: "-14*cat - 10*credit"
    Bank: "-8*credit"
stresses:
  Equities: { scale: { equity: 0.8 } }
  Storm: { shift: { cat: 0.5 }, scale: { USD: 1.1 } }
  Fine: { nav: { Group: -30 } }
solvency:
  contribution: pro-rata
  subordinated: { Notes: tier2 }
  entities:
    Life: { mcr: 20, tier3: 12 }
    Pensions: { mcr: 8 }
    US: { mcr: 25 }
    Re: { mcr: 15, ancillary: 5 }
    Bank: { scr: 18, treatment: sectoral }
