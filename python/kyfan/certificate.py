"""The answer to `certify`. Nothing can be proved of code, so the evidence is at best that of samples."""
from __future__ import annotations

from dataclasses import replace
from typing import Iterator

import numpy as np

from .cost import OwnCost, sizes_of
from .quadratic import best_step
from .seat import Seat, StrategySet
from .subproblem import Subproblem

SAMPLED, LOCAL = 1, 2
SAMPLES = 96
# A best response so many sizes away counts as one at infinity.
HORIZON = 1e6


def certify(seat: Seat, cost: OwnCost, x: np.ndarray, question: dict[str, np.ndarray]) -> dict[str, np.ndarray | float]:
    allowed = seat.set.between(question.get("lower", seat.set.lower), question.get("upper", seat.set.upper))
    size = question["size"][seat.in_view][: seat.size]
    size = np.where(size > 0, size, sizes_of(x, seat.set.lower, seat.set.upper) + (seat.set.lower == seat.set.upper))
    # The largest finite number stands for no bound.
    unbounded = np.array([allowed.lower, -allowed.upper]) < -1e300
    reach = np.where(unbounded, HORIZON * size, np.inf)
    problem = Subproblem(cost, allowed.between(x - reach[0], x + reach[1]), x, question.get("tilt", 0 * x))
    best, is_convex = search(problem, size)
    runaway = bool((np.array([x - best, best - x]) > reach / 2).any())
    if runaway:
        problem = replace(problem, strategies=allowed.between(x - size, x + size))
        best, is_convex = search(problem, size)
    if nears_undefined(problem, best):
        runaway, is_convex = True, False
    gain = np.maximum(0, problem.value(x) - problem.value(best)) + remaining_gain(problem, best, size)
    return dict(
        cost=cost.value(x),
        gain=np.minimum(gain, np.finfo(float).max),
        runaway=runaway,
        evidence=SAMPLED if is_convex else LOCAL,
    )


def search(problem: Subproblem, size: np.ndarray) -> tuple[np.ndarray, bool]:
    """The best response found, and whether the cost lay above its tangents wherever it was tried."""
    best = problem.minimize(problem.x)
    points = [best, *samples(problem.strategies, best, size)]
    values = np.array([problem.value(u) for u in points])
    defined = np.flatnonzero(values < np.inf)
    is_convex = not np.isneginf(values).any()
    for k in defined[:: SAMPLES // 12]:
        gradient = problem.gradient(points[k])
        steps = np.array(points)[defined] - points[k]
        slack = values[defined] - values[k] - steps @ gradient
        rounding = problem.noise(points[k], gradient) + 1e-9 * (
            abs(values[defined] - values[k]) + abs(steps) @ (abs(gradient) + abs(problem.tilt))
        )
        is_convex &= not (slack < -rounding).any()
    if not is_convex:
        starts = defined[np.argsort(values[defined])[:4]]
        best = min([best, *(problem.minimize(points[k]) for k in starts)], key=problem.value)
    return best, is_convex


def samples(strategies: StrategySet, center: np.ndarray, size: np.ndarray) -> Iterator[np.ndarray]:
    """Points of the set: all over it, and at many distances from the center. They are the same each time."""
    random = np.random.default_rng(0)
    lower, upper = strategies.lower, strategies.upper
    for k in range(SAMPLES):
        radius = 10 ** random.uniform(-4, 7 if k % 2 else 1) * size
        target = random.uniform(np.maximum(lower, center - radius), np.minimum(upper, center + radius))
        if len(strategies.equality):
            target = center + best_step(strategies, center, (center - target) / size**2, np.diag(size), size)[0]
        # The step has kept to the linear constraints, and is shortened until it meets the curved ones.
        for fraction in 0.5 ** np.arange(20):
            u = np.clip(center + fraction * (target - center), lower, upper)
            if (strategies.violations(u) <= 1e-12 * abs(strategies.constraints.jacobian(u)) @ (size + abs(u))).all():
                yield u
                break


def nears_undefined(problem: Subproblem, u: np.ndarray) -> bool:
    """Whether u has all but reached a bound where the cost has no value, so that there may be no best response."""
    lower, upper = problem.strategies.lower, problem.strategies.upper
    margin = 1e-12 * np.minimum(upper - lower, 1)
    return not problem.value(np.where(u - lower < margin, lower, np.where(upper - u < margin, upper, u))) > -np.inf


def remaining_gain(problem: Subproblem, u: np.ndarray, size: np.ndarray) -> float:
    """
    How far the tangent at u still falls within `size` of it. A convex cost falls no further there, so a search that
    has stopped short, as it may at a kink, cannot pass for a small gain.
    """
    gradient = problem.gradient(u)
    steepness = np.linalg.norm(gradient * size)
    if not 0 < steepness < np.inf:
        return 0 if steepness == 0 else np.inf
    nearby = problem.strategies.between(u - size, u + size)
    step, _ = best_step(nearby, u, gradient, np.diag(size / np.sqrt(1e-4 * steepness)), size)
    return np.maximum(0, -gradient @ step)
