"""Expansion of Max/Min envelope rows, which bound each force separately and are not concurrent."""

from collections.abc import Callable, Iterator, Mapping
from itertools import product

from rccheck.core.normalization import normalize_key

_INTERACTING_DEMANDS = frozenset({"n", "m", "m_cross"})


def is_interacting_demand(key: str) -> bool:
    """Return whether each bound of ``key`` must be combined with each bound of the other such demands."""
    return normalize_key(key) in _INTERACTING_DEMANDS


def iter_envelope_corners[Value](
    first_bound: Mapping[str, Value],
    second_bound: Mapping[str, Value],
    *,
    magnitude: Callable[[Value], float],
    sort_key: Callable[[Value], float] | None = None,
) -> Iterator[tuple[str, dict[str, Value]]]:
    """Yield the name and demands of each combination of the bounds of N, M and M_cross.

    ``first_bound`` and ``second_bound`` must have the same keys. Every other demand takes the bound with the larger
    ``magnitude``. ``sort_key`` determines which bound is called max and which min in a name such as ``N max, M min``.
    """
    common, extremes = {}, []
    for key, first in first_bound.items():
        if is_interacting_demand(key) and first != second_bound[key]:
            low, high = sorted((first, second_bound[key]), key=sort_key)  # type: ignore[type-var, arg-type]
            extremes.append(((f"{key} max", key, high), (f"{key} min", key, low)))
        else:
            common[key] = max(first, second_bound[key], key=magnitude)
    for corner in product(*extremes):
        yield ", ".join(name for name, _, _ in corner), {key: demand for _, key, demand in corner} | common
