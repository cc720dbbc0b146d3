# Players with constraints of their own, across several variables.
# Two airlines put seats on two routes. One is short of aircraft, and the other must serve the island.
name: Two airlines on two routes
aggregates:
  city_seats: sum(city)
  island_seats: sum(island)
players:
  - name: budget
    variables:
      city: { min: 0 }
      island: { min: 0 }
    payoff: (200 - city_seats - 20)*city + (140 - island_seats - 20)*island
    constraints: [city + island <= 80]
  - name: national
    variables:
      city: { min: 0 }
      island: { min: 0 }
    payoff: (200 - city_seats - 50)*city + (140 - island_seats - 80)*island
    constraints: [island >= city/2]
