# A smooth, convex shared constraint that is not linear.
# Two plants feed one cable, whose rating bounds the length of the vector (active power, reactive power).
name: Two plants on one cable
parameters: { rating: 10 }
players:
  - name: windfarm
    variables:
      active: { min: 0 }
    payoff: 24*active - active^2
  - name: compensator
    variables:
      reactive: { min: 0 }
    payoff: (14 + active/2)*reactive - reactive^2
shared:
  cable: active^2 + reactive^2 <= rating^2
