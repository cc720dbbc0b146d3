# Three plants on a river, whose pollution is capped at two stations downstream.
# They sell their output x into one market. This is problem A.13 of Facchinei and Kanzow's test library (2009).
name: River basin pollution
parameters: { demand: 3, slope: 0.01 }
aggregates:
  supply: sum(x)
players:
  - name: mill
    parameters: { at_station1: 3.25, at_station2: 2.2915 } # pollution from a unit of output x
    variables:
      x: { min: 0 }
    cost: (0.10 + 0.01*x)*x - (demand - slope*supply)*x
  - name: tannery
    parameters: { at_station1: 1.25, at_station2: 1.5625 }
    variables:
      x: { min: 0 }
    cost: (0.12 + 0.05*x)*x - (demand - slope*supply)*x
  - name: refinery
    parameters: { at_station1: 4.125, at_station2: 2.8125 }
    variables:
      x: { min: 0 }
    cost: (0.15 + 0.01*x)*x - (demand - slope*supply)*x
shared:
  station1: sum(at_station1*x) <= 100
  station2: sum(at_station2*x) <= 100
