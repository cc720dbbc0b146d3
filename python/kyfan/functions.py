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
        self.linear = csr_matrix(
            (np.concatenate([[], *coefficients]), np.concatenate([[], *indices]), starts), (len(written), length)
        )
        self.linear.check_format()
        self.transposed = self.linear.T.tocsr()
        terms = [(k, term) for k, row in enumerate(written) for term in row.get("terms", [])]
        self.terms = [
            (
                Formula(term["formula"], term["slots"].split(), term.get("parts", [])),
                positions(term["variables"]),
                numbers(term.get("parameters", "")),
            )
            for _, term in terms
        ]
        self.rows = np.array([k for k, _ in terms], dtype=int)
        # One entry for each variable of each term: its position in z, its term, and the term's derivative by it.
        self.columns = np.array([j for _, variables, _ in self.terms for j in variables], dtype=int)
        self.owners = np.array([t for t, (_, variables, _) in enumerate(self.terms) for _ in variables], dtype=int)
        self.starts = np.cumsum([0, *(len(variables) for _, variables, _ in self.terms)])
        self.slopes, self.term_values = np.zeros(len(self.columns)), np.zeros(len(terms))
        self.last = np.full(len(self.columns), np.nan)

    def values(self, z: np.ndarray) -> np.ndarray:
        self._move_to(z)
        return self.constants + self.linear @ z + np.bincount(self.rows, self.term_values, len(self.constants))

    def gradient(self, z: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """The gradient of their weighted sum."""
        self._move_to(z)
        factors = weights[self.rows[self.owners]]
        return self.transposed @ weights + np.bincount(
            self.columns, np.where(factors == 0, 0, factors * self.slopes), len(z)
        )

    def jacobian(self, z: np.ndarray) -> np.ndarray:
        self._move_to(z)
        jacobian = self.linear.toarray()
        np.add.at(jacobian, (self.rows[self.owners], self.columns), self.slopes)
        return jacobian

    def _move_to(self, z: np.ndarray) -> None:
        """Differences move one coordinate at a time, so only the terms that read a changed one are worked out again."""
        now = z[self.columns]
        for t in set(self.owners[now != self.last]):
            formula, variables, parameters = self.terms[t]
            self.term_values[t], gradient = formula([*z[variables], *parameters])
            self.slopes[self.starts[t] : self.starts[t + 1]] = gradient[: len(variables)]
        self.last = now
