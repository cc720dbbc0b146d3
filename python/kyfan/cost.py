"""Turns the user's function of the game's names into a function of the seat's slots."""
from __future__ import annotations

from typing import Callable, Mapping, Union

import numpy as np

from .differences import derivative
from .errors import InputError
from .seat import Seat

Value = Union[float, np.ndarray]


class Values:
    """The game's numbers by name, as in `v.x` or `v["south.y"]`. An indexed name gives an array."""

    def __init__(self, seat: Seat, entries: np.ndarray):
        self.__seat, self.__entries = seat, entries

    def __getitem__(self, name: str) -> Value:
        names = self.__seat.names
        if name not in names:
            raise InputError(
                f'the seat of {self.__seat.name} cannot read "{name}"; it reads {", ".join(list(names)[:20])}'
            )
        return self.__entries[names[name]].copy()

    __getattr__ = __getitem__


Function = Callable[[Values], float]
Gradient = Callable[[Values], Mapping[str, Value]]


class Cost:
    """f(z), where z is the player's own coordinates followed by its inputs. `sign` is −1 for a payoff."""

    def __init__(self, seat: Seat, function: Function, gradient: Gradient | None, sign: int):
        self.seat, self.function, self.partials, self.sign = seat, function, gradient, sign
        self.lower = np.append(seat.set.lower, np.full(seat.inputs, -np.inf))
        self.upper = np.append(seat.set.upper, np.full(seat.inputs, np.inf))

    def value(self, z: np.ndarray) -> float:
        value = self._call(self.function, z)
        if np.ndim(value) or np.asarray(value).dtype.kind not in "fiu":
            raise InputError(f"the cost must return one real number, and it returned {type(value).__name__}")
        return self.sign * np.float64(value)

    def gradient(self, z: np.ndarray, count: int) -> np.ndarray:
        """The derivatives by the first `count` slots."""
        if not self.partials:
            return self._differences(z, count)[0]
        seat, partials = self.seat, self._call(self.partials, z)
        if not isinstance(partials, Mapping):
            raise InputError('the gradient must return a dict from names to derivatives, such as {"x": 2*v.x}')
        weights = np.zeros(len(seat.entries.constants))
        for name, partial in partials.items():
            if name not in seat.names:
                raise InputError(f'the gradient has a derivative by "{name}", which the seat does not read')
            try:
                weights[seat.names[name]] = partial
            except (TypeError, ValueError):
                raise InputError(
                    f'the derivative by "{name}" must have the shape {weights[seat.names[name]].shape}'
                ) from None
        return self.sign * seat.entries.gradient(z, weights)[:count]

    def check(self, z: np.ndarray) -> None:
        """Refuses a gradient that disagrees with the values at z, since it would lead to a wrong equilibrium."""
        if not np.isfinite(self.value(z)) or not self.partials:
            return
        given, (measured, error) = self.gradient(z, len(z)), self._differences(z, len(z))
        wrong = np.flatnonzero(
            abs(given - measured) > 100 * error + 1e-6 * (abs(measured) + 1e-3 * abs(measured).max())
        )
        if len(wrong):
            seat, slot = self.seat, wrong[0]
            moved = seat.entries.jacobian(z)[:, slot]
            names = " or ".join(f'"{name}"' for name, span in seat.names.items() if np.any(moved[span]))
            figures = f"it gives {self.sign * given[slot]:.6g} where differences give {self.sign * measured[slot]:.6g}"
            raise InputError(f"the gradient does not fit the cost: {figures}. Look at the derivative by {names}")

    def _differences(self, z: np.ndarray, count: int) -> np.ndarray:
        here, near = self.value(z), z.copy()
        sizes = sizes_of(z, self.lower, self.upper)
        estimates = []
        for k in range(count):

            def moved(step: float) -> float:
                near[k] = min(max(z[k] + step, self.lower[k]), self.upper[k])
                return self.value(near)

            estimates.append(derivative(moved, here, z[k] - self.lower[k], self.upper[k] - z[k], sizes[k]))
            near[k] = z[k]
        return np.transpose(estimates)

    def _call(self, code: Function | Gradient, z: np.ndarray):
        return code(Values(self.seat, self.seat.entries.values(z)))


def sizes_of(z: np.ndarray, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
    """How far each coordinate might move: at least 1 or its range, so that one near 0 still has a length."""
    return np.maximum(abs(z), np.minimum(upper - lower, 1))


class OwnCost:
    """The cost as a function of the player's own strategy, against fixed inputs."""

    def __init__(self, cost: Cost, inputs: np.ndarray):
        self.cost, self.inputs = cost, inputs

    def value(self, u: np.ndarray) -> float:
        return self.cost.value(np.append(u, self.inputs))

    def gradient(self, u: np.ndarray) -> np.ndarray:
        return self.cost.gradient(np.append(u, self.inputs), len(u))

    def whole_gradient(self, u: np.ndarray) -> np.ndarray:
        """By the own coordinates, and then by the inputs."""
        return self.cost.gradient(np.append(u, self.inputs), len(u) + len(self.inputs))
