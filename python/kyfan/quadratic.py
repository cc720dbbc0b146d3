"""Strictly convex quadratic programs, solved to rounding."""
from __future__ import annotations

import numpy as np
from scipy.linalg import null_space
from scipy.optimize import nnls

from .seat import StrategySet


def best_step(
    strategies: StrategySet, u: np.ndarray, gradient: np.ndarray, root: np.ndarray, size: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """
    The step d that minimizes gradient·d + ½ dᵀHd, while u + d meets the bounds and the linearized constraints, and the
    constraints' multipliers. H is given by a square root of its inverse: H⁻¹ = root·rootᵀ. `size` is the unit of d.
    """
    count, unit = len(strategies.equality), np.eye(len(u))
    normals, values = strategies.constraints.jacobian(u), strategies.constraints.values(u)
    normals = np.where(np.isfinite(normals), normals, 0)
    equalities = np.flatnonzero(strategies.equality)
    # rows·d ≤ limits, with an equality as two rows.
    rows = np.vstack([normals, -normals[equalities], unit, -unit])
    limits = np.concatenate([-values, values[equalities], strategies.upper - u, u - strategies.lower])
    usable = np.flatnonzero(np.isfinite(limits) & rows.any(axis=1))
    free = -root @ (root.T @ gradient)
    multipliers = np.zeros(len(rows))
    # The margin keeps the two rows of an equality from excluding each other by rounding.
    margin = 1e-14 * abs(rows[usable]) @ (size + abs(free))
    multipliers[usable] = least_distance(rows[usable] @ root, limits[usable] + margin - rows[usable] @ free)
    if np.isnan(multipliers).any():
        # The numbers have overflowed.
        return np.full(len(u), np.nan), np.zeros(count)

    # On the active rows the step is found again without the multipliers, whose rounding a flat cost would magnify.
    active = multipliers > 0
    active[equalities] = rows[equalities].any(axis=1)
    step = free
    if active.any():
        lengths = np.linalg.norm(rows[active] * size, axis=1)
        face = rows[active] * size / lengths[:, None]
        step = size * np.linalg.lstsq(face, limits[active] / lengths, rcond=1e-12)[0]
        along = size[:, None] * null_space(face, rcond=1e-12)
        if along.size:
            stretched = np.linalg.solve(root, np.column_stack([along, step]))
            reduced, offset = stretched[:, :-1], stretched[:, -1]
            step = step - along @ np.linalg.solve(reduced.T @ reduced, along.T @ gradient + reduced.T @ offset)
    on_upper, on_lower = active[-2 * len(u) :].reshape(2, -1)
    step = np.where(on_upper, strategies.upper - u, np.where(on_lower, strategies.lower - u, step))
    multipliers[equalities] -= multipliers[count : count + len(equalities)]
    return step, multipliers[:count]


def least_distance(rows: np.ndarray, limits: np.ndarray) -> np.ndarray:
    """The multipliers of min ½‖w‖² subject to rows·w ≤ limits, by its dual in non-negative least squares."""
    if not (limits < 0).any():
        return np.zeros(len(limits))
    lengths = np.linalg.norm(rows, axis=1)
    reach = (-limits / lengths).max()
    matrix = -np.vstack([rows.T / lengths, limits / lengths / reach])
    columns = np.linalg.norm(matrix, axis=0)
    target = np.append(np.zeros(rows.shape[1]), 1)
    if not np.isfinite(matrix / columns).all():
        return np.full(len(limits), np.nan)
    weights, residual = nnls(matrix / columns, target, maxiter=30 * len(limits))
    return weights / columns * reach / lengths / max(residual**2, 1e-30)
