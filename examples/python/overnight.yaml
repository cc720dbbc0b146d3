# Two fleets charge overnight. The depot's seat is open: depot.py, beside this file, holds its cost.
name: Charging overnight
sets:
  hours: 1..4
aggregates:
  price[t in hours]: 10 - 2*t + sum(x[t])
players:
  - name: taxis
    variables:
      x[t in hours]: { min: 0 }
    constraints: sum(x[t] for t in hours) == 8
    cost: sum(price[t]*x[t] for t in hours)
  - name: depot
    open: true
    variables:
      x[t in hours]: { min: 0, max: 5 }
    constraints: sum(x[t] for t in hours) == 12
