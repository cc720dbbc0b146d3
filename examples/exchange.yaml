# Households trade what they own, each within its budget at the market's prices.
# A budget reads the auctioneer's prices, so this is a generalized game, as in Arrow and Debreu (1954).
name: An exchange economy
sets:
  goods: [bread, fish, wine]
parameters:
  owns[i in players, g in goods]: { from: exchange-goods.csv, default: 0 } # household, good, owns, likes
  likes[i in players, g in goods]: { from: exchange-goods.csv, default: 0 }
aggregates:
  excess[g in goods]: sum(x[g]) - sum(owns[i, g] for i in players)
players:
  - from: exchange-households.csv # name
    variables:
      x[g in goods]: { min: 0.01, max: 100 }
    payoff: sum(likes[self, g]*log(x[g]) for g in goods)
    constraints:
      - sum(auctioneer.p[g]*(x[g] - owns[self, g]) for g in goods) <= 0
  - name: auctioneer
    variables:
      p[g in goods]: { simplex: true }
    payoff: sum(p[g]*excess[g] for g in goods)
