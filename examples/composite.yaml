# A constructed life and general insurance group whose transfer limits bind.
name: Composite group
currency: EUR
unit: millions
hierarchy: ../hierarchies/composite.csv
rules: ../rules/composite.yaml
scenarios:
  file: ../scenarios/composite.csv
  values: change
