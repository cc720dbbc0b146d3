# A fish market under a quota, with a seat for each of 24 boats. It is made for a class: kyfan host fish-market.yaml
name: The fish market
description: Each boat chooses its catch. The more the fleet lands, the lower the price, and a quota limits the total.
parameters: { quota: 400, demand: 100 }
sliders:
  quota: { min: 100, max: 800, label: Limit on the total catch }
  demand: { min: 60, max: 160, label: Price of the first tonne }
  fuel: { min: 0, max: 50, label: Fuel cost of a tonne }
  wear: { min: 0.1, max: 2, step: 0.05, label: Wear on your gear }
aggregates:
  catch: sum(q)
  price: demand - catch/10
players:
  - from: fish-market-boats.csv # name, fuel
    description: You run a boat and choose your catch q. The more the fleet lands, the lower the price.
    parameters: { wear: 0.5 }
    variables:
      q: { min: 0, max: 60 }
    payoff: price*q - fuel*q - wear*q^2
shared:
  quota: catch <= quota
