"""Kernels that do not come up, in a build and in the drift check."""

import socket

import pytest
from jupyter_client.connect import LocalPortCache
from nbformat.v4 import new_code_cell, new_notebook
from nbval.kernel import CURRENT_ENV_KERNEL_NAME

from stuessi.publish.drift.nbval_plugin import Kernel
from stuessi.publish.errors import BuildError
from stuessi.publish.execute import execute

NOTEBOOK = new_notebook(cells=[new_code_cell("print(6 * 7)")])


@pytest.fixture
def taken_ports(monkeypatch):
    """Another program gets the first port between its choice and the kernel's start."""
    find = LocalPortCache.find_available_port
    taken = []

    with socket.socket() as rival:

        def find_and_lose(cache, address):
            port = find(cache, address)
            if not taken:
                rival.bind((address, port))
                taken.append(port)
            return port

        monkeypatch.setattr(LocalPortCache, "find_available_port", find_and_lose)
        yield taken


def test_a_build_survives_the_loss_of_a_port(tmp_path, taken_ports):
    ran = execute(NOTEBOOK, "page.ipynb", tmp_path)
    assert taken_ports
    assert ran.cells[0].outputs[0].text == "42\n"


def test_the_check_survives_the_loss_of_a_port(tmp_path, taken_ports):
    kernel = Kernel(CURRENT_ENV_KERNEL_NAME, str(tmp_path), 60)
    try:
        assert taken_ports
        assert kernel.language == "python"
        assert kernel.is_alive()
    finally:
        kernel.stop()


def test_a_kernel_that_never_starts_says_why(tmp_path):
    (tmp_path / "ipykernel_launcher.py").write_text("raise SystemExit('no room at the inn')")
    with pytest.raises(BuildError, match=r"(?s)page\.ipynb could not be started.*no room"):
        execute(NOTEBOOK, "page.ipynb", tmp_path)


def test_a_kernel_that_dies_in_a_cell_is_not_run_again(tmp_path):
    code = "import os\nprint('ran', file=open('log', 'a'), flush=True)\nos._exit(1)"
    with pytest.raises(BuildError, match="failed in cell 0"):
        execute(new_notebook(cells=[new_code_cell(code)]), "page.ipynb", tmp_path)
    assert (tmp_path / "log").read_text() == "ran\n"
