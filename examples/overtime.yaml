# Kinked costs, with the equilibrium on the kinks.
# One bakery stops just where overtime pay would begin, and another delivers exactly what it promised.
name: Bakeries with overtime and a contract
aggregates:
  supply: sum(loaves)
players:
  - name: corner
    parameters: { shift: 20, overtime: 15 }
    variables:
      loaves: { min: 0 }
    cost: 10*loaves + overtime*max(0, loaves - shift) - (100 - supply)*loaves
  - name: wholesale
    parameters: { promised: 25, penalty: 10 }
    variables:
      loaves: { min: 0 }
    cost: 20*loaves + penalty*abs(loaves - promised) - (100 - supply)*loaves
  - name: artisan
    variables:
      loaves: { min: 0 }
    cost: 25*loaves - (100 - supply)*loaves
