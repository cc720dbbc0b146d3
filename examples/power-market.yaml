# Generators sell power over a network whose lines can be congested.
# A firm generates g at its plants and sells s at the buses. ptdf is a line's share of what goes in at a bus.
name: Cournot market on a power network
sets:
  periods: 1..horizon
  buses: { from: power-market-buses.csv } # bus, consumes
  loads: n in buses if consumes[n] == 1
  plants: { from: power-market-plants.csv } # plant, owner, site, top, unit, ramp
  lines: { from: power-market-lines.csv } # line, limit
parameters:
  horizon: 8
  a[t in periods, n in loads]: { from: power-market-demand.csv } # period, bus, a, b
  b[t in periods, n in loads]: { from: power-market-demand.csv }
  ptdf[l in lines, n in buses]: { from: power-market-ptdf.csv } # a matrix, with labels on both sides
aggregates:
  sold[n in loads, t in periods]: sum(s[n, t])
  made[k in plants, t in periods]: sum(g[k, t])
  price[n in loads, t in periods]: a[t, n] - b[t, n]*sold[n, t]
  flow[l in lines, t in periods]: >-
    sum(ptdf[l, site[k]]*made[k, t] for k in plants) - sum(ptdf[l, n]*sold[n, t] for n in loads)
players:
  - from: power-market-firms.csv # name
    sets:
      owned: k in plants if owner[k] == self
    variables:
      s[n in loads, t in periods]: { min: 0 }
      g[k in owned, t in periods]:
        min: 0
        max: top[k]
    payoff: >-
      sum(price[n, t]*s[n, t] for n in loads, t in periods)
      - sum(unit[k]*g[k, t] for k in owned, t in periods)
    constraints:
      - sum(s[n, t] for n in loads) == sum(g[k, t] for k in owned) for t in periods
      - abs(g[k, t] - g[k, t - 1]) <= ramp[k] for k in owned, t in periods if t > 1
shared:
  congestion[l in lines, t in periods]: -limit[l] <= flow[l, t] <= limit[l]
