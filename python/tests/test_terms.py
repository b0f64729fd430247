import copy
import math
import pickle
from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pytest

import xsdd


# Each value is an elementary integral over the unit interval.
@pytest.mark.parametrize(
    ("build", "mean"),
    [
        (lambda x: 1 - x, F(1, 2)),
        (lambda x: 3 * x - x / 4 + 2, F(27, 8)),
        (lambda x: -(x**2), F(-1, 3)),
        (lambda x: abs(x - 0.25), F(5, 16)),
        (lambda x: xsdd.max(x, 1 - x, 0.75), F(13, 16)),
        (lambda x: xsdd.min(v for v in (x, 0.5, math.inf)), F(3, 8)),
        (lambda x: xsdd.ite(x < 0.25, 8, x > 0.5), F(5, 2)),
        (lambda x: sum(x > k / 4 for k in range(4)), F(5, 2)),
        (lambda x: (x > 0.25) & (x <= 0.5) | (x >= 0.9), F(7, 20)),
        (lambda x: (x > 0.25) ^ (x > 0.5), F(1, 4)),
        (lambda x: (x > 0.25) == (x > 0.5), F(3, 4)),
        (lambda x: True & ~(x > 0.25), F(1, 4)),
        (lambda x: xsdd.implies(x > 0.5, x > 0.9), F(3, 5)),
        (lambda x: xsdd.all([]) & ~xsdd.any([]) & (x < math.inf) & (-np.inf < x), 1),
        (lambda x: xsdd.any(x < 0.1, x > 0.8), F(3, 10)),
        (lambda x: math.ceil(4 * x), F(5, 2)),
    ],
)
def test_operators(m, x, build, mean):
    assert m.expectation(build(x), exact=True).exact == mean


def test_division_and_remainder_are_those_of_python(m):
    k = m.integer("k", -7, 9)
    for divisor in (3, -3):
        assert m.expectation(k // divisor).exact == F(sum(i // divisor for i in range(-7, 10)), 17)
        assert m.expectation(k % divisor).exact == F(sum(i % divisor for i in range(-7, 10)), 17)


def test_functions(m, x):
    got = m.ask([xsdd.exp(x), xsdd.log(1 + x), xsdd.sqrt(x), 1 / (1 + x), 2**x, np.exp(-x), np.maximum(x, 0.5)])
    want = [math.e - 1, 2 * math.log(2) - 1, 2 / 3, math.log(2), 1 / math.log(2), 1 - 1 / math.e, 5 / 8]
    assert got == pytest.approx(want, rel=1e-9)


@pytest.mark.parametrize(
    ("number", "meaning"),
    [
        (0.1, F(1, 10)),
        (np.float64(0.1), F(1, 10)),
        (np.float32(0.1), F(1, 10)),
        (np.float32(1e-30), F(1, 10**30)),
        (np.float16(0.1), F(1, 10)),
        (np.array(np.float32(0.3)), F(3, 10)),
        (5e-324, F(5, 10**324)),
        (1e22, 10**22),
        (-0.0, 0),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (np.int8(-3), -3),
        (np.True_, 1),
        (F(-1, 3), F(-1, 3)),
        (Decimal("1E-400"), F(1, 10**400)),
        pytest.param(10**5000, 10**5000, id="huge"),
    ],
)
def test_a_number_means_what_it_prints_as(m, x, number, meaning):
    assert m.expectation(number * x * 2, exact=True).exact == meaning
    assert m.expectation(x * 2 * number, exact=True).exact == meaning


def test_a_value_is_a_number_with_all_its_digits(m, x):
    third = m.probability(3 * x < 1)
    assert m.probability(x < third).exact == F(1, 3)


def test_numpy_compares_and_broadcasts(m, x):
    y = m.uniform("y")
    assert m.probability(np.float32(0.1) > x).exact == F(1, 10)
    assert m.expectation(np.array([1.5, 2]) @ np.array([x, y])).exact == F(7, 4)
    assert m.expectation(np.sum(np.array([0.1, 0.2], np.float32) * x)).exact == F(3, 20)
    assert m.ask(x < np.array([0.25, np.inf])) == [0.25, 1]
    assert m.expectation(xsdd.max(np.array([x, y]))).exact == F(2, 3)


@pytest.mark.parametrize(
    ("misuse", "error", "advice"),
    [
        (lambda x: 0 <= x <= 1, TypeError, r"\(0 <= x\) & \(x <= 1\)"),
        (lambda x: max(x, 1), TypeError, "xsdd.max"),
        (lambda x: x > 0 and x < 1, TypeError, "a & b"),
        (lambda x: x > 0 & x < 1, TypeError, "bind tighter"),
        (lambda x: x ^ 2, TypeError, r"x \*\* 2"),
        (lambda x: math.exp(x), TypeError, "xsdd.exp"),
        (lambda x: ~x, TypeError, "x is a number"),
        (lambda x: np.sin(x), TypeError, "numpy.sin"),
        (lambda x: x + "1", TypeError, "unsupported operand"),
        (lambda x: x / 0, ZeroDivisionError, "x is divided"),
        (lambda x: x + math.nan, xsdd.ModelError, "finite"),
        (lambda x: x * np.float32("inf"), xsdd.ModelError, "finite"),
        (lambda x: x * Decimal("NaN12"), xsdd.ModelError, "finite"),
        (lambda x: xsdd.max([]), ValueError, "at least one"),
    ],
)
def test_a_misuse_says_what_to_write(x, misuse, error, advice):
    with pytest.raises(error, match=advice):
        misuse(x)


def test_a_loop_of_100_000_steps(m, x):
    y = x
    for _ in range(50_000):
        y = (y + y) / 2 + 1  # which unfolds to 2 ** 50,000 terms
        y = y - 1
    assert len(repr(y)) < 400
    again = pickle.loads(pickle.dumps(y))
    assert copy.deepcopy(y) is y
    assert m.probability(again < 0.25).exact == F(1, 4)


def test_a_long_sum(m):
    assert m.expectation(sum(m.uniform(f"x{i}") for i in range(15_000))).exact == 7500


def test_a_shared_partial_sum_counts_each_time(m, x):
    partial = x + x + 1
    assert m.expectation(partial + partial + partial * partial).exact == F(25, 3)


def test_repr(m, x):
    t, b = m.real("arrival time"), m.boolean("b")
    assert repr(~b & (x - (t - 1) > 2**-x) | (x == 0.5)) == "~b & (x - ('arrival time' - 1) > 2 ** (-x)) | (x == 0.5)"
    assert repr(xsdd.max(x / (x * 2), xsdd.term(F(1, 3)) ** x)) == "max(x / (x * 2), (1/3) ** x)"
    assert {x: 1, t: 2}[t] == 2
