"""SciPy's frozen distributions, in terms of the families here. SciPy itself is never imported."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ._errors import ModelError
from ._families import density_term
from ._number import meaning
from ._term import ONE, ZERO, Term, number

_Density = Callable[[Term], Term]


class Law(NamedTuple):
    """A distribution: the sort of its variable, how it reads, and its density at a term."""

    sort: str
    text: str
    density: _Density


def _of(family: str, *parameters: Any, shift: Fraction | int = 0) -> _Density:
    return lambda x: density_term(family, x - shift if shift else x, parameters)


def _lognormal(s: Fraction, loc: Fraction, scale: Fraction) -> _Density:
    return _of("lognormal", 0 if scale == 1 else Term("log", (number(scale),)), s, shift=loc)


def _folded(family: str, loc: Fraction, scale: Fraction) -> _Density:
    return lambda x: Term("ite", (x >= loc, number(2), ZERO)) * _of(family, loc, scale)(x)


def _table(values: Any, masses: Any, loc: Fraction) -> _Density:
    def density(k: Term) -> Term:
        total = ZERO
        for value, mass in zip(values, masses, strict=True):
            total = Term("ite", (k == meaning(value) + loc, number(mass), total))
        return total

    if any(meaning(value).denominator != 1 for value in values):
        raise ModelError("the values of an rv_discrete must be whole numbers")
    return density


def _whole_range(low: Fraction, high: Fraction, loc: Fraction) -> _Density:
    return lambda k: Term("ite", ((k >= low + loc) & (k < high + loc), ONE / (high - low), ZERO))


# By SciPy's name, a function of the shapes, loc and scale.
_CONTINUOUS: dict[str, Callable[..., _Density]] = {
    "beta": lambda a, b, loc, scale: lambda x: _of("beta", a, b)((x - loc) / scale) / scale,
    "cauchy": lambda loc, scale: _of("cauchy", loc, scale),
    "chi2": lambda df, loc, scale: _of("gamma", df / 2, 1 / (2 * scale), shift=loc),
    "erlang": lambda a, loc, scale: _of("gamma", a, 1 / scale, shift=loc),
    "expon": lambda loc, scale: _of("exponential", 1 / scale, shift=loc),
    "gamma": lambda a, loc, scale: _of("gamma", a, 1 / scale, shift=loc),
    "gumbel_l": lambda loc, scale: lambda x: _of("gumbel", -loc, scale)(-x),
    "gumbel_r": lambda loc, scale: _of("gumbel", loc, scale),
    "halfcauchy": lambda loc, scale: _folded("cauchy", loc, scale),
    "halfnorm": lambda loc, scale: _folded("normal", loc, scale),
    "laplace": lambda loc, scale: _of("laplace", loc, scale),
    "logistic": lambda loc, scale: _of("logistic", loc, scale),
    "lognorm": _lognormal,
    "lomax": lambda c, loc, scale: _of("pareto", scale, c, shift=loc - scale),
    "norm": lambda loc, scale: _of("normal", loc, scale),
    "pareto": lambda b, loc, scale: _of("pareto", scale, b, shift=loc),
    "rayleigh": lambda loc, scale: _of("weibull", 2, Term("sqrt", (number(2),)) * scale, shift=loc),
    "t": lambda df, loc, scale: _of("student_t", df, loc, scale),
    "triang": lambda c, loc, scale: _of("triangular", loc, loc + c * scale, loc + scale),
    "uniform": lambda loc, scale: _of("uniform", loc, loc + scale),
    "weibull_max": lambda c, loc, scale: lambda x: _of("weibull", c, scale)(loc - x),
    "weibull_min": lambda c, loc, scale: _of("weibull", c, scale, shift=loc),
}

# The same, with no scale.
_DISCRETE: dict[str, Callable[..., _Density]] = {
    "bernoulli": lambda p, loc: _of("binomial", 1, p, shift=loc),
    "binom": lambda n, p, loc: _of("binomial", n, p, shift=loc),
    "geom": lambda p, loc: _of("geometric", p, shift=loc + 1),
    "poisson": lambda mu, loc: _of("poisson", mu, shift=loc),
    "randint": _whole_range,
}

# The classes of SciPy's newer interface: the sort, the family and the attributes that are its parameters.
_CLASSES = {
    "Normal": ("real", "normal", ("mu", "sigma")),
    "StandardNormal": ("real", "normal", ("mu", "sigma")),
    "Uniform": ("real", "uniform", ("a", "b")),
    "Binomial": ("integer", "binomial", ("n", "p")),
}


def law(distribution: Any) -> Law:
    """Return the law of a frozen distribution."""
    kind = type(distribution).__name__
    if not _is_scipys(distribution):
        raise TypeError(f"expected a frozen distribution of SciPy, such as scipy.stats.norm(0, 1), but found {kind}")
    if kind in _CLASSES:
        sort, family, names = _CLASSES[kind]
        parameters = [_scalar(getattr(distribution, name)) for name in names]
        return Law(sort, _text(family, dict(zip(names, parameters, strict=True))), _of(family, *parameters))
    if hasattr(distribution, "xk"):
        distribution = distribution()
    if hasattr(distribution, "freeze"):
        raise TypeError(f"give {distribution.name} its parameters first, as in scipy.stats.norm(0, 1)")
    generator = getattr(distribution, "dist", distribution)
    name = getattr(generator, "name", kind)
    is_known = type(generator).__name__ == f"{name}_gen" and (name in _CONTINUOUS or name in _DISCRETE)
    if not _is_scipys(generator) or not (is_known or hasattr(generator, "xk")):
        raise ModelError(
            f"SciPy's {name} has no family here. There are {', '.join([*_CONTINUOUS, *_DISCRETE])} and rv_discrete."
            " For another, declare a real and give its density to Model.weight."
        )
    return _frozen(distribution, name if is_known else "rv_discrete")


def _frozen(distribution: Any, name: str) -> Law:
    generator = distribution.dist
    shapes = (generator.shapes or "").replace(",", " ").split()
    defaults = {"loc": 0, "scale": 1} if name in _CONTINUOUS else {"loc": 0}
    given = {**dict(zip([*shapes, *defaults], distribution.args, strict=False)), **distribution.kwds}
    values = {key: _scalar({**defaults, **given}[key]) for key in [*shapes, *defaults]}
    text = _text(name, {key: value for key, value in values.items() if key in given})
    if np.isnan(distribution.support()).any():
        raise ModelError(f"SciPy finds the parameters of {text} not valid")
    if name in _CONTINUOUS:
        return Law("real", text, _CONTINUOUS[name](*values.values()))
    if values["loc"].denominator != 1:
        raise ModelError(f"the loc of {text} must be a whole number")
    if name in _DISCRETE:
        return Law("integer", text, _DISCRETE[name](*values.values()))
    return Law("integer", text, _table(generator.xk, generator.pk, values["loc"]))


def _is_scipys(thing: object) -> bool:
    """Tell whether its class is SciPy's own. A subclass may have any density."""
    return type(thing).__module__.startswith("scipy.stats")


def _scalar(value: Any) -> Fraction:
    if np.ndim(value):
        raise ModelError("a distribution with arrays for parameters is many variables; declare each by itself")
    return meaning(np.asarray(value)[()])


def _text(name: str, parameters: dict[str, Fraction]) -> str:
    return f"{name}({', '.join(f'{key}={float(value):g}' for key, value in parameters.items())})"
