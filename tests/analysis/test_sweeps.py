import multiprocessing
import os
import subprocess
import sys
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np
import psutil
import pytest

from hcrlab import InputError, Objective, Scenario, simulate, statistic, sweep
from hcrlab.analysis.sweeps import even_values
from hcrlab.analysis.workers import Workers

SOLE = Scenario.from_preset().with_values(replicates=100, years=15)
GRID = {"target": [0.1, 0.2, 0.5], "trigger": [10_000, 40_000, 60_000]}  # lim is 15,000.


@pytest.fixture(scope="module")
def serial():
    return sweep(SOLE, GRID)


@contextmanager
def dask_executor():
    from distributed import Client, LocalCluster

    loopback = {"dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(host="127.0.0.1", n_workers=2, threads_per_worker=1, **loopback) as cluster,
        Client(cluster) as client,
    ):
        yield client.get_executor()


def processes():
    return ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))


@pytest.mark.parametrize("start", [processes, Workers, dask_executor])
def test_every_executor_gives_identical_results(serial, start):
    with start() as executor:
        assert sweep(SOLE, GRID, executor=executor).table().equals(serial.table())


def test_a_cell_is_the_run_of_that_rule(serial):
    results = simulate(SOLE.with_values(target=0.5, trigger=40_000))
    assert serial.values("mean_catch", "long")[2, 1] == statistic(results, "mean_catch", "long")
    row = serial.table().query("target == 0.5 and trigger == 4e4 and statistic == 'risk3'")
    assert row.set_index("period")["value"]["overall"] == statistic(results, "risk3")


def test_invalid_cells_are_blank_and_never_pass(serial):
    assert np.isnan(serial.values("risk3")).tolist() == [[True, False, False]] * 3
    assert serial.passes([]).tolist() == [[False, True, True]] * 3


def test_the_best_cell_is_the_best_of_those_that_pass(serial):
    goal = Objective("f_fmsy", 0.55)
    assert serial.passes([goal]).tolist() == (serial.values("f_fmsy") <= 0.55).tolist()
    assert serial.best("mean_catch").rule.target > 0.1
    assert serial.best("mean_catch", [goal]).rule.target == 0.1
    assert serial.best("f_fmsy").rule.target == 0.1
    assert serial.best("mean_catch", [Objective("mean_catch", 1e9)]) is None


def test_the_queue_is_bounded_and_progress_can_stop_the_sweep():
    submitted, seen = [], []

    class Counting(ThreadPoolExecutor):
        def submit(self, *call):
            submitted.append(call)
            return super().submit(*call)

    def progress(done, total):
        seen.append((done, total, len(submitted)))
        if done == 3:
            raise KeyboardInterrupt

    with Counting(1) as executor, pytest.raises(KeyboardInterrupt):
        sweep(SOLE, {"seed": range(9)}, executor=executor, progress=progress, in_flight=2)
    assert seen == [(1, 9, 2), (2, 9, 3), (3, 9, 4)]


@pytest.mark.parametrize(
    ("grid", "message"),
    [
        ({}, "grid must name parameters"),
        ({"traget": [1]}, "Did you mean 'target'"),
        ({"target": []}, "one or more numbers"),
        ({"target": 0.2}, "one or more numbers"),
        ({"target": [np.nan]}, "one or more numbers"),
        ({"trigger": [1, 2]}, "No cell .* cannot be above trigger"),
        ({"target": range(1000), "trigger": range(1000)}, "100,000 cells at most"),
    ],
)
def test_bad_grids(grid, message):
    with pytest.raises(InputError, match=message):
        sweep(SOLE, grid)


def test_the_usual_grid_is_round_and_valid():
    assert even_values(SOLE, "target", 20) == [n * 3 / 100 for n in range(2, 22)]
    assert even_values(SOLE, "trigger", 20) == list(range(18_000, 138_000, 6000))
    assert even_values(SOLE, "healthy", 20) == [0, 1, 2, 3]


def test_workers_pass_on_errors_and_replace_one_that_died():
    with Workers(1) as workers:
        with pytest.raises(InputError, match="no preset"):
            workers.submit(Scenario.from_preset, "none").result()
        with pytest.raises(BrokenExecutor):
            workers.submit(os._exit, 1).result()
        last = workers.submit(os.getpid).result()
    assert not psutil.pid_exists(last)


def test_workers_end_when_their_parent_is_killed():
    script = (
        "import os; from hcrlab.analysis.workers import Workers; pool = Workers(1); "
        "print(pool.submit(os.getpid).result(), flush=True); input()"
    )
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as parent:
        assert int(parent.stdout.readline()) != parent.pid
        parent.kill()
        # The worker shares this stderr, so it closes only when the worker has ended too.
        assert parent.communicate(timeout=60)[1] == b""
