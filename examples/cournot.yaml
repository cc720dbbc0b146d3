# A Cournot market from a table of firms, under a shared cap on emissions.
# The price falls with the total output Q. The cap's price is what a permit would trade at. A new row is a new firm.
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
