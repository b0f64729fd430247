import os

import pytest
from conftest import TESTS
from jupyter_client.manager import KernelManager


@pytest.fixture
def kernel(tmp_path):
    manager = KernelManager(transport="tcp" if os.name == "nt" else "ipc", connection_file=str(tmp_path / "k.json"))
    manager.start_kernel(env={**os.environ, "PYTHONPATH": f"{TESTS.parent}{os.pathsep}{TESTS}"}, cwd=tmp_path)
    client = manager.client()
    client.start_channels()
    client.wait_for_ready()
    yield manager, client
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def test_progress_an_interrupt_and_a_result_in_jupyter(kernel):
    manager, client = kernel
    shown = []

    def see(message):
        if text := message["content"].get("data", {}).get("text/plain"):
            shown.append(text)
            if "so far" in text and not any("so far" in earlier for earlier in shown[:-1]):
                manager.interrupt_kernel()

    cell = "from conftest import endless\nm, event = endless()\nm.probability(event, exact=True)"
    assert client.execute_interactive(cell, output_hook=see, stop_on_error=False)["content"]["ename"] == "KeyboardInterrupt"
    assert shown[-1].startswith("xsdd: ") and " ± " in shown[-1]
    client.execute_interactive("m.probability(3 * m['x0'] < 1)", output_hook=see)
    assert shown[-1] == "0.33333333333333333 (1/3)"
