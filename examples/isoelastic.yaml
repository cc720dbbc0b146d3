# Five firms facing isoelastic demand, whose price is undefined at zero output.
# The oligopoly of Murphy, Sherali and Soyster (1982).
name: Oligopoly with isoelastic demand
parameters: { market: 5000, elasticity: 1.1, scale: 5 }
aggregates:
  Q: sum(q)
players:
  - from: isoelastic-firms.csv
    variables:
      q: { min: 0 }
    payoff: (market/Q)^(1/elasticity)*q - unit_cost*q - beta/(beta + 1)*scale^(-1/beta)*q^((beta + 1)/beta)
