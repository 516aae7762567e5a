import os
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

import stuessi
from stuessi.core import helper, machine
from stuessi.core.helper import HELPER
from tests.models import CHAIN, CLOSE, FRAME


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr(helper, "cores", lambda: 2)
    HELPER.stop()
    yield
    HELPER.stop()


def leave_every_job_to_the_helper(monkeypatch):
    monkeypatch.setattr(helper, "_is_taken", lambda *_: True)


def test_both_processes_take_jobs_and_the_results_keep_their_order(tmp_path):
    HELPER.start()
    mark = tmp_path / "mark"
    with HELPER.sharing([os.getpid, partial(pow, 2, 5), mark.touch, os.getpid]) as results:
        first = next(results)
        deadline = time.monotonic() + 60
        while not mark.exists() and time.monotonic() < deadline:
            time.sleep(0.01)
        power, _, last = results
    assert first == os.getpid() != last
    assert power == 32


def test_a_job_that_fails_there_raises_its_own_error_here(monkeypatch):
    leave_every_job_to_the_helper(monkeypatch)
    HELPER.start()
    with HELPER.sharing([partial(pow, 2, 5), partial(int, "ten")]) as results:
        assert next(results) == 32
        with pytest.raises(ValueError, match="ten"):
            next(results)


def test_a_helper_that_dies_costs_no_result_and_starts_again(monkeypatch):
    leave_every_job_to_the_helper(monkeypatch)
    HELPER.start("module_that_does_not_exist")
    with HELPER.sharing([os.getpid] * 2) as results:
        assert list(results) == [os.getpid()] * 2
    HELPER.start()
    with HELPER.sharing([os.getpid] * 2) as results:
        assert os.getpid() not in list(results)


def test_without_a_temporary_folder_this_process_does_all(monkeypatch, tmp_path):
    HELPER.start()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    with HELPER.sharing([os.getpid] * 2) as results:
        assert list(results) == [os.getpid()] * 2


def test_a_subclass_that_does_not_pickle_is_solved_here():
    class Local(stuessi.SuspensionBridge):
        pass

    own = Local.from_dict(CLOSE.model_dump(exclude_unset=True)).envelope("exact")
    assert own.cable_pull.tolist() == CLOSE.envelope("exact").cable_pull.tolist()


def test_threads_start_only_one(monkeypatch):
    launched = []
    launch = helper._launched

    def slowly(modules):
        time.sleep(0.2)
        launched.append(launch(modules))
        return launched[-1]

    monkeypatch.setattr(helper, "_launched", slowly)
    with ThreadPoolExecutor(3) as threads:
        for _ in range(3):
            threads.submit(HELPER.start)
    assert len(launched) == 1


def test_only_large_envelopes_start_it():
    CHAIN.envelope("exact")
    assert HELPER._process is None
    CLOSE.envelope("exact")
    assert HELPER._process is not None


def test_it_does_not_start_another_program_that_embeds_python(monkeypatch):
    monkeypatch.setattr("sys.executable", "/opt/cad/modeller")
    monkeypatch.setattr("subprocess.Popen", lambda *_, **__: pytest.fail("it was started"))
    HELPER.start()
    assert HELPER._process is None


@pytest.mark.parametrize(("given", "expected"), [("1", 1), ("0", 1), ("3", 3), ("64", 8), ("", 8)])
def test_the_cores_can_be_limited(monkeypatch, given, expected):
    monkeypatch.setattr(os, "cpu_count", lambda: 8)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    monkeypatch.setenv("STUESSI_CORES", given)
    assert machine.cores() == expected


TRAFFIC = {"intensity": 2.4, "point_load": 30}
ARCH = stuessi.example("tied-arch").replace(combinations=[], limits=[], traffic={"axles": []})
BRIDGES = {
    "continuous hangers": (CLOSE.replace(traffic=TRAFFIC), "exact"),
    "improved": (CHAIN.replace(main={"panels": 192}, traffic=TRAFFIC), "improved"),
    "frame": (FRAME.replace(traffic=TRAFFIC), "exact"),
    "arch": (ARCH, "exact"),
}


@pytest.mark.parametrize("name", BRIDGES)
def test_an_envelope_is_the_same_in_either_process(name, monkeypatch):
    bridge, theory = BRIDGES[name]
    monkeypatch.setattr("stuessi.bridges.traffic.envelope.CHUNKS_AT_ONCE", 2)  # several groups
    with monkeypatch.context() as patch:
        patch.setattr(helper, "cores", lambda: 1)
        alone = bridge.envelope(theory).to_dict()
    assert HELPER._process is None

    shared = []
    monkeypatch.setattr(helper, "_is_taken", lambda _, job: shared.append(job) or True)
    HELPER.start()
    assert bridge.envelope(theory).to_dict() == alone
    assert shared
    assert HELPER._is_running()
