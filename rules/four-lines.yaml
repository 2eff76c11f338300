# The aggregation rules of Burmeister (2009). None of the caps is reached.
defaults: { profitShare: 25%, lossShare: 80% }
nodes:
  A: { maxTransfer: 10 }
  B: { maxTransfer: 20 }
  C: { maxTransfer: 25 }
  D: { maxTransfer: 20 }
  E: { maxTransfer: 17 }
  F: { maxTransfer: 35 }
  G: { maxTransfer: 20 }
