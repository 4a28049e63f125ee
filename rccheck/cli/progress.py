"""A progress line on standard error, which appears only after a delay and only in a terminal."""

import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
lazy import threading

_PROGRESS_DELAY_SECONDS, _REFRESH_SECONDS = 0.7, 0.2
_BAR_WIDTH = 16


@dataclass
class _Stage:
    label: str
    total: int
    completed: int = 0

    def format_line(self, seconds: float) -> str:
        if not self.total:
            return f"{self.label} {seconds:.0f} s"
        bar = "#" * (_BAR_WIDTH * self.completed // self.total)
        return f"{self.label} [{bar:<{_BAR_WIDTH}}] {self.completed}/{self.total} {seconds:.0f} s"


_stages: list[_Stage] = []
"""The nested stages that are running. The innermost is shown."""


def _draw_progress(finished: threading.Event) -> None:
    """Redraw the line until ``finished`` is set. This runs in a thread, because one item may take most of a run."""
    start, width = time.monotonic(), 0
    with suppress(OSError, ValueError):
        while not finished.wait(_REFRESH_SECONDS if width else _PROGRESS_DELAY_SECONDS):
            for stage in _stages[-1:]:
                line = stage.format_line(time.monotonic() - start)
                width = max(width, len(line))
                print(f"\r{line:<{width}}", end="", file=sys.stderr, flush=True)
        print(f"\r{'':<{width}}\r" if width else "", end="", file=sys.stderr, flush=True)


@contextmanager
def show_progress(label: str, total: int = 0) -> Iterator[_Stage]:
    """Show ``label`` and the elapsed time inside the ``with`` block, with a bar if ``total`` is given."""
    stage, thread = _Stage(label, total), None
    if not _stages and sys.stderr.isatty():
        thread = threading.Thread(target=_draw_progress, args=(finished := threading.Event(),), daemon=True)
        thread.start()
    _stages.append(stage)
    try:
        yield stage
    finally:
        _stages[:] = [other for other in _stages if other is not stage]
        if thread:
            finished.set()
            thread.join()


def track_progress[Item](items: Iterable[Item], total: int, label: str) -> Iterator[Item]:
    """Yield ``items``, showing how many of ``total`` are complete."""
    with show_progress(label, total) as stage:
        for item in items:
            yield item
            stage.completed += 1
