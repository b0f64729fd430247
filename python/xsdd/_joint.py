"""The distribution of two terms."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _plot

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Joint:
    """The probabilities of the cells of a grid. A cell holds its lower edges, and the last its upper edge too."""

    x: NDArray[np.float64]
    """The edges of the cells along the first term."""
    y: NDArray[np.float64]
    """The edges along the second."""
    probabilities: NDArray[np.float64]
    """At [i, j], that of cell i of x and cell j of y."""
    error: float | None
    """Unless some are sampled, every probability is within this distance of the truth."""
    standard_error: float | None
    """The largest among the probabilities, if some are sampled."""

    def __init__(self, report: dict[str, Any]) -> None:
        """Joint distributions come from `Model.joint`."""
        self._names = (report["x"]["name"], report["y"]["name"])
        self.x, self.y = (np.array(report[side]["edges"], dtype=float) for side in "xy")
        self.probabilities = np.array(report["probability"], dtype=float)
        self.error = float(report["error"]) if "error" in report else None
        self.standard_error = float(report["standard_error"]) if "standard_error" in report else None

    def plot(self, ax: Axes | None = None, **style: Any) -> Axes:
        """Draw a heat map with matplotlib, blank where the probability is 0. The keywords go to `Axes.pcolormesh`."""
        return _plot.heat_map(ax, self._names, self.x, self.y, self.probabilities, style)

    def __repr__(self) -> str:
        sides = [
            f"{name} from {edges[0]:.6g} to {edges[-1]:.6g} in {len(edges) - 1} cells"
            for name, edges in zip(self._names, (self.x, self.y), strict=True)
        ]
        return "\n  ".join(["Joint distribution", *sides])
