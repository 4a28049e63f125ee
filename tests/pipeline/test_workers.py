"""Tests of the parallel map, and of the command's ``--jobs``."""

import gc
import operator
import os
import subprocess
import sys
import time
from functools import partial

import pytest
from support import SAMPLES

from rccheck.pipeline.workers import map_parallel

PATHS = [*sorted(SAMPLES.glob("*.yaml")), SAMPLES / "failing", SAMPLES / "missing.yaml"]


def call_in_workers(function):
    """Return the results of two calls of ``function``, each made in a worker process."""
    return list(map_parallel(operator.call, [function, function], 2))


def get_child_cpu_seconds():
    times = os.times()
    return times.children_user + times.children_system


@pytest.mark.parametrize("flags", [["-f", "json"], ["--explain"]], ids=["encoded", "retained"])
def test_output_is_independent_of_the_worker_count(flags):
    serial, parallel = (
        subprocess.run([sys.executable, "-m", "rccheck", *PATHS, *flags, "--jobs", jobs], capture_output=True)
        for jobs in "12"
    )
    assert len(serial.stdout) > 10_000
    assert (parallel.stdout, parallel.stderr, parallel.returncode) == (serial.stdout, serial.stderr, 2)


def test_results_keep_their_order_beyond_the_queue_size():
    assert list(map_parallel(operator.neg, range(50), 2)) == list(range(0, -50, -1))


def test_workers_use_the_garbage_collector_thresholds_of_the_command():
    assert call_in_workers(gc.get_threshold) == [(200_000, 20, 100)] * 2


@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not report the CPU time of child processes")
def test_worker_cpu_time_is_reported_to_the_parent():
    before = get_child_cpu_seconds()
    worker_seconds = max(call_in_workers(time.process_time))
    assert get_child_cpu_seconds() - before >= worker_seconds / 2


def test_worker_exit_raises_an_error_that_suggests_one_job():
    with pytest.raises(OSError, match="--jobs 1"):
        call_in_workers(partial(os._exit, 1))
