"""The engine's process: signals, threads, forks and deaths."""

import gc
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction as F
from pathlib import Path

import pytest
from conftest import TESTS, endless, run, start

import xsdd
from xsdd import _call, _child

linux = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")


def wait_until(condition):
    while not condition():  # a test that hangs is ended by pytest-timeout
        time.sleep(0.01)


def fields(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except (FileNotFoundError, ProcessLookupError):
        return ["Z"]


def has_ended(pid):
    return fields(pid)[0] == "Z"


def is_idle(pid):
    before = fields(pid)[11:13]  # its processor time
    time.sleep(0.3)
    return fields(pid)[11:13] == before


def test_one_child_serves_all_models(m, x):
    m.wmi()
    child = _child.current()
    assert [m.probability(x < F(k, 7)).exact for k in range(7)] == [F(k, 7) for k in range(7)]
    assert xsdd.Model().wmi() == 1 and _child.current() is child


def test_the_child_forgets_what_python_does():
    m = xsdd.Model()
    m.wmi()
    request = {"do": "ask", "on": m._statements.snapshot().kept.key}
    assert "result" in _call._exchange(request, b"", None)
    del m
    gc.collect()
    wait_until(lambda: "failure" in _call._exchange(request, b"", None))


@linux
def test_ctrl_c_cancels_the_call_and_leaves_the_model():
    program = """
        from conftest import endless
        m, event = endless()
        pid = xsdd._child.current().process.pid
        try:
            print(pid, flush=True)
            m.probability(event, exact=True, progress=True)
        except KeyboardInterrupt:
            print(m.probability(m["x0"] < 0.25), pid == xsdd._child.current().process.pid, flush=True)
        input()
    """
    with start(program, stdin=-1, start_new_session=True) as process:
        engine = int(process.stdout.readline())
        assert process.stderr.read(7) == "\nxsdd: "  # the call is under way
        os.killpg(process.pid, signal.SIGINT)  # as a terminal does
        assert process.stdout.readline() == "0.25 (1/4) True\n"
        wait_until(lambda: is_idle(engine))
        process.communicate("\n")
    assert process.returncode == 0


@linux
def test_interrupts_at_any_moment_leave_the_pipes_in_step():
    program = """
        import random, signal
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        m = xsdd.Model()
        x = m.uniform("x" * 20_000)
        small = xsdd.Model()
        y = small.uniform("y")
        child, stopped = xsdd._child.current(), 0
        for i in range(600):
            model, v = (m, x) if i % 2 else (small, y)
            try:
                signal.setitimer(signal.ITIMER_REAL, random.uniform(1e-5, 1e-3))
                while True:
                    assert model.probability(v < i / 1000) == i / 1000
            except KeyboardInterrupt:
                stopped += 1
        print(stopped, m.expectation(x), child is xsdd._child.current())
    """
    assert run(program) == "600 0.5 (1/2) True\n"


def test_a_timeout_has_an_estimate_and_advice():
    m, event = endless()
    for timeout in (1, 4, 16):
        with pytest.raises(TimeoutError, match="out of time") as raised:
            m.probability(event, exact=True, timeout=timeout)
        if raised.value.estimate is not None:
            break
    error = pickle.loads(pickle.dumps(raised.value))
    better = m.probability(event, tolerance=0.002)
    assert abs(error.estimate - better) < 5 * (error.estimate.standard_error + better.standard_error)
    assert "try tolerance=0.001 in place of exact=True" in str(error)


def test_running_out_of_memory_leaves_the_model():
    m, event = endless()
    with pytest.raises(MemoryError, match="the limit is"):
        m.probability(event, exact=True, memory=1 << 20)
    assert m.expectation(m["x1"]) == 0.5


def test_a_killed_child_is_replaced(m, x):
    d, text = m.marginal(x), xsdd.parse("(declare-const b Bool)")
    for _ in range(5):
        _child.current().process.kill()
        assert (m.expectation(x), d.cdf(0.25), text.wmi()) == (0.5, 0.25, 2)


def test_a_kill_during_a_long_call_is_an_error(monkeypatch):
    m, event = endless()
    monkeypatch.setattr(_call.Progress, "show", lambda *_: _child.current().process.kill())
    with pytest.raises(xsdd.EngineError, match="the engine"):
        m.probability(event, exact=True)
    assert m.expectation(m["x1"]) == 0.5


def test_a_missing_program_is_an_error():
    program = """
        xsdd._child.PROGRAM = "absent-program"
        try:
            xsdd.Model().wmi()
        except xsdd.EngineError as error:
            print(error)
    """
    assert "cannot start" in run(program)


@linux
@pytest.mark.parametrize("end", ["os.kill(os.getpid(), 9)", "os._exit(0)", "sys.exit()"])
def test_the_child_ends_with_its_parent_though_a_fork_lives_on(end):
    program = f"""
        import os, sys, threading, time, warnings
        from conftest import endless
        m, event = endless()
        threading.Thread(target=lambda: m.probability(event, exact=True), daemon=True).start()
        while not xsdd._child.current().inboxes:
            time.sleep(0.01)
        print(xsdd._child.current().process.pid, flush=True)
        if os.fork() == 0:
            sys.stdin.read()
            os._exit(0)
        {end}
    """
    with start(program, stdin=-1) as process:
        engine = int(process.stdout.readline())
        wait_until(lambda: has_ended(engine))
        process.communicate("")


@linux
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_fork_has_a_child_of_its_own():
    program = """
        import os, sys, warnings
        warnings.simplefilter("ignore", DeprecationWarning)
        m = xsdd.Model()
        x = m.uniform("x")
        d, child = m.marginal(x), xsdd._child.current()
        pid = os.fork()
        assert all(d.cdf(k / 64) == m.probability(x < k / 64) == k / 64 for k in range(64))
        if pid == 0:
            sys.exit(xsdd._child.current() is child)
        print(os.waitpid(pid, 0)[1], m.wmi(), xsdd._child.current() is child)
    """
    assert run(program) == "0 1 True\n"


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_process_pools(m, x, method, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(TESTS.parent))
    m.wmi()
    with ProcessPoolExecutor(2, multiprocessing.get_context(method)) as pool:
        assert [p.exact for p in pool.map(m.probability, [x < F(k, 7) for k in range(7)])] == [F(k, 7) for k in range(7)]
        with pytest.raises(xsdd.ModelError, match="weight zero"):
            pool.submit(m.expectation, x, x > 1).result()


def test_threads_declare_and_ask_at_once(m):
    def work(k):
        return m.expectation(m.uniform(f"x{k}", 0, k + 1)).exact

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, range(200))) == [F(k + 1, 2) for k in range(200)]


def test_a_slow_call_holds_up_no_other():
    m, event = endless()
    outcome = []

    def slow():
        try:
            m.probability(event, exact=True)
        except xsdd.EngineError as error:
            outcome.append(error)

    thread = threading.Thread(target=slow)
    thread.start()
    wait_until(lambda: _child.current().inboxes)
    assert m.expectation(m["x0"], exact=True) == 0.5 and not outcome
    while thread.is_alive():
        _child.current().process.kill()
        thread.join(1)
    assert outcome


def test_progress_in_a_terminal_is_erased(capsys, m, x, monkeypatch):
    slow, event = endless()
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    with pytest.raises(xsdd.OutOfTimeError):
        slow.probability(event, exact=True, timeout=2.5)
    shown = capsys.readouterr().err
    assert shown.startswith("\rxsdd: ") and shown.endswith(" \r")
    with pytest.raises(xsdd.OutOfTimeError):
        slow.probability(event, exact=True, timeout=1.5, progress=False)
    assert capsys.readouterr().err == ""


def test_only_numpy_is_needed():
    program = """
        import sys
        m = xsdd.Model()
        m.marginal(m.normal("x")).pdf([0])
        print({"scipy", "sklearn", "pysmt", "pandas", "matplotlib", "typing_extensions", "IPython"} & set(sys.modules))
    """
    assert run(program) == "set()\n"
