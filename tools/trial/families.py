"""Seeded families of small games. Their variables and costs are of about size 1, so the judge needs no scale."""
from dataclasses import dataclass, field
from math import inf


@dataclass
class Player:
    bounds: dict  # by variable; names are unique in a game
    cost: str
    constraints: list = field(default_factory=list)  # each is held at or below 0
    simplex: bool = False
    wells: list = field(default_factory=list)  # strategies that the judge's grid might miss


@dataclass
class Game:
    players: list
    shared: list = field(default_factory=list)
    has_equilibrium: bool = True  # False only where it is known to have none


FAMILIES = []
OPEN, FREE = (0, inf), (-inf, inf)


def family(make):
    FAMILIES.append(make)
    return make


class Draw:
    def __init__(self, rng):
        self.rng = rng

    def __call__(self, low, high):
        """A number, in brackets so that it can stand anywhere in a formula."""
        return f"({self.rng.uniform(low, high):.5g})"

    def decades(self, low, high):
        return f"{10 ** self.rng.uniform(low, high):.4g}"

    def pick(self, *choices):
        return choices[self.rng.integers(len(choices))]


def duel(make):
    """Two players of the same form, from their own names and their rival's."""
    return [make("a", "b", "c", "d"), make("c", "d", "a", "b")]


def mixes(counts, cost):
    names = [[f"{'uvw'[i]}{k}" for k in range(count)] for i, count in enumerate(counts)]
    return Game([Player(dict.fromkeys(own, (0, 1)), cost(i, names), simplex=True) for i, own in enumerate(names)])


@family
def stepped_market(r):
    names = "abcd"[: r.pick(2, 3, 4)]
    total = " + ".join(names)
    cost = lambda q: f"{r(0, 2)}*{q} + {r(0, 3)}*max(0, {q} - {r(0.2, 2)}) - (6 - ({total}))*{q}"
    return Game([Player({q: (0, r.pick(inf, 1, 2.5))}, cost(q)) for q in names], [f"{total} - {r(1, 5)}"])


@family
def polynomials(r):
    cost = lambda x, z: f"{x}^6/6 + {r(-1.5, 0)}*{x}^4 + {r(-1, 1)}*{x}^3 + {r(-1, 2)}*{x}^2 + {r(-1, 1)}*{x}*{z}"
    return Game(duel(lambda x, y, z, _: Player({x: r.pick(FREE, (-2, 2), OPEN)}, cost(x, z))))


@family
def waves(r):
    cost = lambda x, y, z: f"{r(0.05, 1)}*({x}^2 + {y}^2) + sin({r(1, 6)}*{x} + {r(-1, 1)}*{z})*cos({r(1, 4)}*{y} + {r(0, 3)})"
    return Game(duel(lambda x, y, z, _: Player({x: r.pick(FREE, (-3, 3)), y: (-3, 3)}, cost(x, y, z))))


@family
def hidden_wells(r):
    names = "abe"[: r.pick(1, 2, 3)]
    centre = [r(-4, 4) for _ in names]
    q = f"{r.decades(0, 6)}*({' + '.join(f'({x} - {c})^2' for x, c in zip(names, centre))})"
    well = r.pick(f"exp(-{q})", f"1/(1 + {q})", f"max(0, 1 - {q})", f"(1 - tanh({q}))")
    cost = f"({' + '.join(f'{x}^2' for x in names)} + a*{names[-1]}/2)/8 + 0.1*a*c - {r(1, 6)}*{well}"
    searcher = Player(dict.fromkeys(names, r.pick(FREE, (-5, 5))), cost, wells=[[eval(c) for c in centre]])
    return Game([searcher, Player({"c": FREE}, f"(c - {r(-1, 1)}*a - 1)^2")])


@family
def poles(r):
    at = r(0.5, 3.5)
    falling = [f"1/(a - {at})", f"log(abs(a - {at}))", f"-1/(a + b - {at})^2"]
    pole = r.pick(*falling, f"1/(a - {at})^2", f"-log(abs(a - {at}))", f"1/(a + b - {at})^2")
    cost = f"(a - {r(0, 4)} - c/4)^2 + (b - a/3)^2 + {r.decades(-5, 0)}*({pole})"
    players = [Player({"a": (0, 4), "b": (0, 2)}, cost), Player({"c": FREE}, "(c + a/2)^2")]
    return Game(players, has_equilibrium=pole not in falling)


@family
def no_best_response(r):
    tail = r.pick("1/(1 + a)", "-tanh(a)", "exp(-a^2)", "sqrt(1 + a^2) - a", "log(1 + exp(-a))", "b^2 + (a*b - 1)^2", "-a/(a + c)")
    cost = f"{r.decades(-3, 1)}*({tail})" + r.pick("", " + (b - c)^2" if "b" not in tail else "")
    players = [Player({"a": OPEN, "b": FREE}, cost), Player({"c": OPEN}, f"(c - {r(1, 2)})^2")]
    return Game(players, has_equilibrium=False)


@family
def chases(r):
    box, gap = (0, r.pick(1, 3)), r.decades(-2, 0)
    flight = r.pick(
        [Player({"a": box}, "abs(a - c)"), Player({"c": box}, f"-{r(0.1, 2)}*abs(a - c)")],
        [Player({"a": FREE}, "1 - cos(a - c)"), Player({"c": FREE}, f"{r(0.1, 2)}*cos(a - c)")],
        [Player({"a": OPEN}, f"abs(a - c - {gap})"), Player({"c": OPEN}, f"(c - a - {gap})^2")],
        [Player({"a": OPEN}, f"exp(c - a + {gap}) + a"), Player({"c": OPEN}, "(c - a)^4")],
    )
    return Game(flight, has_equilibrium=False)


@family
def bimatrices(r):
    entry = lambda: r.pick(*range(-3, 4), *range(-3, 4), r(-3, 3), r.pick(0, 0, r.decades(4, 10)))
    cost = lambda i, names: " + ".join(f"{x}*({' + '.join(f'({entry()})*{y}' for y in names[1 - i])})" for x in names[i])
    return mixes([r.pick(2, 3, 4, 5), r.pick(2, 3, 4)], cost)


@family
def three_player_tables(r):
    cost = lambda _, names: " + ".join(f"{r(-2, 2)}*{x}*{y}*{z}" for x in names[0] for y in names[1] for z in names[2])
    return mixes([2, r.pick(2, 3), 2], cost)


@family
def quantal_responses(r):
    heat = r.decades(-1.5, 0)
    line = lambda x, rivals: f"{x}*({heat}*log({x}/{r(0.1, 1)}) + {' + '.join(f'{r(-1, 1)}*{y}' for y in rivals)})"
    return mixes([r.pick(2, 3, 4), 3], lambda i, names: " + ".join(line(x, names[1 - i]) for x in names[i]))


@family
def linear_programs(r):
    cost = lambda x, y, z, w: f"({r(-2, 1)} + {r(-1, 1)}*{z})*{x} + ({r.pick(-1, r(-2, 1))} + {r.pick(0, r(0, 1))}*{w})*{y}"
    players = duel(lambda x, y, z, w: Player({x: OPEN, y: OPEN}, cost(x, y, z, w), [f"{x} + {r.pick(1, r(0.3, 3))}*{y} - 2"]))
    return Game(players, [f"a + {r(0, 2)}*b + c + d - {r(1, 4)}", f"b - d - {r(0, 1)}"])


@family
def scale_economies(r):
    outlay = lambda x: r.pick(f"sqrt({x})", f"min(1, {r.decades(0, 4)}*{x})", f"log(1 + {r.decades(0, 3)}*{x})/3")
    cost = lambda x, y, z, w: f"{r(0.3, 3)}*{outlay(x)} + {r(0, 2)}*{y} + {y}^2 - (4 - {x} - {y} - {z} - {w})*({x} + {y})"
    return Game(duel(lambda x, y, z, w: Player({x: r.pick(OPEN, (0, 3)), y: OPEN}, cost(x, y, z, w))))


@family
def locations(r):
    distance = lambda u, v: r.pick(f"sqrt(({u})^2 + ({v})^2)", f"(abs({u}) + abs({v}))", f"max(abs({u}), abs({v}))")
    sites = lambda x, y: " + ".join(f"{r(0.2, 2)}*{distance(f'{x} - {r(-2, 2)}', f'{y} - {r(-2, 2)}')}" for _ in range(3))
    return Game(duel(lambda x, y, z, w: Player({x: FREE, y: FREE}, f"{sites(x, y)} + {r(0, 0.5)}*(({x} - {z})^2 + ({y} - {w})^2)")))


@family
def consumers(r):
    def player(x, y, z, w):
        good = f"({y} + {r(0, 1)}*{w})"
        utility = r.pick(f"{x}^{r(0.5, 2)}*{good}^{r(0.5, 2)}", f"(sqrt({x}) + sqrt({good}))^2", f"min({x}, {good})*{x}", f"{x}^2 + {good}^2", f"{x}*{good}/(1 + {x})")
        return Player({x: OPEN, y: OPEN}, f"-({utility})", [f"{x} + {r(0.5, 2)}*{y} - {r(1, 3)}"])

    return Game(duel(player), r.pick([], [], [f"a + c - {r(0.5, 2)}"]))


@family
def energy_efficiency(r):
    rate = lambda x, z: f"log(1 + {r(1, 9)}*{x}/({r(0.1, 1)} + {r(0, 0.5)}*{z}))"
    return Game(duel(lambda x, y, z, w: Player({x: OPEN, y: OPEN}, f"-({rate(x, z)} + {rate(y, w)})/({r(0.2, 2)} + {x} + {y})")))


@family
def queues(r):
    first, second = r(1, 4), r(1, 4)
    cost = lambda x, y, z, w: f"{x}/({first} - {x} - {z}) + {y}/({second} - {y} - {w}) - {r(1, 5)}*log(1 + {x} + {y})"
    players = duel(lambda x, y, z, w: Player({x: OPEN, y: OPEN}, cost(x, y, z, w)))
    return Game(players, [f"a + c - {first}", f"b + d - {second}"])


@family
def advertising(r):
    power = r(1, 3)
    share = lambda x, z: r.pick(f"{x}^{power}/({x}^{power} + {z}^{power} + {r.pick(0, 0.1, 1)})", f"(1 + tanh({r(1, 5)}*({x} - {z}/2 - 1)))/2")
    return Game(duel(lambda x, y, z, _: Player({x: OPEN}, f"{x} - {r(1, 6)}*{share(x, z)}")))


@family
def indefinite_quadratics(r):
    def player(own, z):
        terms = [f"{r(-1, 1)}*{x}*{y}" for k, x in enumerate(own) for y in own[k:]] + [f"({r(-1, 1)} + {r(-0.3, 0.3)}*{z})*{x}" for x in own]
        budget = r.pick([], [f"{' + '.join(own)} - {r(0.5, 2)}"], [f"{' + '.join(f'{x}^2' for x in own)} - {r(0.5, 2)}"])
        return Player(dict.fromkeys(own, (r.pick(0, -1), 1)), " + ".join(terms), budget)

    return Game([player("abe", "c"), player("cd", "a")])


@family
def penalties(r):
    def player(x, y, z, _):
        gap = f"{x} - {r(0.5, 2)}*{y} - {r(0, 0.3)}*{z}"
        penalty = r.pick(f"({gap})^2", f"abs({gap})", f"max(0, {gap})^2")
        return Player({x: FREE, y: r.pick(FREE, OPEN)}, f"{r.decades(2, 9)}*{penalty} + ({x} - {r(0, 3)})^2 + {r.pick(f'{y}^2', f'({y}^2 - 1)^2')}")

    return Game(duel(player))


@family
def flat_points(r):
    cost = lambda x, y, z: r.pick(f"{x}^3 + {y}^2", f"({y} - {x}^2)*({y} - 3*{x}^2)", f"{x}^4 + {y}^4 - {r(1, 3)}*{x}^2*{y}^2", f"{x}*{y}*{z}", f"-{x}^2*{y}^2", f"{x}^3 - 3*{x}*{y}^2")
    return Game(duel(lambda x, y, z, _: Player({x: (-1, 1), y: (-1, 1)}, f"{cost(x, y, z)} + {r.pick(0, r(0, 1))}*{x}*{z}")))


@family
def cusps(r):
    def player(x, y, z, w):
        bounds, way = r.pick((OPEN, x), ((0, 3), x), ((0, 2), f"(2 - {x})"), ((1, 3), f"({x} - 1)"), (FREE, f"abs({x})"), (OPEN, f"({x} + {y})"))
        outlay = f"({r(0.3, 4)} + {r.pick(0, r(0, 1))}*{w})*{way}^{r(0.05, 0.95)}"
        return Player({x: bounds, y: OPEN}, f"{outlay} + {y}^2 - (4 - {way} - {y} - {w} - {z}^2/9)*({way} + {y})", wells=[[0, 0]])

    return Game(duel(player))


@family
def set_up_costs(r):
    def player(x, y, z, w):
        bounds, way = r.pick((OPEN, x), ((0, 2), f"(2 - {x})"), ((1, 3), f"({x} - 1)"), (FREE, f"abs({x} - 1)"))
        t = f"{r.decades(4, 15)}*{way}"
        outlay = r.pick(f"log(1 + {t})/20", f"{t}/(1 + {t})", f"(1 - exp(-{t}))", f"tanh({t})", f"min(1, {t})")
        return Player({x: bounds}, f"{r(0.1, 3)}*{outlay} - (3 - {way} - {z}/2)*{way}", wells=[[0], [1], [2]])

    return Game(duel(player))
