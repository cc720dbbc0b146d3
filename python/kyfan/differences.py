"""Derivatives from values alone, taken at points within the bounds."""
from __future__ import annotations

from typing import Callable

import numpy as np

EPSILON = np.finfo(float).eps
LEVELS = 40


def derivative(
    f: Callable[[float], float], at_zero: float, below: float, above: float, size: float
) -> tuple[float, float]:
    """f′(0) and its likely error, from values on [−below, above]. It is one-sided where a bound is close."""
    room = min(below, above)
    if not max(below, above) > 0:
        # A fixed coordinate has no derivative that could matter, or be measured.
        return 0.0, np.inf
    estimate = (np.nan, np.inf)
    if room > 1e-3 * size:
        estimate = extrapolate(lambda h: (f(h), f(-h), 2 * h), 2, min(size / 32, room))
    for side, reach in sorted([(1, above), (-1, below)], key=lambda pair: -pair[1]):
        if reach > 0 and not np.isfinite(estimate[0]):
            estimate = extrapolate(lambda h: (f(side * h), at_zero, side * h), 1, min(size / 32, reach))
    return estimate


def extrapolate(ends: Callable[[float], tuple[float, float, float]], order: int, longest: float) -> tuple[float, float]:
    """
    Richardson's table of difference quotients whose error is a series in step^order. The step shrinks until rounding
    outweighs what the table could still gain. Steps are powers of 2, which add without rounding.
    """
    best, least = np.nan, np.inf
    previous: list[float] = []
    for step in 2.0 ** (np.floor(np.log2(longest)) - 2 * np.arange(LEVELS)):
        right, left, width = ends(step)
        if not np.isfinite(right - left):
            previous = []
            continue
        # Values that no longer differ have sunk into their own rounding.
        if right == left and previous and previous[0]:
            break
        noise = 2 * EPSILON * (abs(right) + abs(left)) / abs(width)
        row = [(right - left) / width]
        for k, coarser in enumerate(previous[:5], 1):
            row.append(row[-1] + (row[-1] - coarser) / (4.0 ** (order * k) - 1))
            if (error := abs(row[-1] - coarser) + noise) < least:
                best, least = row[-1], error
        if least <= max(4 * noise, 1e-13 * abs(best)):
            break
        previous = row
    return best, least


def jacobian(
    f: Callable[[np.ndarray], np.ndarray], u: np.ndarray, lower: np.ndarray, upper: np.ndarray, size: np.ndarray
) -> np.ndarray:
    """Row j is the derivative of the vector f by u[j], to about five digits. What is not finite counts as 0."""
    here = f(u)
    rows = np.zeros((len(u), len(here)))
    for j in range(len(u)):
        inward = 1 if upper[j] - u[j] >= u[j] - lower[j] else -1
        # Beside a singular bound, as of u·log(u), only a step much shorter than the distance to it will do.
        for step in sorted({1e-5 * size[j], 1e-3 * min(u[j] - lower[j], upper[j] - u[j], size[j] / 100)}):
            near = u.copy()
            near[j] = np.clip(u[j] + inward * step, lower[j], upper[j])
            if near[j] != u[j]:
                change = f(near) - here
                rows[j] = change / (near[j] - u[j])
                if abs(change[j]) > 1e-6 * abs(here[j]):
                    break
    return np.where(np.isfinite(rows), rows, 0)
