"""Shared helpers of the end-to-end benchmarks: process timing and comparison with a target."""

import math
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, NamedTuple
lazy import resource

import psutil

RCCHECK = str(Path(sys.executable).with_name("rccheck"))


class Measurement(NamedTuple):
    wall_seconds: float
    cpu_seconds: float
    """The user and system time of the process and its workers; NaN on Windows."""
    megabytes: float
    """The peak RSS of the process tree; 0 unless memory is sampled."""


def measure_command(command: list[str], *, watch_memory: bool = False, **popen_options: Any) -> Measurement:
    """Run ``command`` and return its wall time, its CPU time and, with ``watch_memory``, its peak RSS."""
    cpu_start, wall_start, peak = _get_child_cpu_seconds(), time.perf_counter(), 0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, **popen_options) as process:
        while watch_memory and process.poll() is None:
            peak = max(peak, _get_total_rss(process.pid))
            time.sleep(0.2)
        stderr = process.communicate()[1]
    if process.returncode not in (0, 1, 2) or b"Traceback" in stderr or b"error:" in stderr:
        raise SystemExit(f"{command} failed: {stderr.decode()[-2000:]}")
    return Measurement(time.perf_counter() - wall_start, _get_child_cpu_seconds() - cpu_start, peak / 1e6)


def _get_child_cpu_seconds() -> float:
    if sys.platform == "win32":
        return math.nan
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _get_total_rss(pid: int) -> int:
    """Return the RSS of ``pid`` and its descendants in bytes, counting shared pages once per process."""
    try:
        parent = psutil.Process(pid)
        return sum(process.memory_info().rss for process in (parent, *parent.children(recursive=True)))
    except psutil.Error:
        return 0


def check_upper_limit(label: str, value: float, target: float) -> bool:
    """Print and return whether ``value`` is at most ``target``."""
    print(f"{label}: {value:,.3g}; the target is at most {target:,g}: {'met' if value <= target else 'MISSED'}")
    return value <= target
