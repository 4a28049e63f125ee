"""Settings of the cyclic garbage collector, for work that creates many objects and few cycles."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager

_THRESHOLDS = (200_000, 20, 100)


def configure_collector() -> None:
    """Raise the garbage collector's thresholds to ``_THRESHOLDS``, and skip the collection at interpreter exit.

    These settings are process-wide, so call this only in rccheck's own command or worker processes.
    """
    gc.set_threshold(*_THRESHOLDS)
    atexit.register(gc.freeze)


@contextmanager
def pause_collector() -> Iterator[None]:
    """Disable the garbage collector inside the ``with`` block, to avoid repeated scans of long-lived containers."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
