# Homes with batteries buy power when it is cheap, and use it at the evening peak.
# A home charges c and discharges d, and its battery then holds s. Hour 1 is 13:00.
name: Home batteries
sets:
  hours: { from: batteries-hours.csv } # hour, base
parameters: { wear: 0.001, cap: 1.2 }
aggregates:
  n: sum(1)
  intake[t in hours]: sum(c[t] - d[t])
  price[t in hours]: 0.02*(base[t] + intake[t]/n)
players:
  - from: batteries-homes.csv # name, use, store, rate
    variables:
      c[t in hours]: { min: 0, max: rate }
      d[t in hours]: { min: 0, max: rate }
      s[t in hours]: { min: 0, max: store }
    cost: sum(price[t]*(use*base[t] + c[t] - d[t]) + wear*(c[t]^2 + d[t]^2) for t in hours)
    constraints:
      - s[t] == 0.995*if(t == 1, store/2, s[t - 1]) + 0.95*c[t] - 1.05*d[t] for t in hours
      - s[24] == store/2
shared:
  grid[t in hours]: intake[t] <= cap*n
