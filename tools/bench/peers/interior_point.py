"""Mehrotra's primal-dual method for a variational inequality over a polyhedron, with scipy's sparse LU."""
import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import splu

# Added to the diagonal, so that no pivoting is needed, even with redundant equalities.
SHIFT = 1e-8


def factor(matrix, order):
    return splu(matrix.tocsc(), permc_spec=order, diag_pivot_thresh=0, options={"SymmetricMode": True})


def ordering(matrix):
    """Minimum degree, with the long rows last, since they would make it take quadratic time."""
    pattern = ((abs(matrix) + abs(matrix.T)) > 0).astype(float).tocsr()
    degree = np.diff(pattern.indptr)
    long = degree > max(200, 3 * np.sqrt(len(degree)))
    short = np.flatnonzero(~long)
    lu = factor(pattern[short][:, short] + sp.diags(degree[short] + 1.0), "MMD_AT_PLUS_A")
    return np.r_[short[np.argsort(lu.perm_c)], np.flatnonzero(long)]


def solve(field, z, lower, upper, A, b, G, h, tolerance=1e-8):
    """Solves over Az = b, Gz <= h and the bounds, from z within the bounds. field(z) gives F and its Jacobian."""
    free = np.flatnonzero(lower < upper)
    unit = sp.identity(len(z), format="csr")
    low, high = (free[np.isfinite(bound[free])] for bound in (lower, upper))
    C, d = sp.vstack([G, -unit[low], unit[high]]).tocsr(), np.r_[h, -lower[low], upper[high]]
    n, m, k = len(free), len(b), len(h)
    Af, Cf = A[:, free], C[:, free]
    Gf, Bf = Cf[:k], Cf[k:]
    s = d - C @ z
    s[:k] = np.maximum(s[:k], 1)
    size = 1 + abs(field(z)[0]).max()
    y, price, order = np.zeros(m), size / np.maximum(s, 1), None
    shift = sp.diags(SHIFT * np.r_[np.ones(n), -np.ones(m + k)])
    for _ in range(200):
        F, J = field(z)
        dual, equal, slack = F[free] + Af.T @ y + Cf.T @ price, A @ z - b, C @ z + s - d
        gap = s @ price / len(s)
        primal = abs(np.r_[equal, slack]).max() / (1 + abs(z).max())
        if max(abs(dual).max() / (1 + abs(F).max()), primal, gap) < tolerance:
            return z
        H = J.tocsr()[free][:, free] + sp.diags(abs(Bf).T @ (price / s)[k:])
        rows = sp.vstack([Af, Gf])
        K = sp.bmat([[H, rows.T], [rows, sp.diags(np.r_[np.zeros(m), -(s / price)[:k]])]], format="csr")
        order = ordering(K) if order is None else order
        lu = factor((K + shift)[order][:, order], "NATURAL")

        def direction(target):
            pull = (target + price * slack) / s
            right = -np.r_[dual + Bf.T @ pull[k:], equal, (pull * s / price)[:k]]
            step = np.zeros(len(right))
            for _ in range(2):
                step[order] += lu.solve((right - K @ step)[order])
            ds = -slack - Cf @ step[:n]
            dprice = (target - price * ds) / s
            dprice[:k] = step[n + m :]
            return step, ds, dprice, 1 / max(1, (-ds / s).max() / 0.995, (-dprice / price).max() / 0.995)

        _, ds, dprice, length = direction(-s * price)
        centring = ((s + length * ds) @ (price + length * dprice) / len(s) / gap) ** 3
        step, ds, dprice, length = direction(max(centring * gap, tolerance / 10) - s * price - length * ds * dprice)
        z[free] += length * step[:n]
        y, s, price = y + length * step[n : n + m], s + length * ds, price + length * dprice
    raise RuntimeError("the interior-point method did not converge")
