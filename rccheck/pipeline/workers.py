"""An ordered parallel map over worker processes."""

import os
import signal
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
lazy import multiprocessing
lazy import threading
lazy from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
lazy from multiprocessing.synchronize import Event

from rccheck.core.gc_control import configure_collector

_MAX_WORKERS = 60
"""The maximum number of processes that Windows can wait on."""
_QUEUED_ITEMS_PER_WORKER = 3
_TERMINATION_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_cancellation: Event
"""The event that the parent process sets to cancel the remaining items. It is defined only in worker processes."""


def map_parallel[Item, Output](
    function: Callable[[Item], Output], items: Sequence[Item], worker_count: int
) -> Generator[Output]:
    """Yield ``function(item)`` for each of ``items``, in order. No worker outlives the generator."""
    worker_count = min(worker_count, len(items), _MAX_WORKERS)
    if worker_count <= 1:
        yield from map(function, items)
        return

    # A spawned worker is a child of this process, so its CPU time is reported with ours and it inherits our
    # signal mask. Neither holds under "forkserver", the default on Linux.
    context = multiprocessing.get_context("spawn")
    cancellation = context.Event()
    pool = ProcessPoolExecutor(worker_count, context, _initialize_worker, (cancellation,))
    try:
        with _block_termination_signals():
            outputs = pool.map(
                partial(_call_unless_cancelled, function), items, buffersize=_QUEUED_ITEMS_PER_WORKER * worker_count
            )
        for output in outputs:
            yield from output
    except BrokenExecutor:
        raise OSError("a worker process terminated unexpectedly, possibly out of memory; try --jobs 1") from None
    finally:
        cancellation.set()
        pool.shutdown(cancel_futures=True)


@contextmanager
def _block_termination_signals() -> Iterator[None]:
    """Block SIGINT and SIGTERM inside the ``with`` block.

    A Ctrl-C that arrives while the workers are starting would otherwise be lost or print a traceback.
    """
    _set_signal_mask(is_blocked=True)
    try:
        yield
    finally:
        _set_signal_mask(is_blocked=False)


def _set_signal_mask(*, is_blocked: bool) -> None:
    if hasattr(signal, "pthread_sigmask"):  # Windows has no signal mask.
        signal.pthread_sigmask(signal.SIG_BLOCK if is_blocked else signal.SIG_UNBLOCK, _TERMINATION_SIGNALS)


def _call_unless_cancelled[Item, Output](function: Callable[[Item], Output], item: Item) -> list[Output]:
    return [] if _cancellation.is_set() else [function(item)]


def _initialize_worker(cancellation: Event) -> None:
    """Initialize a worker process with the ``cancellation`` event and the garbage collector settings.

    The worker ignores SIGINT, which the parent handles, and exits if the parent process terminates.
    """
    global _cancellation
    _cancellation = cancellation
    configure_collector()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _set_signal_mask(is_blocked=False)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
