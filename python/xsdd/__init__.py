"""Probabilities and expectations in models of real, integer and Boolean variables.

>>> import xsdd
>>> m = xsdd.Model()
>>> wait, ride = m.uniform("wait", 0, 10), m.triangular("ride", 10, 15, 30)
>>> m.probability(wait + ride > 30)
0.11111111111111111 (1/9)

Every result is exact or carries an error. See `Model` to begin. The modules `xsdd.sklearn`, `xsdd.pywmi` and
`xsdd.wmpy` take the models of those libraries.
"""

from . import pywmi, sklearn, wmpy
from ._errors import DivergenceError, EngineError, Error, ModelError, OutOfMemoryError, OutOfTimeError, XsddWarning
from ._functions import all, any, density, exp, floor, implies, ite, log, max, min, sqrt
from ._joint import Joint
from ._marginal import Marginal
from ._model import Model, load, parse
from ._options import Options
from ._term import Term, term
from ._value import Value

__version__ = "0.2.0"

__all__ = [
    "DivergenceError",
    "EngineError",
    "Error",
    "Joint",
    "Marginal",
    "Model",
    "ModelError",
    "Options",
    "OutOfMemoryError",
    "OutOfTimeError",
    "Term",
    "Value",
    "XsddWarning",
    "all",
    "any",
    "density",
    "exp",
    "floor",
    "implies",
    "ite",
    "load",
    "log",
    "max",
    "min",
    "parse",
    "pywmi",
    "sklearn",
    "sqrt",
    "term",
    "wmpy",
]

# Tracebacks and pickles name the classes as their users do, whichever private module holds them.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
