"""pySMT's formulas, and the solvers for the users of pywmi and wmpy. Each value is an elementary integral."""

import math
from fractions import Fraction as F
from types import SimpleNamespace

import pytest
from pysmt import shortcuts as s
from pysmt.environment import Environment
from pysmt.typing import BOOL, INT, REAL, BVType

import xsdd
from xsdd.pywmi import Engine
from xsdd.wmpy import WMISolver

s.get_env().enable_infix_notation = True
a, b = s.Symbol("a", BOOL), s.Symbol("b", BOOL)
x, y, z = (s.Symbol(name, REAL) for name in "xyz")
UNIT = (x >= 0) & (x <= 1)
ONE = s.Real(1)


def test_formulas_declare_their_symbols(m):
    k = s.Symbol("k|", INT)
    m.require(UNIT & s.Iff(a, x < 0.5) & (k >= 0) & (k <= 3) & s.Implies(a, s.Equals(k, s.Int(1))))
    m.weight(s.Ite(a, s.Pow(x, s.Real(2)), s.ToReal(k) - x / 2))
    assert m.wmi().exact == F(1, 24) + 3 - F(3, 4)
    assert m.probability(m["a"] | (k > 3)).exact == F(1, 55)
    with pytest.raises(xsdd.ModelError, match="no variable y"):
        m.probability(y > 0)


def test_a_quotient_of_integers_is_whole(m):
    k = s.Symbol("n", INT)
    m.require((k >= 0) & (k <= 3))
    assert m.expectation(s.Div(k + 1, s.Int(2))).exact == 1


def test_a_deep_formula_of_another_environment(m):
    manager = Environment().formula_manager
    t = own = manager.Symbol("x", REAL)
    for _ in range(5000):
        t = manager.Minus(manager.Plus(t, own), own)
    m.uniform("x")
    assert m.expectation(t).exact == F(1, 2)


@pytest.mark.parametrize("formula", [s.ForAll([x], x > 0), s.Equals(s.Symbol("v", BVType(2)), s.BV(1, 2))], ids=str)
def test_other_theories_are_refused(m, formula):
    with pytest.raises(xsdd.ModelError, match=r"not supported|must be Real"):
        m.require(formula)
    assert not m.variables


class Domain:
    """What Engine uses of pywmi's class."""

    def __init__(self, variables, var_types, var_domains):
        self.variables, self.var_types, self.var_domains = variables, var_types, var_domains


SQUARE = Domain(["a", "x", "y"], {"a": BOOL, "x": REAL, "y": REAL}, {"x": (0, 1), "y": (0.0, 2.0)})


def test_pywmi_volumes_and_probabilities():
    engine = Engine(SQUARE, x <= y, s.Ite(a, x, ONE))
    assert engine.compute_volume().exact == F(13, 6)
    assert [p.exact for p in engine.compute_probabilities([a, y > 1])] == [F(4, 13), F(9, 13)]
    assert engine.with_constraint(a).compute_volume() == engine.with_evidence({a: s.TRUE()}).compute_volume() == 2 / 3
    assert engine.copy_with(weight=ONE).compute_probability(a) == 0.5
    assert engine.compute_volume(add_bounds=False) == math.inf
    draws = engine.get_samples(50)
    assert draws.shape == (50, 3) and (draws[:, 1] <= draws[:, 2]).all()
    engine.support = x > 5
    assert engine.compute_probabilities([a, a]) == [None, None]
    with pytest.raises(xsdd.ModelError, match="'z' is not in the domain"):
        Engine(SQUARE, z > 0, ONE).compute_volume()


def test_in_pywmi_an_equality_has_no_volume():
    with pytest.warns(xsdd.XsddWarning, match="measure zero"):
        assert Engine(SQUARE, s.Equals(y, x), ONE).compute_volume() == 0
        assert Engine(SQUARE, s.Implies(a, s.Equals(y, x)), ONE).compute_volume() == 2


@pytest.mark.parametrize(
    ("support", "weight", "wmi"),
    [
        (a | b, x, F(3, 2)),
        (s.Equals(y, x + 2), y, F(5, 2)),
        (s.Equals(x + 2, y) & s.Equals(z, y * y), z, F(19, 3)),
        (s.Equals(x, y), y, F(1, 2)),
        (s.Equals(y, x) & s.Equals(y, x + 1), ONE, 0),
        (s.Equals(y, 2 * x) & s.Equals(y, x + x), y, 1),
        (s.Equals(y, x) | s.Equals(y, x + 1), y, 2),
        (s.Equals(y, 2 * x) | s.Equals(y, x + x), y, 1),
        ((a & s.Equals(y, x)) | (~a & s.Equals(y, ONE)), y, F(3, 2)),
        (s.Ite(x < 0.5, s.Equals(y, x), s.Equals(y, ONE)) & (y > 0.25), y, F(19, 32)),
        (s.Implies(a, s.Equals(y, x)) & s.Implies(~a, s.Equals(y, 3 * x)), y, 2),
        (s.Implies(a, s.Equals(y, x)), s.Ite(a, y, ONE), F(3, 2)),
        (s.Implies(a, s.Equals(y, x)) & s.Implies(b, s.Equals(y, x + 1)), s.Ite(a | b, y, ONE), 3),
    ],
    ids=str,
)
def test_wmpy_aliases(support, weight, wmi):
    assert WMISolver(UNIT & support, weight).compute(s.TRUE(), {x})["wmi"].exact == wmi


def test_a_wmpy_query_counts_its_own_booleans_and_may_bound_the_support():
    enumerator = SimpleNamespace(support=x >= 0, weights=SimpleNamespace(weight_func=x), enumerate=None)
    result = WMISolver(enumerator, integrator=object()).compute((x <= 2) & (a | b), [x])
    assert result["wmi"] == 6 and result["npolys"] >= 1


def test_in_wmpy_an_equality_within_the_domain_has_no_volume():
    with pytest.warns(xsdd.XsddWarning, match="measure zero"):
        assert WMISolver(UNIT & s.Equals(y, x)).compute(s.TRUE(), {x, y})["wmi"] == 0


@pytest.mark.parametrize(
    ("support", "message"),
    [
        (y <= x, "'y' is not in the domain"),
        (s.Equals(y, z + 1) & s.Equals(z, y - 1), "cycle"),
        (s.Implies(a, s.Equals(y, x)) & (y <= 1), "'y' is used where no equality"),
    ],
    ids=str,
)
def test_a_wmpy_alias_needs_a_value(support, message):
    with pytest.raises(xsdd.ModelError, match=message):
        WMISolver(UNIT & support).compute(s.TRUE(), {x})
