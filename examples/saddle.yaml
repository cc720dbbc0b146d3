# A zero-sum game whose cost is convex for one player and concave for the other.
# A smuggler's takings have diminishing returns, and fall with the patrols. Each side gains what the other spends.
name: Smuggler and coastguard
players:
  - name: coastguard
    variables:
      patrols: { min: 0, max: 10 }
    cost: 12*log(1 + cargo)*exp(-patrols/2) + patrols - cargo
  - name: smuggler
    variables:
      cargo: { min: 0, max: 10 }
    payoff: 12*log(1 + cargo)*exp(-patrols/2) + patrols - cargo
