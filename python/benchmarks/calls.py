"""Prints the median time of a call on a compiled model, with the building of its terms."""

import statistics
import time
from collections.abc import Callable

import xsdd


def milliseconds(call: Callable[[float], object], step: float) -> float:
    """Return the median of 2,000 calls, whose argument grows by a step."""
    times = []
    for i in range(2000):
        start = time.perf_counter()
        call(i * step)
        times.append(time.perf_counter() - start)
    return 1000 * statistics.median(times)


def main() -> None:
    """Print the table."""
    commute = xsdd.load("examples/commute.smt2")
    project = xsdd.Model()
    design, build = project.triangular("design", 4, 5, 10), project.lognormal("build", 2.0, 0.3)
    finish = design + xsdd.max(build, project.uniform("permit", 5, 15))
    marginal = project.marginal(finish)
    calls: dict[str, Callable[[float], object]] = {
        "Commute: `wait < t`": lambda t: commute.probability(commute["wait"] < 3 + t),
        "Commute: `rain`, given `total > t`": lambda t: commute.probability(commute["rain"], commute["total"] > 25 + t),
        "Project: `build > t`": lambda t: project.probability(build > 6 + t),
        "Project: `finish <= t`, given `design > 6`": lambda t: project.probability(finish <= 20 + t, design > 6),
        "Project: `cdf(t)` of a marginal": lambda t: marginal.cdf(20 + t),
    }
    print("| question | the same t | a new t |\n|---|---|---|")
    for name, call in calls.items():
        print(f"| {name} | {milliseconds(call, 0):.2f} ms | {milliseconds(call, 1 / 1024):.2f} ms |")


if __name__ == "__main__":
    main()
