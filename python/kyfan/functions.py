"""The public functions in a seat's file: constraints, and what each name stands for."""
from __future__ import annotations

import numpy as np
from scipy.sparse import csr_matrix

from .formula import Formula


def numbers(text: str) -> np.ndarray:
    """A list of numbers as the file writes it: with spaces between them, and `none` where there is none."""
    return np.array([float(word.replace("none", "nan")) for word in text.split()])


def positions(text: str) -> np.ndarray:
    return numbers(text).astype(int)


class Functions:
    """Several functions of one vector z. Each is constant + Σ coefficient·z[index] + Σ terms, where a term is a formula."""

    def __init__(self, written: list[dict], length: int):
        self.constants = np.array([float(row.get("constant", 0)) for row in written])
        indices = [positions(row.get("index", "")) for row in written]
        coefficients = [numbers(row.get("coefficient", "")) for row in written]
        starts = np.cumsum([0, *map(len, indices)])
        self.linear = csr_matrix((np.concatenate([[], *coefficients]), np.concatenate([[], *indices]), starts), (len(written), length))
        self.linear.check_format()
        self.transposed = self.linear.T.tocsr()
        self.terms = [
            (k, Formula(term["formula"], term["slots"].split(), term.get("parts", [])), positions(term["variables"]), numbers(term.get("parameters", "")))
            for k, row in enumerate(written)
            for term in row.get("terms", [])
        ]

    def values(self, z: np.ndarray) -> np.ndarray:
        values = self.constants + self.linear @ z
        for k, formula, variables, parameters in self.terms:
            values[k] += formula(np.append(z[variables], parameters))[0]
        return values

    def gradient(self, z: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """The gradient of their weighted sum."""
        gradient = self.transposed @ weights
        for k, formula, variables, parameters in self.terms:
            if weights[k]:
                gradient[variables] += weights[k] * formula(np.append(z[variables], parameters))[1][: len(variables)]
        return gradient

    def jacobian(self, z: np.ndarray) -> np.ndarray:
        jacobian = self.linear.toarray()
        for k, formula, variables, parameters in self.terms:
            jacobian[k, variables] += formula(np.append(z[variables], parameters))[1][: len(variables)]
        return jacobian
