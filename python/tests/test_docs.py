import doctest
import re
import subprocess
import sys
import zipfile

import pytest
from conftest import CHECKOUT

import xsdd


def blocks(page):
    return "\n".join(re.findall(r"^```pycon\n(.*?)^```", (CHECKOUT / page).read_text("utf-8"), re.DOTALL | re.MULTILINE))


class ToNinePlaces(doctest.OutputChecker):
    """The last digits of a computed value, and its error, depend on the processor's rounding."""

    def check_output(self, want, got, flags):
        want, got = (re.sub(r"(\.\d{9})\d+|(within )[\d.e+-]+", r"\1\2", text) for text in (want, got))
        return super().check_output(want, got, flags)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", None])
def test_the_examples_print_what_they_show(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = doctest.DocTestParser().get_doctest(blocks(page) if page else xsdd.__doc__, {}, str(page), page, 0)
    failed, tried = doctest.DocTestRunner(ToNinePlaces()).run(examples)
    assert failed == 0 < tried


def test_an_installed_wheel_runs_the_readmes_example(tmp_path):
    python = [sys.executable, "-m"]
    subprocess.run([*python, "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=CHECKOUT, check=True)
    (wheel,) = tmp_path.glob("xsdd-*-py3-none-*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert "xsdd/py.typed" in archive.namelist()
    subprocess.run([*python, "pip", "install", "--no-index", "--no-deps", "--target", tmp_path, wheel], check=True)
    program = "".join(example.source for example in doctest.DocTestParser().get_examples(blocks("README.md")))
    report = "print(xsdd.__file__, m.probability(design > 6).exact)"
    printed = subprocess.check_output([sys.executable, "-c", program + report], cwd=tmp_path, text=True)
    assert printed == f"{tmp_path / 'xsdd' / '__init__.py'} 8/15\n"
