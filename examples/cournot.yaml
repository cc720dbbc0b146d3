# Power stations choose their output q, and the price falls with the total Q. They share a cap on emissions,
# whose price is what a permit would trade at. Add a row to the table to add a firm.
name: Cournot market with an emissions cap
parameters: { demand: 120, cap: 30 }
aggregates:
  Q: sum(q)
players:
  - from: cournot-firms.csv
    variables:
      q: { min: 0, max: capacity }
    payoff: (demand - Q)*q - unit_cost*q - wear*q^2/2
shared:
  emissions: sum(emission*q) <= cap
