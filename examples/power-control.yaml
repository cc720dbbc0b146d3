# Radio links spread their power over channels on which they disturb one another.
# Each maximizes its own data rate, with one unit of power for a channel on average.
name: Power control on shared channels
sets:
  channels: { from: power-control-channels.csv } # channel, noise
parameters:
  gain[i in players, j in players, k in channels]: { from: power-control-gains.csv } # receiver, sender, channel, gain
players:
  - from: power-control-users.csv # name
    variables:
      p[k in channels]: { min: 0 }
    expressions:
      heard[k in channels]: noise[k] + sum(gain[self, j, k]*j.p[k] for j in players if j != self)
    payoff: sum(log(1 + gain[self, self, k]*p[k]/heard[k]) for k in channels)
    constraints:
      - sum(p[k] - 1 for k in channels) <= 0
