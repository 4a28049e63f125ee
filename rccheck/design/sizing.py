"""The search for the smallest dimensions with which a member passes."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from rccheck.core.units import UnitSystem
from rccheck.design.edits import Edits
from rccheck.design.search import SearchResult
from rccheck.design.spaces.builder import Dimension
from rccheck.design.trials import Search

type Attempt = Callable[[Edits], Search[SearchResult | None]]
"""A search with the dimensions that some edits give. It returns None unless a candidate passes."""

_MAX_STEP_COUNT = 60


class Sizing(NamedTuple):
    sizes: tuple[float, ...]
    """The size of each of the dimensions that were searched."""
    edits: Edits
    result: SearchResult


def _count_steps(dimension: Dimension, max_size: float, system: UnitSystem) -> int:
    max_size = min(max_size, dimension.maximum) + 1e-6
    counts = range(1, _MAX_STEP_COUNT + 1) if dimension.paths else ()
    return sum(dimension.get_size(count, system) <= max_size for count in counts)


def _find_min_step_count(
    try_step_count: Callable[[int], Search[Sizing | None]], min_count: int, max_count: int, *, starts_at_max: bool
) -> Search[Sizing | None]:
    """Bracket the minimum count that passes in growing steps, or by ``max_count`` alone, and then bisect."""
    low, high, sizing = min_count - 1, max_count if starts_at_max else min_count, None
    while low < high <= max_count and not (sizing := (yield from try_step_count(high))):
        low, high = high, min(high + 1 + high // 2, max_count)
    while sizing and high - low > 1:
        middle = (low + high) // 2
        if smaller := (yield from try_step_count(middle)):
            high, sizing = middle, smaller
        else:
            low = middle
    return sizing


def find_smallest_sizes(
    dimensions: Sequence[Dimension], system: UnitSystem, attempt: Attempt, max_growth: float
) -> Search[Sizing | None]:
    """Return the sizes of one or two ``dimensions`` that pass with the smallest product, or None.

    Each grows to at most ``max_growth`` times its size plus 100 mm. The current sizes are known to fail.
    """
    first, second = (*dimensions, Dimension((), 1.0))[:2]
    first_limit, second_limit = (max_growth * item.current + 100 for item in (first, second))
    first_limit = first_limit if first.current else first.maximum
    best: Sizing | None = None
    pending_counts = list(range(_count_steps(second, second_limit, system) + 1))
    while pending_counts:
        # Until something passes, the second dimension doubles its step count.
        position = 0 if best else next((i for i, n in enumerate(pending_counts) if n & (n - 1) == 0), None)
        if position is None:
            break
        second_count = pending_counts.pop(position)
        second_size = second.get_size(second_count, system)

        def try_step_count(count: int, second_size: float = second_size) -> Search[Sizing | None]:
            size = first.get_size(count, system)
            edits = first.build_edits(size, system) | second.build_edits(second_size, system)
            result = yield from attempt(edits)
            return Sizing((size, second_size), edits, result) if result else None

        max_size = min(math.prod(best.sizes) / second_size - 1e-3, first_limit) if best else first_limit
        if max_size >= first.current:
            max_count = _count_steps(first, max_size, system)
            search = _find_min_step_count(try_step_count, int(not second_count), max_count, starts_at_max=bool(best))
            best = (yield from search) or best
    return best
