"""Holds a seat until the run has an outcome, connecting again whenever the connection is lost."""
from __future__ import annotations

import asyncio
import logging
import os
import random
import time
from dataclasses import dataclass

import numpy as np

from .connection import Lost, play_connection, target_of
from .cost import Cost, Function, Gradient, Value
from .errors import InputError, RunBroken
from .rounds import vector
from .seat import read_seat

FIRST_BACKOFF, LONGEST_BACKOFF = 0.05, 2.0
log = logging.getLogger("kyfan")


@dataclass(frozen=True)
class Outcome:
    """How the run ended for this player. `strategy` is an equilibrium's only if `status` is "solved"."""

    status: str
    message: str | None
    strategy: dict[str, Value]
    cost: float | None
    payoff: float | None
    regret: float | None


def play(seat: str | os.PathLike, connect: str, **options) -> Outcome:
    """Takes the arguments of `play_async`, and returns when the run has ended."""
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        pass
    else:
        raise InputError("an event loop is running here, as in a notebook: write await kyfan.play_async(...)")
    return asyncio.run(play_async(seat, connect, **options))


async def play_async(
    seat: str | os.PathLike,
    connect: str,
    *,
    cost: Function | None = None,
    payoff: Function | None = None,
    gradient: Gradient | None = None,
    ca: str | os.PathLike | None = None,
    wait: float = 3600,
) -> Outcome:
    """
    Plays an open seat.

    seat: the player's file, which `kyfan split` wrote.
    connect: the coordinator's address, such as ws://hub:7400.
    cost, payoff: one of the two, as a smooth function of the game's numbers by name: lambda v: v.price @ v.x.
    gradient: gives that function's partial derivative by each name that it uses. Without it, differences are taken.
    ca: the PEM file of the authority that signed the coordinator's certificate.
    wait: seconds to keep trying, whenever there is no coordinator.
    """
    if (
        (cost is None) == (payoff is None)
        or not callable(cost or payoff)
        or not (gradient is None or callable(gradient))
    ):
        raise InputError("give a function as either cost or payoff, and perhaps one as gradient")
    if not wait >= 0:
        raise InputError(f"wait cannot be {wait}: it must be 0 or more seconds")
    url, tls = target_of(connect, ca)
    place = read_seat(seat)
    own = Cost(place, cost or payoff, gradient, 1 if cost else -1)
    with np.errstate(all="ignore"):
        # Uneven numbers, at which a wrong term in a gradient does not vanish by chance.
        spread = np.random.default_rng(0).uniform(0.1, 0.4, place.size + place.inputs)
        own.check(
            np.clip(
                np.append(place.start, np.ones(place.inputs)) + spread * np.minimum(own.upper - own.lower, 1),
                own.lower,
                own.upper,
            )
        )

    lost_at, backoff, reason = time.monotonic(), FIRST_BACKOFF, None

    def on_seated() -> None:
        nonlocal lost_at, backoff, reason
        lost_at, backoff, reason = None, FIRST_BACKOFF, None
        log.info("Seated %s", place.name)

    while True:
        try:
            message = await play_connection(own, url, tls, on_seated)
            break
        except Lost as lost:
            lost_at = lost_at or time.monotonic()
            if time.monotonic() - lost_at > wait:
                raise RunBroken(f"no coordinator at {url} within {wait} s: {lost}") from None
            if reason != (reason := str(lost)):
                log.warning("Waiting for the coordinator: %s", reason)
        # The jitter keeps hundreds of players from all calling at once.
        await asyncio.sleep(backoff * random.SystemRandom().uniform(0.5, 1))
        backoff = min(2 * backoff, LONGEST_BACKOFF)

    values, [paid], [regret] = vector(message, "strategy", place.size), message["cost"], message["regret"]
    strategy = {name: values[span].copy() for name, span in place.variables.items()}
    return Outcome(message["status"], message.get("message"), strategy, paid, None if paid is None else -paid, regret)
