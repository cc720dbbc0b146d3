"""The package's mathematics, against answers that are known. Run it with `python3 -m unittest discover tests`."""
import unittest

import numpy as np
from scipy.optimize import linprog

from kyfan import InputError
from kyfan.cost import Cost
from kyfan.formula import Formula
from kyfan.rounds import answer
from kyfan.seat import Seat


def text(values):
    return " ".join(map(repr, map(float, values)))


def cost_of(function, lower, upper, gradient=None, constraints=(), kind="vector"):
    """A player with a vector x, who reads one number r of a rival."""
    size = len(lower)
    entries = [{"index": str(k), "coefficient": "1"} for k in range(size + 1)]
    names = [{"name": "x", "keys": [], "entries": entries[:size]}, {"name": "r", "entries": entries[size:]}]
    data = dict(name="me", fingerprint="", secret="", offset="0", reads=str(size), lower=text(lower), upper=text(upper))
    data.update(
        variables=[{"name": "x", "kind": kind, "size": size}], constraints=list(constraints), open={"names": names}
    )
    return Cost(Seat(data), function, gradient, 1)


def row(coefficients, limit, relation="<= 0"):
    return {
        "constant": -limit,
        "index": text(range(len(coefficients))),
        "coefficient": text(coefficients),
        "is": relation,
    }


def ask(cost, kind, **question):
    reply = answer(
        cost, dict(type=kind, round=1, **{name: np.array(values, "<f8").tobytes() for name, values in question.items()})
    )
    return {name: np.frombuffer(data) for name, data in reply.items() if isinstance(data, bytes)}


def certify(cost, x):
    return {name: value[0] for name, value in ask(cost, "certify", profile=[*x, 1], size=np.ones(len(x) + 1)).items()}


class Predictions(unittest.TestCase):
    def test_planted_solutions_on_polyhedra(self):
        for seed in range(40):
            random = np.random.default_rng(seed)
            size, unit, worth = random.integers(2, 7), 10.0 ** random.integers(-3, 5), 10.0 ** random.integers(-4, 7)
            y = np.clip(random.uniform(-0.3, 1.3, size), 0, 1)
            root, rows = random.normal(size=(size, seed % 3)), random.normal(size=(2, size))
            x, rho = random.uniform(0, 1, size), random.uniform(0.1, 2, size)
            normal = (
                (y == 1) * random.uniform(size=size)
                - (y == 0) * random.uniform(size=size)
                + rows.T @ [random.normal(), seed % 2]
            )
            linear = -(root @ root.T @ y + np.exp(y) * (seed % 4 > 1) + rho * (y - x) + normal)
            cost = cost_of(
                lambda v: worth
                * (np.sum((root.T @ (u := v.x / unit)) ** 2) / 2 + linear @ u + np.exp(u).sum() * (seed % 4 > 1)),
                np.zeros(size),
                np.full(size, unit),
                constraints=[row(rows[0], unit * rows[0] @ y, "== 0"), row(rows[1], unit * rows[1] @ y)],
            )
            with self.subTest(seed):
                reply = ask(cost, "predict", profile=[*(unit * x), 1], rho=worth * rho / unit**2)
                np.testing.assert_allclose(reply["prediction"] / unit, y, atol=1e-9)

    def test_a_linear_cost_on_a_disc(self):
        disc = {
            "constant": -25,
            "terms": [{"formula": "x[1]^2 + x[2]^2", "slots": "x[1] x[2]", "variables": "0 1"}],
            "is": "<= 0",
        }
        cost = cost_of(lambda v: -v.x @ [30, 40], [-np.inf] * 2, [np.inf] * 2, constraints=[disc])
        np.testing.assert_allclose(
            ask(cost, "predict", profile=[0, 0, 1], rho=[1, 1])["prediction"], [3, 4], atol=1e-10
        )
        self.assertAlmostEqual(certify(cost, [1, 0])["gain"], 220, 6)

    def test_every_field_of_a_known_cost(self):
        cost = cost_of(lambda v: v.x[0] ** 2 * v.r, [-9], [9])
        reply = ask(cost, "predict", profile=[3, 2], rho=[2], tilt=[-6], size=[1, 0.5], length=[1, 7])
        known = dict(
            prediction=2,
            marginal=12,
            subgradient=8,
            cross=5,
            bend=2,
            slack=0,
            singular=0,
            curvature=4,
            magnitude=5,
            coupling=42,
        )
        for name, value in known.items():
            np.testing.assert_allclose(reply[name], value, rtol=1e-4, err_msg=name)
        close = ask(cost, "predict", profile=[3, 2], rho=[2], deviation=[3 + 1e-8])
        np.testing.assert_allclose(close["bend"], 2e-16, rtol=1e-3)

    def test_a_cost_that_is_undefined_on_a_bound(self):
        cost = cost_of(lambda v: 1000 * v.x[0] - np.log(v.x[0]), [0], [np.inf])
        np.testing.assert_allclose(ask(cost, "predict", profile=[5, 1], rho=[1e-12])["prediction"], 1e-3, rtol=1e-8)
        reply = ask(cost, "predict", profile=[0, 1], rho=[1])
        self.assertEqual((reply["singular"][0], reply["marginal"][0]), (1, 0))
        self.assertEqual(certify(cost, [0])["singular"], 1)

    def test_an_entropy_whose_least_weight_is_tiny(self):
        prices = np.array([0, 0.6, 1.4])
        for gradient in (None, lambda v: {"x": prices + 0.1 * (np.log(v.x) + 1)}):
            cost = cost_of(lambda v: v.x @ (prices + 0.1 * np.log(v.x)), [0] * 3, [1] * 3, gradient, kind="simplex")
            known = np.exp(-10 * prices) / np.exp(-10 * prices).sum()
            np.testing.assert_allclose(
                ask(cost, "predict", profile=[0.2, 0.3, 0.5, 1], rho=[1e-12] * 3)["prediction"], known, rtol=1e-6
            )
            reply = certify(cost, known)
            self.assertLess(reply["gain"], 1e-9)
            self.assertEqual(reply["evidence"], 1)


class Certificates(unittest.TestCase):
    def test_gains_of_linear_programs(self):
        for seed in range(15):
            random = np.random.default_rng(seed)
            prices, rows, x = random.normal(size=5), random.normal(size=(3, 5)), np.full(5, 0.2)
            limits = rows @ x + random.uniform(0, 0.3, 3)
            cost = cost_of(
                lambda v: prices @ v.x, np.zeros(5), np.ones(5), constraints=map(row, rows, limits), kind="simplex"
            )
            best = linprog(prices, rows, limits, [np.ones(5)], [1])
            with self.subTest(seed):
                reply = certify(cost, x)
                self.assertAlmostEqual(reply["gain"], prices @ x - best.fun, 8)
                self.assertEqual((reply["evidence"], reply["runaway"]), (1, 0))

    def test_a_minimum_has_no_gain_and_no_proof(self):
        reply = certify(cost_of(lambda v: np.cosh(v.x - [1, 2]).sum(), [0, 0], [np.inf, 9]), [1, 2])
        self.assertLess(reply["gain"], 1e-11)
        self.assertEqual((reply["cost"], reply["evidence"], reply["runaway"]), (2, 1, 0))

    def test_a_local_minimum_is_found_out(self):
        reply = certify(cost_of(lambda v: v.x[0] ** 2 * (v.x[0] - 4) ** 2 - v.x[0] ** 2, [-9], [9]), [0])
        self.assertGreater(reply["gain"], 16)
        self.assertEqual(reply["evidence"], 2)

    def test_a_kink_hides_no_gain(self):
        for function, gain in [
            (lambda v: 10 * abs(v.x[0] - v.x[1]) + v.x[0], 1),
            (lambda v: np.max(v.x) - 0.45 * v.x.sum(), 0.7),
        ]:
            reply = certify(cost_of(function, [0] * 3, [2] * 3), [1, 1, 1])
            self.assertTrue(reply["gain"] > 0.99 * gain or reply["evidence"] == 2, reply)

    def test_a_best_response_where_the_cost_has_no_value(self):
        reply = certify(cost_of(lambda v: v.x[0] - v.x[0] / v.x[0], [0], [np.inf]), [1e-19])
        self.assertEqual((reply["runaway"], reply["evidence"]), (1, 2))

    def test_a_cost_without_a_floor(self):
        reply = certify(cost_of(lambda v: -3 * v.x[0], [0], [np.inf]), [2])
        self.assertEqual(reply["runaway"], 1)
        self.assertAlmostEqual(reply["gain"], 3)


class Mistakes(unittest.TestCase):
    def test_each_is_named(self):
        square = lambda v: v.r * v.x @ v.x
        for function, gradient, message in [
            (lambda v: v.price, None, 'cannot read "price"; it reads x, r'),
            (lambda v: v.x, None, "one real number"),
            (square, lambda v: 2 * v.x, "must return a dict"),
            (square, lambda v: {"x": np.ones(3)}, r"shape \(2,\)"),
            (square, lambda v: {"x": 2 * v.r * v.x}, 'derivative by "r"'),
            (square, lambda v: {"x": v.r * v.x, "r": v.x @ v.x}, 'derivative by "x"'),
        ]:
            with self.subTest(message), self.assertRaisesRegex(InputError, message):
                cost_of(function, [0, 0], [9, 9], gradient).check(np.array([1.0, 2, 3]))

    def test_a_right_gradient_passes_where_a_coordinate_is_fixed(self):
        cost = cost_of(lambda v: v.r * v.x.sum(), [0, 2], [9, 2], lambda v: {"x": v.r, "r": v.x.sum()})
        cost.check(np.array([1.0, 2, 3]))
        np.testing.assert_allclose(ask(cost, "predict", profile=[5, 2, 3], rho=[1, 1])["prediction"], [2, 2])


class Formulas(unittest.TestCase):
    def test_names_parts_and_long_sums(self):
        formula = Formula("-e^2*_1 + max(a.x[1], 1e-7)" + " + e" * 1200, ["e", "a.x[1]"], ["log(a.x[1])/2"])
        value, gradient = formula(np.array([3.0, np.e]))
        np.testing.assert_allclose([value, *gradient], [3595.5 + np.e, 1197, 1 - 4.5 / np.e])
