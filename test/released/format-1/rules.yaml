defaults: { taxRate: 20% }
nodes:
  Life: { retain: 20, profitShare: 90%, maxTransfer: 70, maxTaxRelief: 5 }
  Motor: { schedule: [[-1, -1], [0, 0], [50, 40]], fullDeficit: true }
