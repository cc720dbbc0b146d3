"""From a round's question to its answer, as they are on the wire."""
from __future__ import annotations

import numpy as np

from .certificate import certify
from .cost import Cost, OwnCost
from .errors import RunBroken
from .prediction import predict

ASKED = ("profile", "rho", "tilt", "deviation", "size", "length", "lower", "upper")
IN_VIEW = ("profile", "size", "length")


def vector(message: dict, field: str, length: int) -> np.ndarray:
    data = message.get(field)
    if (
        not isinstance(data, bytes)
        or len(data) != 8 * length
        or not np.isfinite(values := np.frombuffer(data, "<f8")).all()
    ):
        raise RunBroken(f'the coordinator broke the protocol: "{field}" must hold {length} finite numbers')
    return values


def answer(cost: Cost, message: dict) -> dict:
    seat = cost.seat
    is_prediction = message["type"] == "predict"
    fields = {
        "profile",
        "rho" if is_prediction else "size",
        *(field for field in ASKED if message.get(field) is not None),
    }
    question = {field: vector(message, field, seat.view_size if field in IN_VIEW else seat.size) for field in fields}
    with np.errstate(all="ignore"):
        x, inputs = np.split(seat.slots_at(question["profile"]), [seat.size])
        own = OwnCost(cost, inputs)
        reply = (predict if is_prediction else certify)(seat, own, x, question)
    singular = not all(np.isfinite(values).all() for values in reply.values())
    vectors = {field: np.zeros_like(values) if singular else values for field, values in reply.items()}
    packed = {field: np.asarray(values, "<f8").tobytes() for field, values in dict(vectors, singular=singular).items()}
    return dict(type="answer", round=message.get("round"), **packed)
