# One of Kalberer's three cases: three portfolios, each a polynomial in three factors. See docs/published.md.
hierarchy:
  - { id: Group }
  - { id: P1, parent: Group }
  - { id: P2, parent: Group }
  - { id: P3, parent: Group }
scenarios:
  values: loss
  simulate:
    count: 10000
    seed: 1
    copula:
      type: gaussian
      correlation:
        - [1.0, 0.333333333333, -0.333333333333]
        - [0.333333333333, 1.0, 0.333333333333]
        - [-0.333333333333, 0.333333333333, 1.0]
  factors:
    x: { distribution: normal, mean: 0, sd: 1.224744871391589 }
    y: { distribution: normal, mean: 0, sd: 1.224744871391589 }
    z: { distribution: normal, mean: 0, sd: 1.224744871391589 }
  valuations:
    P1: 300 + 20*y + 10*z + 30*x + y*x^2
    P2: 200 - 10*y - 20*z - 20*x
    P3: 300 + 15*y + 15*z + 5*x + 0.1*y*x^2
