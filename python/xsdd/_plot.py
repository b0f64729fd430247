"""Pictures, through matplotlib."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_Floats = NDArray[np.float64]
_MARKED = 100  # the most stems that get a dot


def distribution(ax: Axes | None, name: str, curve: _Floats, masses: _Floats, style: dict[str, Any]) -> Axes:
    """Draw a curve and stems, each given as rows of x and y. Beside a curve, the stems have an axis of their own."""
    ax = stems = _axes(ax)
    ax.set_xlabel(name, parse_math=False)
    if len(curve):
        (line,) = ax.plot(*curve.T, **style)
        ax.fill_between(*curve.T, color=line.get_color(), alpha=0.15, linewidth=0)
        _rise_from_zero(ax, "density")
        if len(masses):
            stems, style = ax.twinx(), {"color": line.get_color()}
    if len(masses):
        dots = {"marker": "o" if len(masses) <= _MARKED else "", "linestyle": "", "clip_on": False}
        (line,) = stems.plot(*masses.T, **{**dots, **style})
        stems.vlines(masses[:, 0], 0, masses[:, 1], color=line.get_color())
        _rise_from_zero(stems, "probability")
        if not len(curve) and np.all(masses[:, 0] % 1 == 0):
            stems.locator_params(axis="x", integer=True)
    return ax


def heat_map(ax: Axes | None, names: tuple[str, str], x: _Floats, y: _Floats, p: _Floats, style: dict[str, Any]) -> Axes:
    """Draw the probabilities p of the cells between the edges x and y."""
    ax = _axes(ax)
    mesh = ax.pcolormesh(x, y, np.where(p == 0, np.nan, p).T, **style)
    ax.figure.colorbar(mesh, ax=ax, label="probability of a cell")
    ax.set_xlabel(names[0], parse_math=False)
    ax.set_ylabel(names[1], parse_math=False)
    return ax


def _rise_from_zero(ax: Axes, label: str) -> None:
    ax.set_ylabel(label)
    ax.lines[-1].sticky_edges.y.append(0)
    ax.update_datalim([(ax.dataLim.x0, 0)])
    ax.autoscale_view()


def _axes(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("plots need matplotlib: pip install matplotlib") from error
    return pyplot.gca()
