"""The models of the comparison. Each has a true value that neither xsdd nor a simulation gave."""

import itertools
import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from sklearn.datasets import load_iris
from sklearn.ensemble import RandomForestClassifier

import xsdd

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Application:
    """One question, as each of the tools takes it."""

    name: str
    truth: float
    state: Callable[[xsdd.Model], xsdd.Term]  # declares the variables, and returns the term whose mean is asked
    simulate: Callable[[Generator, int], Floats | NDArray[np.bool_]]  # so many draws of that term
    orthant: Floats | None = None  # a covariance, if the question is whether normals with mean 0 are all negative
    tolerance: float | None = None  # for xsdd, where it has to sample


def slowest(tasks: int) -> Application:
    """Return the mean of the longest of some uniform tasks."""
    return Application(
        f"Mean of the slowest of {tasks} tasks",
        tasks / (tasks + 1),
        lambda m: xsdd.max(*(m.uniform(f"t{i}", 0, 1) for i in range(tasks))),
        lambda rng, n: rng.random((tasks, n)).max(axis=0),
    )


def schedule(stages: int, deadline: int) -> Application:
    """Return the chance that stages of two parallel tasks overrun. The truth inverts the sum's Laplace transform."""
    in_time = 2**stages * sum(
        Fraction((-1) ** k * math.comb(stages, k) * math.comb(k, j), math.factorial(2 * stages - j))
        * (deadline - k) ** (2 * stages - j)
        for k in range(deadline)
        for j in range(k + 1)
    )

    def state(m: xsdd.Model) -> xsdd.Term:
        longer = [xsdd.max(m.uniform(f"a{i}", 0, 1), m.uniform(f"b{i}", 0, 1)) for i in range(stages)]
        return sum(longer[1:], longer[0]) > deadline

    return Application(
        f"Overrun of {stages} stages of two tasks",
        float(1 - in_time),
        state,
        lambda rng, n: rng.random((2, stages, n)).max(axis=0).sum(axis=0) > deadline,
    )


def queue(customer: int) -> Application:
    """Return a customer's mean wait in an M/M/1 queue with the rates 4 and 5. The truth is by Spitzer's identity."""
    served = Fraction(5, 9)
    truth = sum(
        Fraction((k - j) * math.comb(k - 1 + j, j), 5 * k) * served**j * (1 - served) ** k
        for k in range(1, customer)
        for j in range(k)
    )

    def state(m: xsdd.Model) -> xsdd.Term:
        steps = [m.exponential(f"s{i}", 5) - m.exponential(f"a{i}", 4) for i in range(customer - 1)]
        wait = xsdd.max(0, steps[0])
        for step in steps[1:]:
            wait = xsdd.max(0, wait + step)
        return wait

    def simulate(rng: Generator, n: int) -> Floats:
        wait = np.zeros(n)
        for _ in range(customer - 1):
            wait = np.maximum(0, wait + rng.exponential(1 / 5, n) - rng.exponential(1 / 4, n))
        return wait

    return Application(f"Mean wait of customer {customer} in a queue", float(truth), state, simulate)


def stack(parts: int, gap: int) -> Application:
    """Return the chance that uniform parts of five widths jam in a gap. The truth is by inclusion and exclusion."""
    widths, corners = [1 + i % 5 for i in range(parts)], Counter({0: 1})
    for width in widths:
        corners.subtract({at + width: sign for at, sign in corners.items()})
    volume = sum(sign * (gap - at) ** parts for at, sign in corners.items() if at < gap)
    truth = float(1 - Fraction(volume, math.factorial(parts) * math.prod(widths)))

    def state(m: xsdd.Model) -> xsdd.Term:
        sizes = [m.uniform(f"p{i}", 0, width) for i, width in enumerate(widths)]
        return sum(sizes[1:], sizes[0]) > gap

    return Application(
        f"{parts} tolerances jam a gap of {gap}", truth, state, lambda rng, n: rng.random((n, parts)) @ widths > gap
    )


def lifetimes(units: int, needed: int) -> Application:
    """Return the chance that too few units with Weibull lives outlast a mission. The truth is a binomial tail."""
    alive = math.exp(-(0.3**2))
    truth = math.fsum(math.comb(units, k) * alive**k * (1 - alive) ** (units - k) for k in range(needed))

    def state(m: xsdd.Model) -> xsdd.Term:
        working = [xsdd.ite(m.weibull(f"u{i}", 2, 1) > 0.3, 1, 0) for i in range(units)]
        return sum(working[1:], working[0]) < needed

    return Application(
        f"Fewer than {needed} of {units} units survive",
        truth,
        state,
        lambda rng, n: rng.binomial(units, alive, n) < needed,  # as quick as a simulation of it can be
    )


def forest(trees: int) -> Application:
    """Return the chance that a forest gives a noisy iris a high score. The truth sums over the grid of all splits."""
    iris, noise, score = load_iris(), 0.3, 0.43
    fitted = RandomForestClassifier(trees, max_depth=3, random_state=0).fit(iris.data, iris.target)
    flower, points, masses = iris.data[70], [], []
    for feature, mean in enumerate(flower):
        splits = np.concatenate([t.tree_.threshold[t.tree_.feature == feature] for t in fitted.estimators_])
        nearest = splits.astype(np.float32)  # scikit-learn compares an input as a float32
        below = np.unique(np.where(nearest > splits, np.nextafter(nearest, -np.inf), nearest))
        edges = (below.astype(float) + np.nextafter(below, np.inf)) / 2
        points.append([*below, below[-1] + 1])
        masses.append(np.diff([0, *(math.erfc((mean - edge) / noise / math.sqrt(2)) / 2 for edge in edges), 1]))
    is_high = fitted.predict_proba(list(itertools.product(*points)))[:, 1] > score
    truth = math.fsum(map(math.prod, itertools.compress(itertools.product(*masses), is_high)))

    def state(m: xsdd.Model) -> xsdd.Term:
        measured = [m.normal(f"x{i}", mean, noise) for i, mean in enumerate(flower)]
        return xsdd.sklearn.predict_proba(fitted, measured)[1] > score

    return Application(
        f"A forest of {trees} trees on noisy inputs",
        truth,
        state,
        lambda rng, n: fitted.predict_proba(rng.normal(flower, noise, (n, len(flower))))[:, 1] > score,
    )


def trial(arms: int) -> Application:
    """Return the chance that a control beats every arm of a trial. The truth is by symmetry."""

    def state(m: xsdd.Model) -> xsdd.Term:
        control = m.normal("control", 0, 1)
        return xsdd.all(m.normal(f"arm{i}", 0, 1) < control for i in range(arms))

    return Application(
        f"A control beats {arms} arms",
        1 / (arms + 1),
        state,
        lambda rng, n: rng.standard_normal((arms, n)).max(axis=0) < rng.standard_normal(n),
        np.eye(arms) + 1,
    )


def walk(steps: int) -> Application:
    """Return the chance that a Gaussian walk stays below its start. The truth is by Sparre Andersen's theorem."""
    times = np.arange(1.0, steps + 1)
    return Application(
        f"A Gaussian walk stays low for {steps} steps",
        math.comb(2 * steps, steps) / 4**steps,
        lambda m: xsdd.all(x < 0 for x in itertools.accumulate(m.normal(f"z{i}", 0, 1) for i in range(steps))),
        lambda rng, n: rng.standard_normal((steps, n)).cumsum(axis=0).max(axis=0) < 0,
        np.minimum.outer(times, times),
    )


def dense(size: int) -> Application:
    """Return the walk after a rotation, so that every constraint holds every variable and no structure is left."""
    plain = walk(size)
    rows = np.linalg.qr(np.random.default_rng(0).standard_normal((size, size)))[0].cumsum(axis=0)

    def state(m: xsdd.Model) -> xsdd.Term:
        z = [m.normal(f"z{i}", 0, 1) for i in range(size)]
        return xsdd.all(sum(c * x for c, x in zip(row, z, strict=True)) < 0 for row in rows)

    return Application(
        f"{size} normals under {size} dense constraints",
        plain.truth,
        state,
        lambda rng, n: (rows @ rng.standard_normal((size, n))).max(axis=0) < 0,
        plain.orthant,
        tolerance=1e-3,
    )


def applications() -> list[Application]:
    """Return the rows of the comparison."""
    return [
        schedule(20, 15),
        queue(100),
        stack(30, 60),
        stack(30, 68),
        lifetimes(50, 40),
        forest(15),
        trial(10),
        walk(20),
        walk(100),
        slowest(100),
        dense(8),
    ]
