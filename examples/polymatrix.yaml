# A multi-person matrix game, in which each pair of players plays a zero-sum game.
# Each party splits its campaign between three regions, and an entry is the votes that it loses to a rival.
# A block is minus the transpose of its mirror image, as in Example 2 of Flåm and Ruszczyński (1994).
name: Three-party campaign
players:
  - name: red
    variables:
      effort: { size: 3, simplex: true } # city, suburbs, country
    cost:
      blocks:
        green: [[0, 3, -2], [-4, 0, 2], [2, -3, 1]]
        blue: [[1, -2, 2], [2, 0, -3], [-2, 1, 0]]
  - name: green
    variables:
      effort: { size: 3, simplex: true }
    cost:
      blocks:
        red: [[0, 4, -2], [-3, 0, 3], [2, -2, -1]]
        blue: [[-1, 2, -3], [-2, 1, 2], [3, -2, 0]]
  - name: blue
    variables:
      effort: { size: 3, simplex: true }
    cost:
      blocks:
        red: [[-1, -2, 2], [2, 0, -1], [-2, 3, 0]]
        green: [[1, 2, -3], [-2, -1, 2], [3, -2, 0]]
