"""Minimizes a player's cost over its own set, by Newton steps on quadratic models."""
from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .cost import OwnCost, sizes_of
from .differences import EPSILON, jacobian
from .quadratic import best_step
from .seat import StrategySet

MOST_STEPS = 200


@dataclass(frozen=True)
class Subproblem:
    """f(u) + tilt·(u − x) + ½ Σ ρⱼ(uⱼ − xⱼ)² over the set: (3.1), and with ρ = 0 the best response."""

    cost: OwnCost
    strategies: StrategySet
    x: np.ndarray
    tilt: np.ndarray
    rho: np.ndarray | float = 0.0

    def value(self, u: np.ndarray) -> float:
        return self.cost.value(u) + (self.tilt + self.rho * (u - self.x) / 2) @ (u - self.x)

    def gradient(self, u: np.ndarray) -> np.ndarray:
        return self.cost.gradient(u) + self.tilt + self.rho * (u - self.x)

    def noise(self, u: np.ndarray, gradient: np.ndarray) -> float:
        """The rounding error of a value. Code hides its terms, so this is a guess with a margin."""
        return 64 * EPSILON * (abs(self.cost.value(u)) + (abs(gradient) + 2 * abs(self.tilt)) @ abs(u))

    def minimize(self, start: np.ndarray) -> np.ndarray:
        lower, upper = self.strategies.lower, self.strategies.upper
        u = np.clip(start, lower, upper)
        gradient = self.gradient(u)
        multipliers = penalties = np.zeros(len(self.strategies.equality))
        root, last, blind = None, np.inf, 0
        for _ in range(MOST_STEPS):
            if not np.isfinite(gradient).all():
                break
            size = sizes_of(u, lower, upper) + (lower == upper)
            if root is None:
                root = self._inverse_root(u, gradient, multipliers, size)
            step, multipliers = best_step(self.strategies, u, gradient, root, size)
            length = abs(step / size).max()
            if not np.isfinite(length):
                break
            penalties = np.maximum(2 * abs(multipliers), penalties / 2)
            found = self._line_search(u, gradient, step, penalties)
            if found is None:
                break
            u, is_visible = found
            blind = 0 if is_visible else blind + 1
            # Once the values can tell no more, the steps go on for as long as they shrink.
            if length < 1e-13 or (blind > 2 and length > last / 2):
                break
            if length > last / 10 or (self.strategies.constraints.terms and last == np.inf):
                root = None
            gradient, last = self.gradient(u), length
        return u

    def _inverse_root(
        self, u: np.ndarray, gradient: np.ndarray, multipliers: np.ndarray, size: np.ndarray
    ) -> np.ndarray:
        """A square root of the inverse of the Lagrangian's Hessian, whose curvatures are first made positive."""
        strategies = self.strategies
        rows = jacobian(
            lambda v: self.gradient(v) + strategies.constraints.gradient(v, multipliers),
            u,
            strategies.lower,
            strategies.upper,
            size,
        )
        curvatures, axes = np.linalg.eigh((rows + rows.T) / 2 * np.outer(size, size))
        floor = max(1e-10 * abs(curvatures).max(), 1e-5 * np.linalg.norm(gradient * size)) or 1
        return size[:, None] * axes / np.sqrt(np.maximum(abs(curvatures), floor))

    def _line_search(
        self, u: np.ndarray, gradient: np.ndarray, step: np.ndarray, penalties: np.ndarray
    ) -> tuple[np.ndarray, bool] | None:
        """A point along the step that is no worse, and whether it is visibly better. Violations count at their penalties."""
        strategies = self.strategies
        penalty = penalties @ strategies.violations(u)
        here, slope = self.value(u) + penalty, min(0, gradient @ step - penalty)
        noise = self.noise(u, gradient) + 64 * EPSILON * penalties @ abs(strategies.constraints.jacobian(u)) @ abs(u)
        for fraction in 0.5 ** np.arange(60):
            v = np.clip(u + fraction * step, strategies.lower, strategies.upper)
            change = self.value(v) + penalties @ strategies.violations(v) - here
            if np.isfinite(change) and change <= 0.1 * fraction * slope + noise:
                return v, change < -noise
        return None
