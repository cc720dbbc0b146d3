# Fleets route their trips over roads that slow down as they fill.
# x is the flow from one origin on one link. With `takes`, each driver ignores the delay that it causes.
name: Routing on a road network
sets:
  nodes: { from: traffic-nodes.csv } # node, through
  links: { from: traffic-links.csv } # link, tail, head, capacity, free
  origins: { from: traffic-origins.csv } # origin, fleet
parameters:
  supply[o in origins, n in nodes]: { from: traffic-supply.csv, default: 0 } # origin, node, supply
aggregates:
  flow[e in links]: sum(driven[e])
  delay[e in links]: free[e]*(1 + 0.15*(flow[e]/capacity[e])^4)
players:
  - from: traffic-fleets.csv # name
    # takes: [delay]
    sets:
      depots: o in origins if fleet[o] == self
    variables:
      x[o in depots, e in links]:
        min: 0
        max: if(through[tail[e]] == 1 or tail[e] == o, inf, 0)
    expressions:
      driven[e in links]: sum(x[o, e] for o in depots)
    cost: sum(delay[e]*driven[e] for e in links)
    constraints:
      - >-
        sum(x[o, e] for e in links if tail[e] == n) - sum(x[o, e] for e in links if head[e] == n)
        == supply[o, n] for o in depots, n in nodes
