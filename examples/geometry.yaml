# Two variables and one constraint: the game to watch with --dashboard, where the whole method fits in a plane.
# A chain store wants to stand near a boutique, which wants to get away. Each also has a favourite spot on the street.
name: Chain store and boutique
players:
  - name: chain
    variables:
      x: { min: 0, max: 10, start: 7 }
    cost: (x - 3)^2/2 + (x - y)^2/2
  - name: boutique
    variables:
      y: { min: 0, max: 10, start: 0.5 }
    cost: 0.75*(y - 4)^2 - (y - x)^2/2
shared:
  cable: x + y <= 8 # each needs its own line from the start of the street
