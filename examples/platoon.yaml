# Cars follow one another, each trading its own speed against a safe gap.
# A car has the position p, the speed v and the acceleration u. The first follows a lorry that drives at 15 m/s.
name: A platoon of cars
sets:
  steps: 1..horizon
parameters: { horizon: 20, dt: 0.2 }
players:
  - from: platoon-cars.csv # name, place, ahead, p0, v0, speed, keep, effort
    variables:
      p[t in steps]: {}
      v[t in steps]: {}
      u[t in steps]: { min: -4, max: 2 }
    expressions:
      gap[t in steps]: if(place == 1, 15*dt*t, ahead.p[t]) - p[t]
    cost: sum(keep*(gap[t] - 12)^2 + (v[t] - speed)^2 + effort*u[t]^2 for t in steps)
    constraints:
      - p[t] == if(t == 1, p0 + dt*v0, p[t - 1] + dt*v[t - 1]) + dt^2/2*u[t] for t in steps
      - v[t] == if(t == 1, v0, v[t - 1]) + dt*u[t] for t in steps
shared:
  spacing[i in players, t in steps if i.place > 1]: i.gap[t] >= 10
