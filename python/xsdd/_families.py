"""The named distributions."""

from __future__ import annotations

import functools
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any

from . import _show
from ._call import call
from ._errors import ModelError
from ._term import Operand, Term, formula, number

# The sort of each family's variable.
FAMILIES = {
    **dict.fromkeys(("normal", "uniform", "triangular", "beta", "exponential", "gamma", "lognormal"), "real"),
    **dict.fromkeys(("weibull", "pareto", "laplace", "cauchy", "logistic", "gumbel", "student_t"), "real"),
    **dict.fromkeys(("binomial", "poisson", "geometric", "categorical"), "integer"),
    "bernoulli": "boolean",
}


def density_term(family: str, x: Operand, parameters: Iterable[Operand], label: str | None = None) -> Term:
    """Return the density of a family at x. A constant parameter that is not valid is an error at once."""
    at = formula(x, "the value of bernoulli") if FAMILIES[family] == "boolean" else number(x)
    t = Term(family.replace("_", "-"), (at, *map(number, parameters)), data=label)
    try:
        _check(t._op, FAMILIES[family], tuple(p._data if p._op == "number" else None for p in t._args[1:]))
    except ModelError as error:
        raise ModelError(f"{label or t!s}: {error}") from None
    return t


@functools.lru_cache(maxsize=4096)
def _check(op: str, sort: str, constants: tuple[str | None, ...]) -> None:
    """Let the engine judge the parameters that are constant, with a variable in the place of each other one."""
    rows = [f"{sort} 00", "integer 01", *(f"number {text}" if text else "name 01" for text in constants)]
    call({"do": "check", "rows": [*rows, " ".join([op, "0", *map(str, range(2, len(rows)))])]})


class Families(ABC):
    """The methods of `Model` that declare a variable and multiply the weight by its density."""

    @abstractmethod
    def _random(self, family: str, name: str, *parameters: Operand) -> Term: ...

    def normal(self, name: str, mean: Operand = 0, sd: Operand = 1) -> Term:
        """Declare a Gaussian real with a mean and a standard deviation."""
        return self._random("normal", name, mean, sd)

    def uniform(self, name: str, low: Operand = 0, high: Operand = 1) -> Term:
        """Declare a real that is uniform from low to high."""
        return self._random("uniform", name, low, high)

    def triangular(self, name: str, low: Operand, mode: Operand, high: Operand) -> Term:
        """Declare a real whose density rises from low to the mode, and falls to high."""
        return self._random("triangular", name, low, mode, high)

    def beta(self, name: str, a: Operand, b: Operand) -> Term:
        """Declare a real from 0 to 1, whose mean is a / (a + b)."""
        return self._random("beta", name, a, b)

    def exponential(self, name: str, rate: Operand) -> Term:
        """Declare a real from 0, whose mean is 1 / rate. NumPy and SciPy take the mean instead."""
        return self._random("exponential", name, rate)

    def gamma(self, name: str, shape: Operand, rate: Operand) -> Term:
        """Declare a real from 0, whose mean is shape / rate. NumPy and SciPy take 1 / rate instead."""
        return self._random("gamma", name, shape, rate)

    def lognormal(self, name: str, mu: Operand, sigma: Operand) -> Term:
        """Declare a positive real whose logarithm is Gaussian, with the mean mu and the deviation sigma."""
        return self._random("lognormal", name, mu, sigma)

    def weibull(self, name: str, shape: Operand, scale: Operand) -> Term:
        """Declare a real from 0, which exceeds t with the probability exp(-(t / scale) ** shape)."""
        return self._random("weibull", name, shape, scale)

    def pareto(self, name: str, minimum: Operand, shape: Operand) -> Term:
        """Declare a real from the minimum, which exceeds t with the probability (minimum / t) ** shape."""
        return self._random("pareto", name, minimum, shape)

    def laplace(self, name: str, location: Operand = 0, scale: Operand = 1) -> Term:
        """Declare a real with an exponential tail on each side of the location."""
        return self._random("laplace", name, location, scale)

    def cauchy(self, name: str, location: Operand = 0, scale: Operand = 1) -> Term:
        """Declare a Cauchy real, which has no mean."""
        return self._random("cauchy", name, location, scale)

    def logistic(self, name: str, location: Operand = 0, scale: Operand = 1) -> Term:
        """Declare a real whose distribution function is the logistic curve."""
        return self._random("logistic", name, location, scale)

    def gumbel(self, name: str, location: Operand = 0, scale: Operand = 1) -> Term:
        """Declare a real with Gumbel's distribution of a maximum."""
        return self._random("gumbel", name, location, scale)

    def student_t(self, name: str, df: Operand, location: Operand = 0, scale: Operand = 1) -> Term:
        """Declare a real with Student's distribution, of df degrees of freedom."""
        return self._random("student_t", name, df, location, scale)

    def bernoulli(self, name: str, p: Operand) -> Term:
        """Declare a Boolean that is true with the probability p."""
        return self._random("bernoulli", name, p)

    def binomial(self, name: str, n: Operand, p: Operand) -> Term:
        """Declare an integer that counts the successes in n trials."""
        return self._random("binomial", name, n, p)

    def poisson(self, name: str, rate: Operand) -> Term:
        """Declare a count whose mean is the rate."""
        return self._random("poisson", name, rate)

    def geometric(self, name: str, p: Operand) -> Term:
        """Declare an integer from 0 that counts the failures before a success. NumPy and SciPy count from 1."""
        return self._random("geometric", name, p)

    def categorical(self, name: str, probabilities: Iterable[Operand]) -> Term:
        """Declare an integer from 0 with these probabilities, which must add up to 1 within 1e-9."""
        return self._random("categorical", name, *probabilities)


def describe(family: str, parameters: Sequence[Any]) -> str:
    """Return a distribution as it reads after a ~."""
    return _show.text(Term(family, tuple(map(number, parameters))))
