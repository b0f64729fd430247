import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

import xsdd

os.environ["MPLBACKEND"] = "agg"
TESTS = Path(__file__).parent
CHECKOUT = TESTS.parent.parent


def holds(value, truth):
    """Tell whether a value keeps its promise. The truth is a float, so it may itself be a few roundings off."""
    margin = (value.error or 0) + 5 * (value.standard_error or 0)
    return abs(value - truth) <= margin + 1e-14 * abs(truth)


def endless():
    """Return a model and an event whose exact probability takes longer than any test."""
    m = xsdd.Model()
    x = [m.uniform(f"x{i}") for i in range(40)]
    paths = [sum(x[(i * i + 3 * j * j + i * j) % 40] for j in range(7)) for i in range(30)]
    return m, xsdd.max(paths) < 5


def start(code, **keywords):
    """Start a Python that has xsdd and this module, with pipes."""
    path = os.pathsep.join([str(TESTS.parent), str(TESTS)])
    return subprocess.Popen(
        [sys.executable, "-W", "error::ResourceWarning", "-c", "import xsdd\n" + textwrap.dedent(code)],
        **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **keywords},
        env={**os.environ, "PYTHONPATH": path},
    )


def run(code):
    """Return what a program prints. It must end well, and with no complaint."""
    with start(code) as process:
        out, errors = process.communicate()
    assert (process.returncode, errors) == (0, "")
    return out


@pytest.fixture
def m():
    return xsdd.Model()


@pytest.fixture
def x(m):
    return m.uniform("x")
