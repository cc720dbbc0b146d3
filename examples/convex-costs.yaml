# Own costs of any convex shape, with players coupled through the price.
# This is the class of Proposition 4(c) in Flåm and Ruszczyński (1994).
name: Three fishing fleets
aggregates:
  landed: sum(catch)
players:
  - name: trawlers
    variables:
      catch: { min: 0, max: 40 }
    cost: 20*exp(catch/10) - (50 - landed)*catch
  - name: longliners
    variables:
      catch: { min: 0, max: 40 }
    cost: 5*catch + catch^3/30 - (50 - landed)*catch
  - name: inshore # their grounds hold 12, and the last fish are the dearest
    variables:
      catch: { min: 0, max: 11.5 }
    cost: -40*log(1 - catch/12) - (50 - landed)*catch
