# A constructed group with cross-holdings, currencies, instruments, a solvency statement and a five-year plan.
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

stresses:
  Recession:
    nav: { Savings: -230, WithProfits: -40, Pensions: -40, General: -80, UKLife: -90, USSpecialty: -50, Bank: -30 }
    scale: { GBP: 0.9 }
  Hurricane season:
    nav: { USProperty: -150, Captive: -120 }

# A target is NAV over SCR, each with what the entity's subsidiaries pass up.
plan:
  targets:
    Holding: 180%
    Life: 200%
    Pensions: 160%
    General: 360%
    Health: 170%
    Legal: 170%
    Travel: 150%
    UKLife: 170%
    UKMotor: 180%
    USHolding: 150%
    USProperty: 200%
    USSpecialty: 150%
    Captive: 180%
    Bank: 140%
  links:
    - { from: USHolding, to: Holding, cost: 5% }
    - { from: Captive, to: Holding, limit: 30 }

projection:
  years: 5
  earnings:
    Holding: -45
    Savings: [95, 100, 105, 110, 115]
    WithProfits: 15
    Pensions: 18
    General: [70, 72, 75, 78, 80]
    Health: 24
    Legal: 6
    Travel: 7
    Venture: 8
    UKLife: 38
    UKMotor: 16
    USProperty: 42
    USSpecialty: 24
    Captive: 35
    Associate: 20
    Bank: 12
  growth: { Life: 3%, General: 4%, UKLife: 2%, USHolding: 5% }
  dividend: [180, 190, 200, 210, 220]
  minimumCash: 150
  paths:
    Recession: { Recession: 2 }
    Storms: { Hurricane season: 3 }
