"""Reads the file that `kyfan split` wrote for an open seat."""
from __future__ import annotations

import os
import shlex
from dataclasses import dataclass, replace
from typing import Union

import numpy as np
import yaml

from .errors import InputError
from .functions import Functions, numbers, positions

NEWEST_FORMAT = 2

# Where a name's values stand in a vector: one position for a number, and a range for a vector.
Span = Union[int, slice]


@dataclass(frozen=True)
class StrategySet:
    """The strategies u with lower ≤ u ≤ upper, whose constraints are 0 where `equality` says so and otherwise at most 0."""

    lower: np.ndarray
    upper: np.ndarray
    constraints: Functions
    equality: np.ndarray

    def between(self, lower: np.ndarray, upper: np.ndarray) -> StrategySet:
        return replace(self, lower=np.clip(lower, self.lower, self.upper), upper=np.clip(upper, self.lower, self.upper))

    def violations(self, u: np.ndarray) -> np.ndarray:
        values = self.constraints.values(u)
        return np.where(self.equality, abs(values), np.maximum(values, 0))


class Seat:
    """One player's public half, and the right to its seat. Its slots are its own coordinates, followed by its inputs."""

    def __init__(self, data: dict):
        self.name, self.fingerprint, self.secret = data["name"], data["fingerprint"], data["secret"]
        self.maximizes = data.get("goal") == "payoff"
        lower, upper, reads = numbers(data["lower"]), numbers(data["upper"]), positions(data.get("reads", ""))
        self.size, self.inputs = len(lower), len(reads)
        start = numbers(data["start"]) if "start" in data else np.full(self.size, np.nan)
        inset = np.minimum((upper - lower) / 2, 1)
        self.start = np.where(np.isnan(start), np.clip(0, lower + inset, upper - inset), start)
        view, self.in_view = np.unique(
            np.append(int(data["offset"]) + np.arange(self.size), reads), return_inverse=True
        )
        self.view_size = len(view)

        variables = data["variables"]
        self.variables = spans(
            {each["name"]: int(each["size"]) if each["kind"] != "number" else None for each in variables}
        )
        simplices = [range(self.size)[self.variables[each["name"]]] for each in variables if each["kind"] == "simplex"]
        totals = [
            {"constant": -1, "index": " ".join(map(str, each)), "coefficient": "1 " * len(each), "is": "== 0"}
            for each in simplices
        ]
        constraints = totals + data.get("constraints", [])
        equality = np.array([row["is"] == "== 0" for row in constraints], dtype=bool)
        self.set = StrategySet(lower, upper, Functions(constraints, self.size), equality)

        names, shares = data["open"]["names"], data["open"].get("shares", [])
        self.names = spans({each["name"]: len(each["entries"]) if "keys" in each else None for each in names})
        self.entries = Functions([entry for each in names for entry in each["entries"]], self.size + self.inputs)
        self.shares = Functions(shares, self.size)
        self.shared_inputs = np.array([int(share["input"]) for share in shares], dtype=int)

    def slots_at(self, profile: np.ndarray) -> np.ndarray:
        """The slots at a profile in the view layout. The input for an aggregate is the others' part of it."""
        slots = profile[self.in_view]
        slots[self.size + self.shared_inputs] -= self.shares.values(slots[: self.size])
        return slots


def spans(sizes: dict[str, int | None]) -> dict[str, Span]:
    """Lays names out one after another. A number has no size."""
    laid, at = {}, 0
    for name, size in sizes.items():
        laid[name] = at if size is None else slice(at, at + size)
        at += 1 if size is None else size
    return laid


def read_seat(path: str | os.PathLike) -> Seat:
    try:
        with open(path, encoding="utf-8-sig") as file:
            exposed = os.name != "nt" and os.fstat(file.fileno()).st_mode & 0o077
            data = yaml.load(file, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    except OSError as error:
        raise InputError(f"{path}: cannot read it: {error.strerror}") from None
    except (yaml.YAMLError, UnicodeError):
        # The parser's own message quotes the file, which holds a secret.
        data = None
    if not isinstance(data, dict) or "secret" not in data:
        raise InputError(f'{path}: this is not a player\'s file; "kyfan split" writes those into players/')
    if data.get("format") not in [str(k + 1) for k in range(NEWEST_FORMAT)]:
        raise InputError(f"{path}: its format is unknown to this release of the package; install a newer one")
    if "open" not in data:
        raise InputError(
            f'{path}: this seat is not open; give the player "open: true" in the game file, and split it again'
        )
    if "generalized" in data:
        raise InputError(
            f'{path}: this player has constraints that read its rivals; seat it with "kyfan player --cost"'
        )
    if exposed:
        raise InputError(
            f"{path}: others can open this file, which holds a secret; run: chmod 600 {shlex.quote(str(path))}"
        )
    try:
        return Seat(data)
    except (AttributeError, IndexError, KeyError, SyntaxError, TypeError, ValueError) as error:
        raise InputError(f"{path}: the file was edited or damaged; split the game again") from error
