"""Prints the time of xsdd, a NumPy simulation and SciPy's multivariate_normal, and the digits that each got right."""

import math
import statistics
import time
from collections.abc import Callable

import numpy as np
from applications import Application, applications
from scipy.stats import multivariate_normal

import xsdd

RUNS = 3
AIM = 1e-3  # the relative standard error at which a simulation stops
PATIENCE = 10  # the seconds after which it stops all the same
MOST_DIGITS = 15

Tool = Callable[[Application, int], float]


def by_xsdd(a: Application, seed: int) -> float:
    """Return the value, from a model that is built and compiled anew."""
    m = xsdd.Model()
    return m.ask([a.state(m)], tolerance=a.tolerance, seed=seed, progress=False)[0]


def by_numpy(a: Application, seed: int) -> float:
    """Return the mean of batches of draws, which grow to a size that still suits the processor's cache."""
    rng, end = np.random.default_rng(seed), time.perf_counter() + PATIENCE
    count, total, squares = 0, 0.0, 0.0
    while True:
        draws = a.simulate(rng, min(max(count, 256), 16384)).astype(float)
        count, total, squares = count + len(draws), total + draws.sum(), squares + draws @ draws
        if 0 < squares - total**2 / count <= (AIM * total) ** 2 or time.perf_counter() > end:
            return float(total / count)


def by_scipy(a: Application, seed: int) -> float:
    """Return the mass of the orthant, at SciPy's own tolerances."""
    assert a.orthant is not None
    return float(multivariate_normal(cov=a.orthant, seed=seed).cdf(np.zeros(len(a.orthant))))


def cells(tool: Tool, a: Application) -> str:
    """Return the median time, and the median of the digits that were right."""
    times, digits = [], []
    for seed in range(RUNS):
        start = time.perf_counter()
        value = tool(a, seed)
        times.append(time.perf_counter() - start)
        digits.append(max(0, -math.log10(max(abs(value / a.truth - 1), 10**-MOST_DIGITS))))
    return f"{statistics.median(times):.3f} | {statistics.median(digits):.1f}"


def main() -> None:
    """Print the table."""
    xsdd.Model().wmi()  # starts the engine's process, as the imports above have loaded the other two
    print("| question | value | xsdd, s | digits | NumPy, s | digits | SciPy, s | digits |\n" + "|---" * 8 + "|")
    for a in applications():
        ours, simulated = cells(by_xsdd, a), cells(by_numpy, a)
        scipy = "|" if a.orthant is None else cells(by_scipy, a)
        print(f"| {a.name} | {a.truth:.2g} | {ours} | {simulated} | {scipy} |", flush=True)


if __name__ == "__main__":
    main()
