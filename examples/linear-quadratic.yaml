# A linear-quadratic game in matrix form, with a block of shared constraints.
# A player's cost is linear·x + Σ xᵀ B x', with a block B for each player's vector x'.
name: Monetary and fiscal policy
players:
  - name: bank
    variables:
      policy: { size: 2, min: -2, max: 2 } # rate cut, bond purchases
    cost:
      linear: [-4, -3]
      blocks:
        bank: [[2, 0.5], [0.5, 1]]
        treasury: [[1, 0.5], [0, 0.5]]
  - name: treasury
    variables:
      policy: { size: 2, min: -2, max: 2 } # spending, tax cut
    cost:
      linear: [-6, -2]
      blocks:
        bank: [[-0.5, 0], [0.5, -1]]
        treasury: [[1.5, 0.25], [0.25, 1]]
shared:
  ceilings: # on all stimulus together, and on the deficit less the bonds bought
    blocks:
      bank: [[1, 1], [0, -1]]
      treasury: [[1, 1], [1, 1]]
    max: [2.5, 3]
