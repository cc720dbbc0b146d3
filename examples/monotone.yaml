# A game that is monotone but not convex, and so lies outside the convergence theorems.
# This is Harker's game. `kyfan check` tells the two classes apart.
name: Harker's game
players:
  - name: first
    variables:
      x: { min: 0, max: 10 }
    cost: x^2 + 8/3*x*y - 34*x
  - name: second
    variables:
      y: { min: 0, max: 10 }
    cost: y^2 + 5/4*x*y - 24.25*y
shared:
  joint: x + y <= 15
