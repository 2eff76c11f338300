# Constructed rules for a constructed group.
nodes:
  # The life supervisor wants 150 kept locally, and allows no more than 400 to leave.
  LifeCo: { retain: 150, maxTransfer: 400 }
  # Losses get tax relief only as far as past profits reach.
  Annuities: { taxRate: 25%, maxTaxRelief: 60 }
  # Shareholders get a tenth of the fund's surplus, and cover all of a deficit.
  WithProfits: { profitShare: 10% }
  GeneralCo: { retain: 80, taxRate: 25%, maxTaxRelief: 50 }
  # The minority shares the surplus, but will not meet a deficit.
  Health: { maxTransfer: 120, fullDeficit: true }
  # The group has promised the captive 25 at most.
  Captive: { maxSupport: 25 }
