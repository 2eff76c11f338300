# The ten lines of business in Panjer's talk, with his deviations and correlations. See docs/published.md.
hierarchy:
  - { id: Group }
  - { id: Line1, parent: Group }
  - { id: Line2, parent: Group }
  - { id: Line3, parent: Group }
  - { id: Line4, parent: Group }
  - { id: Line5, parent: Group }
  - { id: Line6, parent: Group }
  - { id: Line7, parent: Group }
  - { id: Line8, parent: Group }
  - { id: Line9, parent: Group }
  - { id: Line10, parent: Group }
scenarios:
  values: loss
  simulate:
    count: 100000
    seed: 1
    copula:
      type: gaussian
      correlation:
        - [1.0, 0.0, 0.12, -0.02, 0.18, -0.26, -0.12, 0.11, 0.08, -0.03]
        - [0.0, 1.0, 0.05, 0.27, 0.02, 0.08, 0.16, -0.21, -0.17, -0.15]
        - [0.12, 0.05, 1.0, 0.01, -0.11, 0.1, 0.03, -0.12, -0.09, -0.12]
        - [-0.02, 0.27, 0.01, 1.0, 0.22, 0.05, 0.09, -0.11, 0.13, -0.23]
        - [0.18, 0.02, -0.11, 0.22, 1.0, -0.11, 0.01, -0.03, 0.14, -0.01]
        - [-0.26, 0.08, 0.1, 0.05, -0.11, 1.0, 0.07, -0.09, -0.46, -0.16]
        - [-0.12, 0.16, 0.03, 0.09, 0.01, 0.07, 1.0, -0.25, 0.08, 0.14]
        - [0.11, -0.21, -0.12, -0.11, -0.03, -0.09, -0.25, 1.0, -0.16, -0.16]
        - [0.08, -0.17, -0.09, 0.13, 0.14, -0.46, 0.08, -0.16, 1.0, 0.21]
        - [-0.03, -0.15, -0.12, -0.23, -0.01, -0.16, 0.14, -0.16, 0.21, 1.0]
  factors:
    x1: { distribution: normal, mean: 0, sd: 2.69 }
    x2: { distribution: normal, mean: 0, sd: 4.49 }
    x3: { distribution: normal, mean: 0, sd: 0.21 }
    x4: { distribution: normal, mean: 0, sd: 1.32 }
    x5: { distribution: normal, mean: 0, sd: 0.57 }
    x6: { distribution: normal, mean: 0, sd: 3.87 }
    x7: { distribution: normal, mean: 0, sd: 1.59 }
    x8: { distribution: normal, mean: 0, sd: 0.96 }
    x9: { distribution: normal, mean: 0, sd: 1.06 }
    x10: { distribution: normal, mean: 0, sd: 2.59 }
  valuations:
    Line1: x1
    Line2: x2
    Line3: x3
    Line4: x4
    Line5: x5
    Line6: x6
    Line7: x7
    Line8: x8
    Line9: x9
    Line10: x10
