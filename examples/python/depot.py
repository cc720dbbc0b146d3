"""Plays the depot of overnight.yaml: python3 depot.py run/players/depot.yaml ws://127.0.0.1:7400"""
import sys

import kyfan
import numpy as np

wear = np.array([0.5, 0.5, 1, 1])


def cost(v):
    return v.price @ v.x + wear @ v.x**2


outcome = kyfan.play(sys.argv[1], sys.argv[2], cost=cost)
print(outcome.status, outcome.strategy["x"].round(4))
