import copy
import math
import pickle
from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pandas as pd
import pytest
from conftest import holds
from scipy import stats

import xsdd


def test_plain_wmi(m):
    x, b, k = m.real("x", 0, 2), m.boolean("b"), m.integer("k", 1, 3)
    m.weight(xsdd.ite(b, x, 1))
    assert m.wmi().exact == 12
    assert m.probability(b, given=x > 1).exact == F(3, 5)
    m.require(k != 2)
    m.weight(k)
    assert m.wmi().exact == 16


def test_equalities_define_observe_and_make_masses(m):
    dry, rain, total = m.bernoulli("dry", 0.25), m.real("rain"), m.real("total")
    m.require(xsdd.ite(dry, rain == 0, (rain >= 0) & (rain <= 1)), total == 2 * rain + 1)
    assert m.probability(total == 1).exact == F(1, 4)
    assert m.probability(dry, given=rain == 0.5).exact == 0


@pytest.mark.parametrize(
    ("family", "parameters", "same"),
    [
        ("normal", (1, 2), stats.norm(1, 2)),
        ("uniform", (1, 3), stats.uniform(1, 2)),
        ("triangular", (1, 2, 5), stats.triang(0.25, 1, 4)),
        ("beta", (2.5, 3), stats.beta(2.5, 3)),
        ("exponential", (4,), stats.expon(0, 0.25)),
        ("gamma", (2.5, 4), stats.gamma(2.5, 0, 0.25)),
        ("lognormal", (1, 0.5), stats.lognorm(0.5, 0, math.e)),
        ("weibull", (1.5, 2), stats.weibull_min(1.5, 0, 2)),
        ("pareto", (2, 3), stats.pareto(3, 0, 2)),
        ("laplace", (1, 2), stats.laplace(1, 2)),
        ("cauchy", (1, 2), stats.cauchy(1, 2)),
        ("logistic", (1, 2), stats.logistic(1, 2)),
        ("gumbel", (1, 2), stats.gumbel_r(1, 2)),
        ("student_t", (3, 1, 2), stats.t(3, 1, 2)),
        ("bernoulli", (0.6,), stats.bernoulli(0.6)),
        ("binomial", (9, 0.3), stats.binom(9, 0.3)),
        ("poisson", (4,), stats.poisson(4)),
        ("geometric", (0.1,), stats.geom(0.1, -1)),
        ("categorical", (np.array([0.25, 0.5, 0.25]),), stats.binom(2, 0.5)),
    ],
)
def test_each_family_has_scipys_distribution(m, family, parameters, same):
    x, at = getattr(m, family)("x", *parameters), same.ppf(0.3)
    assert holds(m.probability(x <= at), same.cdf(at))


def test_a_hierarchy_with_a_likelihood(m):
    rate = m.gamma("rate", 2, 1)
    m.weight(xsdd.density("poisson", 7, rate))
    following = m.poisson("next", rate)
    assert holds(m.probability(following == 0), (2 / 3) ** 9)  # the posterior is a gamma of shape 9 and rate 2


def test_the_three_kinds_of_value(m, x):
    exact = m.probability(3 * x < 1)
    assert (float(exact), exact.exact, exact.error, exact.standard_error) == (1 / 3, F(1, 3), None, None)
    assert repr(exact) == f"{exact}" == "0.33333333333333333 (1/3)"
    assert f"{exact:.1%}" == "33.3%"
    computed = m.expectation(xsdd.exp(x))
    assert (computed.exact, computed.standard_error) == (None, None)
    assert 0 < computed.error < 1e-8 and holds(computed, math.e - 1) and "(within " in repr(computed)
    sampled = m.probability(x * m.uniform("y") < 0.5, engine="sampler", tolerance=1e-3)
    assert (sampled.exact, sampled.error) == (None, None)
    assert 0 < sampled.standard_error < 1e-3 and holds(sampled, (1 + math.log(2)) / 2) and " ± " in repr(sampled)
    for value in (exact, computed, sampled):
        assert repr(pickle.loads(pickle.dumps(value))) == repr(value)


def test_values_outside_the_range_of_floats(m):
    tail = m.probability(m.normal("z") > 50)
    assert float(tail) == 0 < tail.error
    assert tail.log() == pytest.approx(stats.norm.logsf(50), rel=1e-12)
    assert f"{tail:.3e}" == "1.081e-545" and repr(tail).startswith("1.08")
    m = xsdd.Model()
    m.real("x", 0, 10**5000)
    assert float(m.wmi()) == math.inf and m.wmi(exact=True).exact == 10**5000 and m.wmi().decimal == Decimal("1e5000")


def test_samples(m, x):
    b, k = m.bernoulli("b", 0.25), m.binomial("k", 4, 0.5)
    draws = pd.DataFrame(m.sample(100_000, given=(x > 0.999) & (b | (k > 0)), seed=1))
    assert draws.dtypes.to_dict() == {"x": np.float64, "b": bool, "k": np.int64}
    assert draws.x.min() > 0.999 and (draws.b | (draws.k > 0)).all()
    assert draws.b.mean() == pytest.approx(16 / 61, abs=0.007)
    assert np.array_equal(m.sample(5, seed=1)["x"], m.sample(9, seed=1)["x"][:5])
    assert not np.array_equal(m.sample(5)["x"], m.sample(5)["x"])
    assert m.sample(0)["k"].shape == (0,) and xsdd.Model().sample(3) == {}


NAMES = [
    "",
    " ",
    "a|b",
    "(assert false)",
    "a\nb",
    "\0",
    '"\\',
    "max",
    "0",
    "\u22121",
    "é",
    "e\u0301",
    "😀",
    "\ud800",
    "\ud801",
    "$_$",
]


def test_names_are_data(m, tmp_path):
    for i, name in enumerate(NAMES):
        m.uniform(name, i, i + 1)
    m.save(tmp_path / "names.xsdd")
    for model in (m, xsdd.load(tmp_path / "names.xsdd"), pickle.loads(pickle.dumps(m))):
        assert model.ask(model[name] for name in NAMES) == [i + 0.5 for i in range(len(NAMES))]
        assert list(model.sample(1)) == list(model.variables) == NAMES
        assert len(repr(model).encode().splitlines()) == 1 + len(NAMES)
    for name in NAMES:
        repr(m.marginal(m[name])).encode()


@pytest.mark.parametrize(
    ("misuse", "error", "message"),
    [
        (lambda m, x: m.normal("y", x, -1), xsdd.ModelError, r"^y ~ normal\(x, -1\): the standard deviation"),
        (lambda m, x: m.categorical("y", [0.1, 0.2]), xsdd.ModelError, "must be 1, but is 0.3"),
        (lambda m, x: m.normal("x"), xsdd.ModelError, "x is already declared"),
        (lambda m, x: m.normal(0, 1), TypeError, "name"),
        (lambda m, x: m.require(x > 0.5, xsdd.Model().real("xx") > 0), xsdd.ModelError, "no variable xx; did you mean x"),
        (lambda m, x: m.normal("y", xsdd.Model().real("z")), xsdd.ModelError, "no variable z"),
        (lambda m, x: m.require(x), TypeError, "x is a number"),
        (lambda m, x: m["y"], KeyError, "no variable y"),
        (lambda m, x: m.probability(xsdd.Model().boolean("x")), xsdd.ModelError, "x is boolean"),
        (lambda m, x: m.probability("x > 0"), TypeError, r"model\[name\]"),
        (lambda m, x: m.probability(x > 0, given=x > 2), xsdd.ModelError, "evidence has weight zero"),
        (lambda m, x: m.expectation(xsdd.sqrt(x / 2 - 3)), xsdd.ModelError, r"^sqrt\(x / 2 - 3\): "),
        (lambda m, x: m.expectation(1 / x), xsdd.ModelError, "no mean.* x"),
        (lambda m, x: m.expectation(xsdd.exp(x), exact=True), xsdd.ModelError, "exact fraction"),
        (lambda m, x: m.wmi(engine="steam"), xsdd.ModelError, "no engine"),
        (lambda m, x: m.wmi(tol=1), TypeError, "no option 'tol'"),
        (lambda m, x: m.wmi(tolerance=math.nan), ValueError, "tolerance must be positive"),
        (lambda m, x: m.wmi(seed=2**64), ValueError, "seed must be"),
        (lambda m, x: m.sample(-1), ValueError, "n must be"),
        (lambda m, x: xsdd.density("gauss", x), xsdd.ModelError, "normal"),
    ],
)
def test_an_error_speaks_of_the_model_and_leaves_it_whole(m, x, misuse, error, message):
    with pytest.raises(error, match=message):
        misuse(m, x)
    assert list(m.variables) == ["x"] and m.expectation(x).exact == F(1, 2)


def test_errors_of_the_whole_model(m):
    spread = m.uniform("the spread", -1, 1)
    y = m.normal("y", 0, spread)
    with pytest.raises(xsdd.ModelError, match=r"y ~ normal\(0, 'the spread'\): the standard deviation"):
        m.expectation(y)
    m = xsdd.Model()
    m.real("free fall", 0)
    with pytest.raises(xsdd.DivergenceError, match="free fall is unbounded"):
        m.wmi()


def test_a_warning_points_at_the_callers_line(m, x):
    for _ in range(2):
        with pytest.warns(xsdd.XsddWarning, match="^x == 0.5: this equality") as heard:
            assert m.probability(x == 0.5) == 0
        assert [w.filename for w in heard] == [__file__]


@pytest.mark.parametrize("duplicate", [xsdd.Model.copy, copy.copy, copy.deepcopy, lambda m: pickle.loads(pickle.dumps(m))])
def test_a_copy_goes_its_own_way(m, x, duplicate):
    m.define("twice", 2 * x)
    m.wmi()
    other = duplicate(m)
    other.require(x < 0.5)
    assert (m.expectation(x), other.expectation(x), other.expectation(other["twice"])) == (0.5, 0.25, 0.5)


def test_results_do_not_depend_on_earlier_calls(m, x):
    event = 3 * x + m.normal("y") < 2
    settings = [{}, {"tolerance": 1e-3}, {"engine": "sampler", "tolerance": 0.01, "seed": 3}, {"tolerance": 1e-9}]
    first = [repr(m.copy().probability(event, **options)) for options in settings]
    assert [repr(m.probability(event, **options)) for options in settings * 4] == first * 4


def test_repr(m, x):
    k = m.integer("k", 0, 3)
    m.boolean("<b>")
    m.random("y", stats.gamma(2, scale=3))
    m.require(x < k)
    m.weight(k)
    m.define("gap", k - x)
    assert repr(m).splitlines() == [
        "Model of 4 variables",
        "  x ~ uniform(0, 1)",
        "  k: integer from 0 to 3",
        "  '<b>': boolean",
        "  y ~ gamma(a=2, scale=3)",
        "  require x < k",
        "  weight k",
        "  gap = k - x",
    ]
    for i in range(1000):
        m.boolean(str(i))
    assert repr(m).endswith("… and 983 more")
