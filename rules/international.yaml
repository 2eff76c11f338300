# Constructed rules for a constructed group.
nodes:
  Life: { retain: 250, taxRate: 25%, maxTaxRelief: 120 }
  General: { retain: 120, taxRate: 25%, maxTaxRelief: 90 }
  Health: { fullDeficit: true }
  Venture: { maxSupport: 0 }
  # Dividends need approval as the surplus thins: nothing below 150, half up to 450, then all.
  UKLife: { schedule: [[-1, -1], [0, 0], [150, 0], [450, 150], [451, 151]] }
  USHolding: { maxTransfer: 600 }
  Associate: { maxSupport: 0 }
  Bank: { retain: 90 }
