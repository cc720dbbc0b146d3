# A Cournot market for two goods that are partial substitutes.
# Prices are a − C·Q with C positive semidefinite, as in Example 1 of Flåm and Ruszczyński (1994).
name: Dairies selling butter and cheese
aggregates:
  all_butter: sum(butter)
  all_cheese: sum(cheese)
players:
  - from: many-goods-dairies.csv
    variables:
      butter: { min: 0, max: churns }
      cheese: { min: 0, max: vats }
    payoff: >-
      (60 - 2*all_butter - 0.5*all_cheese - butter_cost)*butter
      + (80 - 0.5*all_butter - 3*all_cheese - cheese_cost)*cheese
