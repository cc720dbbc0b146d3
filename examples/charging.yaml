# Electric vehicles charge overnight, at a price that rises with the load on the grid.
# Hour 1 is 13:00, and loads are in kW. With `takes`, each vehicle ignores its own effect on the price.
name: Charging electric vehicles
sets:
  hours: { from: charging-hours.csv } # hour, base, cap
parameters: { delta: 0.001 }
aggregates:
  n: sum(1)
  load[t in hours]: sum(x[t])
  price[t in hours]: 0.15*((base[t] + load[t]/n)/12)^1.5
players:
  - from: charging-vehicles.csv # name, arrive, leave, rate, energy
    # takes: [price]
    variables:
      x[t in hours]:
        min: 0
        max: if(arrive <= t <= leave, rate, 0)
    cost: sum(price[t]*x[t] + delta*x[t]^2 for t in hours)
    constraints:
      - sum(x[t] for t in hours) == energy
shared:
  grid[t in hours]: load[t] <= cap[t]*n
