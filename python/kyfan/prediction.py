"""The answer to `predict`. The protocol's page defines each field."""
from __future__ import annotations

import numpy as np

from .cost import OwnCost, sizes_of
from .differences import jacobian
from .seat import Seat
from .subproblem import Subproblem

NODES, WEIGHTS = np.polynomial.legendre.leggauss(2)


def predict(seat: Seat, cost: OwnCost, x: np.ndarray, question: dict[str, np.ndarray]) -> dict[str, np.ndarray | float]:
    problem = Subproblem(cost, seat.set, x, question.get("tilt", 0 * x), question["rho"])
    prediction = problem.minimize(x)
    y = question.get("deviation", prediction)
    at_x, at_y = cost.whole_gradient(x), cost.whole_gradient(y)
    subgradient = at_y[: seat.size]
    bend = cost.value(x) - cost.value(y) - subgradient @ (x - y)
    if abs(bend) < 1e5 * problem.noise(x, subgradient):
        # Close to x the subtraction is mostly rounding, and the same number is an integral of gradients.
        bend = sum(
            w / 2 * (cost.gradient(y + (1 + t) / 2 * (x - y)) - subgradient) @ (x - y) for t, w in zip(NODES, WEIGHTS)
        )
    answer = dict(
        prediction=prediction,
        marginal=at_x[: seat.size],
        subgradient=subgradient,
        cross=(at_x - at_y)[seat.size :],
        bend=bend,
        slack=0,
    )
    if "size" in question:
        lower, upper = seat.set.lower, seat.set.upper
        rows = jacobian(cost.whole_gradient, x, lower, upper, sizes_of(x, lower, upper))
        answer["curvature"] = rows.diagonal()
        answer["magnitude"] = np.linalg.norm(rows * question["size"][seat.in_view], axis=1)
        answer["coupling"] = np.linalg.norm((rows * question["length"][seat.in_view])[:, seat.size :], axis=1)
    return answer
