"""Collects a game's variational inequality. Every expression is a sparse matrix that acts on all the variables."""
import numpy as np
import scipy.sparse as sp

# More than the variables of any game. Rows are cut to size once all the variables are known.
WIDTH = 1 << 19


def scaled(weights, rows):
    return sp.diags(np.broadcast_to(weights, rows.shape[:1]).astype(float)) @ rows


def summing(groups, count):
    """The matrix that adds each entry to its group."""
    return sp.csr_matrix((np.ones(len(groups)), (groups, np.arange(len(groups)))), (count, len(groups)))


class Inequality:
    def __init__(self):
        self.start, self.lower, self.upper = np.zeros((3, 0))
        self.equalities, self.limits = ([(sp.csr_matrix((0, WIDTH)), 0)] for _ in range(2))

    def variables(self, count, lower=-np.inf, upper=np.inf, start=None):
        lower, upper = np.broadcast_to(lower, count), np.broadcast_to(upper, count)
        if start is None:
            start = np.where(np.isfinite(lower), lower, -1) + np.minimum(1, (upper - lower) / 2)
        rows = sp.eye(count, WIDTH, len(self.start), format="csr")
        self.start, self.lower, self.upper = np.r_[self.start, start], np.r_[self.lower, lower], np.r_[self.upper, upper]
        return rows

    def aggregate(self, rows):
        """Auxiliary variables that equal the rows, and keep the Jacobian sparse."""
        new = self.variables(rows.shape[0], start=self.cut(rows) @ self.start)
        self.equalities.append((new - rows, 0))
        return new

    def cut(self, rows):
        return rows.tocsr()[:, : len(self.start)]

    def stacked(self, pairs):
        sides = [np.broadcast_to(side, rows.shape[:1]) for rows, side in pairs]
        return sp.vstack([self.cut(rows) for rows, _ in pairs], format="csr"), np.concatenate(sides)

    def affine(self, *parts):
        """The field whose first entries are rows·z + constant, for each part in turn."""
        J, constant = self.stacked(parts)
        return lambda z: (J @ z + constant, J)

    def arguments(self, field):
        """The solver's arguments. The field is 0 on the auxiliary variables, which come last."""

        def whole(z):
            F, J = field(z)
            rest = len(z) - len(F)
            return np.r_[F, np.zeros(rest)], sp.vstack([J, sp.csr_matrix((rest, len(z)))])

        return whole, self.start, self.lower, self.upper, *self.stacked(self.equalities), *self.stacked(self.limits)
