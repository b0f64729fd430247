import io
import math
import pickle
from fractions import Fraction as F

import numpy as np
import pytest
from conftest import holds
from matplotlib.figure import Figure
from scipy import stats

import xsdd


def test_an_exact_marginal(m, x):
    d = m.marginal(x + m.uniform("y"))  # the triangle on 0 to 2
    assert (d.mean().exact, d.variance().exact, d.cdf(0.1).exact, d.quantile(0.125).exact) == (1, F(1, 6), F(1, 200), 0.5)
    assert (d.cdf(-math.inf).exact, d.cdf(math.inf).exact, d.pdf(0.25), d.masses()) == (0, 1, 0.25, {})
    assert d.pdf([[-1, 0.5], [1.5, np.inf]]).tolist() == [[0, 0.5], [0.5, 0]]
    assert d.cdf(np.array([0.5, np.nan, 3])) == pytest.approx([0.125, np.nan, 1], nan_ok=True)
    assert d.quantile([0, 0.5, 1]) == pytest.approx([0, 1, 2])
    assert d.cdf([]).shape == (0,)
    for level in (0, 1.5, [-0.1], math.nan):
        with pytest.raises(ValueError, match=r"between 0 and 1|from 0 to 1|finite"):
            d.quantile(level)


def test_tails_keep_their_digits(m):
    d = m.marginal(m.normal("x", 3, 2))
    assert holds(d.quantile(0.9), stats.norm(3, 2).ppf(0.9))
    assert d.cdf(-37) == pytest.approx(stats.norm.cdf(-20), rel=1e-8)
    assert d.pdf(4) == pytest.approx(stats.norm(3, 2).pdf(4), rel=1e-7)


def test_heavy_tails(m):
    d = m.marginal(m.cauchy("x"))
    assert math.isnan(d.mean()) and d.variance() == math.inf and holds(d.quantile(0.75), 1)
    assert "median    0, and 90% lies from -6.31375 to 6.31375" in repr(d)


@pytest.mark.parametrize("family", ["uniform", "normal"])
def test_a_mass_counts_at_the_decimal_where_it_lies(m, family):
    d = m.marginal(xsdd.max(getattr(m, family)("x"), 0.3))  # the float 0.3 is below 3/10
    mass = getattr(stats, family.removesuffix("al"))().cdf(0.3)
    assert [d.cdf(0.3), *d.cdf([0.3]), *d.cdf(np.float32([0.3])), d.masses()[0.3]] == pytest.approx([mass] * 4)


def test_integers_and_formulas(m, x):
    assert {k: p.exact for k, p in m.marginal(m.binomial("k", 2, 0.5)).masses().items()} == {0: 0.25, 1: 0.5, 2: 0.25}
    assert m.marginal(x > 0.75).masses() == {0: 0.75, 1: 0.25}


def test_a_marginal_outlives_its_model_and_pickles(m, x):
    d = m.marginal(x, given=x > 0.5)
    m.require(x < 0.6)
    assert d.cdf(0.75) == pickle.loads(pickle.dumps(d)).cdf(0.75) == 0.5


def test_a_joint_distribution(m, x):
    y = m.uniform("y")
    grid = m.joint(x, y, given=x < y, cells=2)
    assert grid.x.tolist() == [0, 0.5, 1] and grid.probabilities.tolist() == [[0.25, 0.5], [0, 0.25]]
    assert grid.error < 1e-12 and grid.standard_error is None
    assert "y from 0 to 1 in 2 cells" in repr(grid)
    assert grid.plot(Figure().subplots()).get_ylabel() == "y"


def test_plots(m):
    loss = m.define(r"$\oops$", xsdd.min(m.exponential("x", 1), 2))
    ax = m.marginal(loss).plot(Figure().subplots(), label="loss")
    ax.figure.savefig(io.BytesIO())  # which fails if the name is read as mathematics
    curve, (stem,) = ax.lines[0].get_xydata(), ax.figure.axes[1].lines[0].get_xydata()
    assert np.trapezoid(curve[:, 1], curve[:, 0]) == pytest.approx(1 - math.exp(-2), abs=0.005)
    assert stem == pytest.approx([2, math.exp(-2)])
    assert (ax.get_xlabel(), ax.get_ylim()[0]) == (r"$\oops$", 0)
    bars = m.marginal(m.poisson("k", 3)).plot(Figure().subplots()).lines[0].get_xydata()
    assert bars[:, 1] == pytest.approx(stats.poisson(3).pmf(bars[:, 0]))
