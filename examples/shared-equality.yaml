# A shared equality: generators must together meet the load exactly.
# The constraint's price is the multiplier of left minus right, so minus that price is the marginal cost of power.
name: Generators meeting a load
parameters: { load: 90 }
players:
  - name: hydro
    variables:
      power: { min: 0, max: 30 }
    cost: 5*power + 0.1*power^2
  - name: coal
    variables:
      power: { min: 0, max: 60 }
    cost: 14*power + 0.2*power^2
  - name: gas
    variables:
      power: { min: 0, max: 60 }
    cost: 20*power + 0.25*power^2
shared:
  balance: sum(power) == load
