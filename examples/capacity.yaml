# Firms build capacity before they know the demand, and then compete within it.
# A firm builds k once, and chooses its output q in each scenario.
name: Capacity first, output later
sets:
  scenarios: { from: capacity-scenarios.csv } # scenario, chance, a, b
aggregates:
  price[s in scenarios]: a[s] - b[s]*sum(q[s])
players:
  - from: capacity-firms.csv # name, build, unit
    variables:
      k: { min: 0 }
      q[s in scenarios]: { min: 0 }
    payoff: sum(chance[s]*(price[s] - unit)*q[s] for s in scenarios) - build*k
    constraints:
      - q[s] <= k for s in scenarios
