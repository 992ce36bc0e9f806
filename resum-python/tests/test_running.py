"""Ctrl-C, fork, the GIL, progress and executors."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from distributed import Client, LocalCluster

import resum

ENDLESS = {"events": 10**8}


@pytest.fixture(autouse=True)
def _ctrl_c_is_heard():
    """A shell makes its background jobs ignore it."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def endless_evaluation(**options):
    slow = "sum(sin(i) ** 2 for i in range(100000))"
    resum.evaluate(slow, np.tile([(1.0, 0, 0, 1), (1, 0, 0, -1)], (10**5, 1, 1)), **options)


def endless_shards(**options):
    with ThreadPoolExecutor(2) as executor:
        resum.table("thrust", executor=executor, shards=4, **ENDLESS, **options)


@pytest.mark.parametrize(
    "call",
    [
        lambda **options: resum.predict("y3-durham", **ENDLESS, **options),
        lambda **options: resum.table("sum(p.kt for p in particles) / Q", **ENDLESS, **options),
        lambda **options: resum.expand("y3-durham", **ENDLESS, **options),
        lambda **options: resum.fixed_order("thrust", **ENDLESS, **options),
        lambda **options: resum.verify("thrust", power=2, **ENDLESS, **options),
        endless_evaluation,
        endless_shards,
    ],
)
def test_ctrl_c_ends_a_call_and_its_threads(call):
    def press_once(stage, _):
        if stage not in ("", "analysis") and not pressed:
            pressed.append(True)
            os.kill(os.getpid(), signal.SIGINT)

    pressed = []
    with pytest.raises(KeyboardInterrupt):
        call(progress=press_once)
    # The run would go on for hours, so this ends only if it has stopped.
    for _ in range(300):
        before = time.process_time()
        time.sleep(0.1)
        if time.process_time() - before < 0.002:
            return
    pytest.fail("the threads still work")


def test_ctrl_c_needs_no_progress_and_other_threads_run_meanwhile():
    # Without the GIL's release, the timer could never fire.
    timer = threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT))
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            resum.table("thrust", progress=False, **ENDLESS)
    finally:
        timer.cancel()


def test_ctrl_c_kills_the_program(tmp_path):
    command = [sys.executable, "-m", "resum", "table", "thrust", "--events", "1e8", "-o", "t"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE) as program:
        while program.poll() is None and not (tmp_path / "t.partial").exists():
            time.sleep(0.02)
        program.send_signal(signal.SIGINT)
        assert (program.wait(30), program.stderr.read()) == (-signal.SIGINT, b"")


def test_a_bar_appears_and_goes_away(capsys, monkeypatch):
    monkeypatch.setattr("resum._running._QUIET_SECONDS", 0)
    resum.evaluate("sum(sin(i) ** 2 for i in range(100000))", [[(1, 0, 0, 0)]] * 100, progress=True)
    bar = capsys.readouterr().err
    assert bar.startswith("\r[") and "%" in bar and bar.endswith(" \r")


def sigma(seed):
    return resum.predict("thrust", v=0.1, match="log-r", events=256, seed=seed).sigma[0]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_fork_after_a_first_run_does_not_deadlock():
    first = sigma(1)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(sigma, [1, 1]).get(timeout=120) == [first, first]


def test_the_number_of_threads_changes_no_bit(table):
    again = resum.table("thrust", events=1024, threads=3)
    assert resum.transfer(table=again).to_csv() == resum.transfer(table=table).to_csv()


def test_shards_in_processes_give_the_single_run(nlo):
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        merged = resum.fixed_order("thrust", events=2**16, executor=executor, shards=3)
        with pytest.raises(resum.NotResummableError):
            resum.table("y3-jade", executor=executor, shards=2)
    assert merged.B.tolist() == nlo.B.tolist()


def test_shards_on_a_dask_cluster_give_the_single_run(tmp_path):
    def broadening(event):
        return sum(p.kt for p in event.particles) / (2 * event.Q)

    options = {"events": 64, "lambda_max": 0.1}
    resum.table(broadening, output=tmp_path / "single", **options)
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        with Client(cluster) as client:
            for name, executor in [("executor", client.get_executor()), ("client", client)]:
                resum.table(
                    broadening, output=tmp_path / name, executor=executor, shards=2, **options
                )
                assert (tmp_path / name).read_bytes() == (tmp_path / "single").read_bytes()
