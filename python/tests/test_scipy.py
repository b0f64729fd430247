import numpy as np
import pytest
from scipy import stats

import xsdd
from xsdd import _scipy

SHAPES = {
    "beta": (0.5, 3.5),
    "chi2": (3,),
    "erlang": (3,),
    "gamma": (2.5,),
    "lognorm": (0.5,),
    "lomax": (3,),
    "pareto": (3,),
    "t": (4,),
    "triang": (0.3,),
    "weibull_max": (1.5,),
    "weibull_min": (0.7,),
    "bernoulli": (0.3,),
    "binom": (10, 0.3),
    "geom": (0.2,),
    "poisson": (3,),
    "randint": (2, 9),
}
FROZEN = [
    *(
        getattr(stats, name)(*SHAPES.get(name, ()), **place)
        for name in _scipy._CONTINUOUS
        for place in ({}, {"loc": -1.5, "scale": 2.5}, {"scale": 1e-40})
    ),
    *(getattr(stats, name)(*SHAPES[name], loc) for name in _scipy._DISCRETE for loc in (0, -2)),
    stats.gamma(a=2, scale=np.float64(3)),
    stats.triang(0, 1, 2),
    stats.rv_discrete(values=([1, 5, 9], [0.25, 0.25, 0.5])),
    stats.rv_discrete(values=([1, 5, 9], [0.25, 0.25, 0.5]))(loc=2),
]


@pytest.mark.parametrize("frozen", FROZEN, ids=lambda d: _scipy.law(d).text)
def test_a_frozen_distribution_keeps_its_tails(m, frozen):
    x, places = m.random("x", frozen), frozen.ppf([0.01, 0.4, 0.7, 0.9999])
    assert m.ask(x <= places) == pytest.approx(frozen.cdf(places), rel=1e-9)
    assert m.ask(x > places) == pytest.approx(frozen.sf(places), rel=1e-9)


@pytest.mark.parametrize(
    "made", [stats.Normal(), stats.Normal(mu=1, sigma=2), stats.Uniform(a=1, b=3), stats.Binomial(n=4, p=0.2)]
)
def test_the_newer_classes(m, made):
    assert m.probability(m.random("x", made) <= 2) == pytest.approx(made.cdf(2), rel=1e-9)


def test_a_density_at_a_term(m):
    mean = m.normal("mean")
    m.weight(xsdd.density(stats.norm(0, 1), 3 - mean))
    assert m.expectation(mean) == pytest.approx(1.5)  # midway, since the two deviations are equal


class Lopsided(type(stats.norm)):
    def _pdf(self, x):
        return 2 * stats.norm.pdf(x) * (x > 0)


@pytest.mark.parametrize(
    ("distribution", "error", "message"),
    [
        (stats.norm, TypeError, "parameters first"),
        ("norm", TypeError, "frozen"),
        (stats.vonmises(1), xsdd.ModelError, "vonmises has no family"),
        (stats.Normal() + 1, xsdd.ModelError, "no family"),
        (stats.multivariate_normal([0, 0]), xsdd.ModelError, "no family"),
        (Lopsided(name="norm")(), xsdd.ModelError, "no family"),
        (stats.norm([0, 1]), xsdd.ModelError, "arrays"),
        (stats.expon(scale=0), xsdd.ModelError, "not valid"),
        (stats.poisson(1, loc=0.5), xsdd.ModelError, "whole"),
    ],
)
def test_what_has_no_family_is_refused(m, distribution, error, message):
    with pytest.raises(error, match=message):
        m.random("x", distribution)
    assert "x" not in m
