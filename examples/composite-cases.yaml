# Constructed cases for the composite group:
#   groupcap whatif examples/composite.yaml --cases examples/composite-cases.yaml
Lift the life cap:
  set: { LifeCo.maxTransfer: none }
Sell Health:
  sell: { Health: 140 }
Captive under GeneralCo:
  move: { Captive: GeneralCo }
Stop loss on Property:
  hedges:
    - { id: Cover, parent: GeneralCo, payoff: "min(max(-Property - 60, 0), 100)", cost: 6 }
Parental guarantee:
  instruments:
    - { type: guarantee, from: Group, to: Captive, limit: 40 }
