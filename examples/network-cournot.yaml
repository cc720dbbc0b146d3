# Firms compete in the few markets that each can reach, and each market takes only so much.
# A row of the table of edges lets a firm sell up to `top` in a market, at the cost `unit`.
name: Network Cournot
sets:
  markets: { from: network-cournot-markets.csv } # market, a, b, cap
parameters:
  top[i in players, m in markets]: { from: network-cournot-edges.csv, default: 0 } # firm, market, top, unit
  unit[i in players, m in markets]: { from: network-cournot-edges.csv }
aggregates:
  sold[m in markets]: sum(q[m])
  price[m in markets]: a[m] - b[m]*sold[m]
players:
  - from: network-cournot-firms.csv # name, quad
    sets:
      served: m in markets if top[self, m] > 0
    variables:
      q[m in served]:
        min: 0
        max: top[self, m]
    cost: quad*sum(q[m] for m in served)^2 + sum((unit[self, m] - price[m])*q[m] for m in served)
shared:
  capacity[m in markets]: sold[m] <= cap[m]
