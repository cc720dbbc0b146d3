"""The public formulas in a seat's file, with their gradients. They are walked as data, and never run as code."""
from __future__ import annotations

import ast
import re
from typing import Callable, Sequence

import numpy as np

# For each operation: its value, followed by its derivative by each operand.
OPERATIONS: dict[str, Callable[..., tuple]] = {
    "Add": lambda a, b: (a + b, 1, 1),
    "Sub": lambda a, b: (a - b, 1, -1),
    "Mult": lambda a, b: (a * b, b, a),
    "Div": lambda a, b: (a / b, 1 / b, -a / b**2),
    "Pow": lambda a, b: (a**b, b * a ** (b - 1), a**b * np.log(a) if a > 0 else 0),
    "USub": lambda a: (-a, -1),
    "exp": lambda a: (np.exp(a), np.exp(a)),
    "log": lambda a: (np.log(a), 1 / a),
    "sqrt": lambda a: (np.sqrt(a), 0.5 / np.sqrt(a)),
    "abs": lambda a: (abs(a), np.sign(a)),
    "tanh": lambda a: (np.tanh(a), 1 - np.tanh(a) ** 2),
    "sin": lambda a: (np.sin(a), np.cos(a)),
    "cos": lambda a: (np.cos(a), -np.sin(a)),
    "min": lambda a, b: (a, 1, 0) if a <= b else (b, 0, 1),
    "max": lambda a, b: (a, 1, 0) if a >= b else (b, 0, 1),
    "norm": lambda a, b: (r := np.hypot(a, b), r and a / r, r and b / r),
}


class Formula:
    """A list of steps. Each reads the slots, the constants or earlier steps, by their positions in one list of values."""

    def __init__(self, text: str, slots: list[str], parts: list[str]):
        self.slots = len(slots)
        self.values: list[np.float64] = [np.float64(0)] * self.slots
        self.steps: list[tuple[int, Callable[..., tuple], list[int]]] = []
        positions = {name: k for k, name in enumerate(slots)}
        for k, part in enumerate(parts):
            positions[f"_{k + 1}"] = self._read(part, positions)
        self.result = self._read(text, positions)

    def __call__(self, slots: Sequence[np.float64]) -> tuple[float, np.ndarray]:
        """The value, and its gradient by the slots."""
        values = [*slots, *self.values[self.slots :]]
        slopes = []
        for position, operation, operands in self.steps:
            values[position], *slope = operation(*(values[k] for k in operands))
            slopes.append(slope)
        adjoint = np.zeros(len(values))
        adjoint[self.result] = 1
        for (position, _, operands), slope in zip(reversed(self.steps), reversed(slopes)):
            if adjoint[position]:
                for k, partial in zip(operands, slope):
                    adjoint[k] += adjoint[position] * partial
        return values[self.result], adjoint[: self.slots]

    def _read(self, text: str, positions: dict[str, int]) -> int:
        # A slot's name, such as south.x[2], need not be one of Python's.
        names = "|".join(map(re.escape, sorted(positions, key=len, reverse=True)))
        plain = re.sub(rf"(?<![\w.])(?:{names})(?![\w(])", lambda name: f"v{positions[name[0]]}", text)
        return self._add(ast.parse(plain.replace("^", "**"), mode="eval").body)

    def _add(self, node: ast.expr) -> int:
        # A long sum leans to the left, deeper than Python may recurse.
        chain = []
        while isinstance(node, ast.BinOp):
            chain.append(node)
            node = node.left
        if isinstance(node, ast.Name):
            position = int(node.id[1:])
        elif isinstance(node, ast.Constant):
            position = self._keep(node.value)
        elif isinstance(node, ast.UnaryOp):
            position = self._step(type(node.op).__name__, [self._add(node.operand)])
        else:
            position = self._step(node.func.id, [self._add(argument) for argument in node.args])
        for link in reversed(chain):
            position = self._step(type(link.op).__name__, [position, self._add(link.right)])
        return position

    def _keep(self, value: float) -> int:
        self.values.append(np.float64(value))
        return len(self.values) - 1

    def _step(self, name: str, operands: list[int]) -> int:
        self.steps.append((self._keep(0), OPERATIONS[name], operands))
        return len(self.values) - 1
