"""Global best responses by dense sampling and local polishing. Nothing here comes from kyfan."""
import numpy as np
from scipy.optimize import minimize

FUNCTIONS = {name: getattr(np, name) for name in ("exp", "log", "sqrt", "abs", "sin", "cos", "tanh")}
FUNCTIONS.update(min=np.minimum, max=np.maximum)
SAMPLES, POLISHED = 40_000, 4
# A profile is an equilibrium if no regret and no breach is larger.
ACCURACY = 1e-6


def function(text, names, profile):
    """The formula as a function of the variables in `names`, with the others as in the profile."""
    code = compile(text.replace("^", "**"), "formula", "eval")
    fixed = {**FUNCTIONS, **{name: np.float64(value) for name, value in profile.items()}}
    return lambda u: eval(code, fixed, dict(zip(names, u))) + 0 * u[0]


def candidates(player, x, rng):
    """One column for each: spread over the set, pushed to its faces, far out, and near x at every scale."""
    if player.simplex:
        spread = [rng.dirichlet([shape] * len(x), SAMPLES // 4).T for shape in (0.1, 1)]
        share = 10 ** rng.uniform(-7, 0, SAMPLES // 4)
        return np.hstack([np.eye(len(x)) * (1 - 1e-15) + 1e-300, *spread, (1 - share) * x[:, None] + share * spread[0]])
    lower, upper = np.array(list(player.bounds.values()), float).T[:, :, None]
    shape = (len(x), SAMPLES)
    spread = rng.uniform(np.maximum(lower, -6) - 0.2, np.minimum(upper, 6) + 0.2, shape)
    around = x[:, None] + rng.normal(size=shape) * 10 ** rng.uniform(-6, 4, SAMPLES) * (rng.random(shape) < 0.8)
    return np.clip(np.hstack([spread, around, np.array(player.wells).reshape(-1, len(x)).T]), lower, upper)


def regret(game, player, profile, rng):
    """Infinite where the cost is undefined or a constraint is broken."""
    names = list(player.bounds)
    x = np.array([profile[name] for name in names])
    cost = function(player.cost, names, profile)
    rows = [function(text, names, profile) for text in player.constraints + game.shared]
    if not np.isfinite(cost(x)) or any(row(x) > ACCURACY for row in rows):
        return np.inf

    def value(u):
        allowed = np.all([row(u) <= max(0, row(x)) for row in rows], axis=0)
        return np.where(allowed & ~np.isnan(cost(u)), cost(u), np.inf)

    points = candidates(player, x, rng)
    values = value(points)
    best, starts = values.min(), []
    for k in np.argsort(values)[:2000]:
        if len(starts) < POLISHED and all(np.abs(points[:, k] - start).max() > 0.2 for start in starts):
            starts.append(points[:, k])
    constraints = [{"type": "ineq", "fun": lambda u, row=row: -row(u) - 1e-10} for row in rows]
    constraints += [{"type": "eq", "fun": lambda u: u.sum() - 1}] * player.simplex
    bounds = list(player.bounds.values())
    for start in [x, *starts]:
        ends = [minimize(cost, start, method="SLSQP", bounds=bounds, constraints=constraints, tol=1e-12).x]
        if not player.simplex:
            options = {"xatol": 1e-9, "fatol": 1e-10, "maxfev": 300}
            ends.append(minimize(value, start, method="Nelder-Mead", bounds=bounds, options=options).x)
        best = min(best, *(value(u / u.sum() if player.simplex else u) for u in ends))
    return float(cost(x) - best)


def worst_regret(game, profile):
    rng = np.random.default_rng(0)
    with np.errstate(all="ignore"):
        return max(regret(game, player, profile, rng) for player in game.players)
