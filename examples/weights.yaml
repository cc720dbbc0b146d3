# Rosen's weights choose among the many equilibria of a game with a shared constraint.
# A player bears the constraint's price divided by its weight, so the town gets more water than an equal farm.
name: Sharing a reservoir
players:
  - name: town
    weight: 3
    variables:
      water: { min: 0 }
    payoff: 40*water - water^2/2
  - name: farm
    variables:
      water: { min: 0 }
    payoff: 40*water - water^2/2
shared:
  reservoir: sum(water) <= 48
