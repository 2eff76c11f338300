# One of the five pairs of normal risks in Panjer's talk. See docs/published.md.
hierarchy:
  - { id: Group }
  - { id: A, parent: Group }
  - { id: B, parent: Group }
confidence: 0.99
measure: tvar
scenarios:
  values: loss
  simulate:
    count: 400000
    seed: 1
    copula:
      type: gaussian
      correlation:
        - [1, 0]
        - [0, 1]
  factors:
    a: { distribution: normal, mean: 0, sd: 1 }
    b: { distribution: normal, mean: 0, sd: 1 }
  valuations:
    A: a
    B: b
