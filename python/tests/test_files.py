import pickle
import subprocess
import sys
from fractions import Fraction as F

import pytest
from conftest import CHECKOUT, TESTS, endless

import xsdd


@pytest.mark.parametrize("name", ["m.xsdd", "m.smt2", "m.JSON", "no extension é"])
def test_what_is_saved_loads(m, x, tmp_path, monkeypatch, name):
    m.wmi()
    monkeypatch.chdir(tmp_path)  # after the engine has started
    m.weight(x)
    m.save(name)
    assert xsdd.load(tmp_path / name).probability(x < 0.5).exact == F(1, 4)


def test_the_command_line_reads_definitions_and_says_where_a_fault_is(m, x, tmp_path):
    m.define("half", x / 2)
    m.define("root", xsdd.sqrt(x / 2 - 1))
    m.save(tmp_path / "m.xsdd")
    command = [sys.executable, "-m", "xsdd", "query", tmp_path / "m.xsdd", "-e"]
    assert "0.25 (1/4)" in subprocess.check_output([*command, "half"], cwd=TESTS.parent, text=True)
    failed = subprocess.run([*command, "root"], cwd=TESTS.parent, text=True, capture_output=True)
    assert failed.returncode == 1 and failed.stderr.startswith("sqrt(x / 2 - 1): ")


@pytest.mark.parametrize("is_compiled", [False, True])
def test_a_loaded_model_needs_its_file_no_more_and_can_grow(tmp_path, is_compiled):
    path = tmp_path / ("m.xsdd" if is_compiled else "m.smt2")
    xsdd.load(CHECKOUT / "examples/commute.smt2").save(path)
    m = xsdd.load(path)
    path.unlink()
    for model in (m, pickle.loads(pickle.dumps(m))):
        assert list(model.variables) == ["rain", "wait", "ride"]
        assert model.answers()["late"].exact == model.probability(model["late"]).exact == F(49, 160)  # as in the README
        model.require(model["rain"])
        model.weight(2)
        assert (model.probability(model["late"]).exact, model.wmi().exact) == (F(35, 48), F(3, 5))


@pytest.mark.parametrize(
    "path", sorted(CHECKOUT.glob("testdata/format-*/*.xsdd")), ids=lambda p: f"{p.parent.name}-{p.stem}"
)
@pytest.mark.filterwarnings("ignore::xsdd.XsddWarning")
def test_files_of_every_format_load(path):
    assert xsdd.load(path).wmi().decimal != 0


def test_populations_through_text():
    m = xsdd.parse(
        """(declare-sort Person 0) (declare-const ann Person) (declare-fun height (Person) Real)
        (assert (forall ((p Person)) (<= 1 (height p) 2)))"""
    )
    anybody = m.term("(exists ((p Person)) (> (height p) 1.5))")
    assert m.probability(anybody & (m.term("(height ann)") < 1.5), sizes={"Person": 3}).exact == F(3, 8)
    assert pickle.loads(pickle.dumps(m)).probability(anybody, sizes={"Person": 2.0}).exact == F(3, 4)
    m.uniform("x", 5, 6)
    assert {k: int(v[0]) for k, v in m.sample(1, sizes={"Person": 1e6}).items()} == {"x": 5, "height(ann)": 1}
    with pytest.raises(xsdd.ModelError, match=r"term:1:2: .*did you mean height"):
        m.term("(heigth ann)")


def test_queries_of_one_name_all_show():
    m = xsdd.parse("(declare-const b Bool) (query b) (query (not b) :named q1)")
    assert len(m.answers()) == 2


def test_bad_files(m, tmp_path):
    with pytest.raises(FileNotFoundError, match="absent"):
        xsdd.load(tmp_path / "absent")
    with pytest.raises(FileNotFoundError, match="absent"):
        m.save(tmp_path / "absent" / "m.xsdd")
    with pytest.raises(xsdd.ModelError, match="text:2:1: this parenthesis"):
        xsdd.parse("\n(assert")
    m.save(path := tmp_path / "m.xsdd")
    path.write_bytes(path.read_bytes()[:-1])
    with pytest.raises(xsdd.ModelError, match=r"m\.xsdd: "):
        xsdd.load(path)


@pytest.mark.skipif(sys.platform == "win32", reason="it has no such files")
def test_the_engines_own_pipes_are_no_files(m):
    for use in (lambda: m.save("/dev/stdout"), lambda: xsdd.load("/dev/stdin")):
        with pytest.raises(xsdd.ModelError, match="pipe or a device"):
            use()


def test_a_save_that_is_stopped_leaves_the_earlier_file(tmp_path):
    m, event = endless()
    m.require(event)
    (path := tmp_path / "m.xsdd").write_text("earlier")
    with pytest.raises(xsdd.OutOfTimeError):
        m.save(path, exact=True, timeout=0.2)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]
