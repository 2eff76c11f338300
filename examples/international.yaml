# A constructed group with cross-holdings, currencies, instruments and a solvency statement.
name: International group
date: 2026-12-31
currency: EUR
unit: millions
hierarchy: ../hierarchies/international.yaml
rules: ../rules/international.yaml
scenarios: { file: ../scenarios/international.csv, values: change }

fx:
  GBP: { base: 1.15, column: GBP }
  USD: { base: 0.92, column: USD }

instruments:
  - { id: GeneralQS, type: quotaShare, from: Captive, to: General, share: 20% }
  - { id: Hurricane, type: stopLoss, from: Captive, to: USProperty, attachment: 150, limit: 200 }
  - { id: Parental, type: guarantee, from: Holding, to: UKMotor, trigger: 100, limit: 60 }

solvency:
  contribution: euler
  subordinated: { Notes: tier2, Perpetuals: restrictedTier1 }
  entities:
    Life: { mcr: 190, restricted: { tier1: 750, tier2: 0, tier3: 0 }, tier2: 420, tier3: 60 }
    Pensions: { mcr: 35 }
    General: { mcr: 110, tier2: 260, tier3: 50, restricted: { tier2: 260, tier3: 50 } }
    Health: { mcr: 45 }
    Legal: { mcr: 12 }
    Travel: { mcr: 12, scr: 40 }
    Venture: { mcr: 25, treatment: proportional }
    UKLife: { mcr: 75, restricted: { tier1: 330, tier2: 0 }, tier2: 120 }
    UKMotor: { mcr: 35 }
    USHolding: { holding: true }
    USProperty: { mcr: 80 }
    USSpecialty: { mcr: 50 }
    Captive: { mcr: 60 }
    Associate: { mcr: 55, scr: 185, treatment: equity }
    Bank: { scr: 110, treatment: sectoral }
