# A constructed life and general insurance group whose transfer limits bind.
name: Composite group
currency: EUR
unit: millions
hierarchy: ../hierarchies/composite.csv
rules: ../rules/composite.yaml
scenarios:
  file: ../scenarios/composite.csv
  values: change

plan:
  objective: raise
  targets: { LifeCo: 150%, GeneralCo: 170%, Health: 150%, Captive: 120% }
