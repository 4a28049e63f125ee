"""The alternatives in which the actions of one kind, at one station, enter a combination."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations, islice, product
from math import hypot, sqrt
from typing import NamedTuple

from rccheck.model.loads import FORCE_KEYS, LATERAL_ACTIONS, ActionKind

MAX_COMBINATION_COUNT = 5000
"""The maximum number of combinations at one station."""
_MAX_EXHAUSTIVE_VARIABLE_COUNT, _MAX_EXHAUSTIVE_DEAD_COUNT = 6, 3
"""The maximum numbers of variable gravity actions, and of opposing dead actions, whose every subset is tried."""
_ORTHOGONAL_FACTOR = 0.3
_PLANE_INDICES = [(FORCE_KEYS.index(key), FORCE_KEYS.index(f"{key}_cross")) for key in ("V", "M")]
_AXIS_NAME = re.compile(r"(?<![a-z])(?:e|eq|rs|spec|seismic|(?:earth)?quake)?([xy])[pn]?(?![a-z])")

type Subset = tuple[int, ...]
"""Indices among the actions at a station."""
type StationForces = Sequence[Sequence[float]]
"""The values of ``FORCE_KEYS`` of each action at a station."""


class StationActions(NamedTuple):
    """All that determines the combinations at a station, so that the stations with equal values share them."""

    names: tuple[str, ...]
    kinds: tuple[ActionKind, ...]
    subsets: tuple[tuple[ActionKind, tuple[Subset, ...]], ...] = ()
    """The proper subsets that depend on the forces, for the kinds that have them."""
    orthogonal_pairs: tuple[tuple[int, int], ...] = ()

    def get_indices(self, kind: ActionKind) -> Subset:
        return _group_by_kind(self.kinds).get(kind, ())

    def iter_patterns(self, kind: ActionKind, favourable_weight: float | None) -> Iterator[Pattern]:
        """Yield the patterns of ``kind``. The dead actions outside a subset take ``favourable_weight``, if given."""
        indices, subsets = self.get_indices(kind), dict(self.subsets).get(kind)
        if kind in LATERAL_ACTIONS:
            yield from (((sign, (index,)),) for index in indices for sign in (1, -1))
            for pair in self.orthogonal_pairs if kind == "seismic" else ():
                for (first, second), sign, other_sign in product((pair, pair[::-1]), (1, -1), (1, -1)):
                    yield (sign, (first,)), (other_sign * _ORTHOGONAL_FACTOR, (second,))
            return
        yield ((1, indices),)
        if kind != "dead":
            yield from (((1, subset),) for subset in (_list_all_subsets(indices) if subsets is None else subsets))
        elif favourable_weight is not None:
            for subset in subsets or ():
                yield (1, subset), (favourable_weight, tuple(index for index in indices if index not in subset))


type Pattern = tuple[tuple[float, Subset], ...]
"""Subsets that act together, each with the signed weight that multiplies its load factor."""


@lru_cache(maxsize=256)
def _group_by_kind(kinds: tuple[ActionKind, ...]) -> dict[ActionKind, Subset]:
    return {kind: tuple(index for index, other in enumerate(kinds) if other == kind) for kind in dict.fromkeys(kinds)}


def _list_all_subsets(indices: Subset) -> tuple[Subset, ...]:
    """Return the proper subsets of ``indices`` that are not empty."""
    return tuple(subset for size in range(1, len(indices)) for subset in combinations(indices, size))


def _list_extreme_subsets(indices: Subset, forces: StationForces) -> tuple[Subset, ...]:
    """Return the proper subsets that maximize each force in each sign, with and without the actions that lack it."""
    subsets = (
        tuple(i for i, force in zip(indices, column, strict=True) if sign * force > 0 or (has_zeros and not force))
        for column in zip(*(forces[index] for index in indices), strict=True)
        for sign in (1, -1)
        if any(sign * force > 0 for force in column)
        for has_zeros in (False, True)
    )
    return tuple(dict.fromkeys(subset for subset in subsets if subset != indices))


def _has_opposing_forces(indices: Subset, forces: StationForces) -> bool:
    return any(min(column) < 0 < max(column) for column in zip(*(forces[index] for index in indices), strict=True))


@lru_cache(maxsize=1024)
def _parse_axes(name: str) -> frozenset[str]:
    return frozenset(_AXIS_NAME.findall(name.casefold()))


def _are_orthogonal(names: Sequence[str], forces: StationForces) -> bool:
    """Return whether two seismic actions act in different planes.

    They do if their names have different axes, if their shears or moments are at least 45° apart, or if only one has a
    shear or a moment. An action whose name has both axes is such a combination already.
    """
    axes = [_parse_axes(name) for name in names]
    if any(len(action_axes) > 1 for action_axes in axes):
        return False
    if all(axes) and axes[0] != axes[1]:
        return True
    for along, across in _PLANE_INDICES:
        (x1, y1), (x2, y2) = ((action[along], action[across]) for action in forces)
        if (product_of_norms := hypot(x1, y1) * hypot(x2, y2)) and abs(x1 * x2 + y1 * y2) <= sqrt(
            0.5
        ) * product_of_norms:
            return True
    first, second = ([any(action[pair[plane]] for pair in _PLANE_INDICES) for plane in (0, 1)] for action in forces)
    return (any(first) or any(second)) and not any(a and b for a, b in zip(first, second, strict=True))


def describe_station(
    names: tuple[str, ...], kinds: tuple[ActionKind, ...], forces: StationForces, splits_dead: bool, is_orthogonal: bool
) -> StationActions:
    """Return the actions at a station, with the subsets and pairs that their ``forces`` call for."""
    indices_by_kind, subsets = _group_by_kind(kinds), []
    variable = {kind: indices for kind, indices in indices_by_kind.items() if kind not in ("dead", *LATERAL_ACTIONS)}
    if sum(map(len, variable.values())) > _MAX_EXHAUSTIVE_VARIABLE_COUNT:
        subsets += [(kind, _list_extreme_subsets(indices, forces)) for kind, indices in variable.items()]
    if splits_dead and (dead := indices_by_kind.get("dead", ()))[1:] and _has_opposing_forces(dead, forces):
        is_exhaustive = len(dead) <= _MAX_EXHAUSTIVE_DEAD_COUNT
        subsets.append(("dead", _list_all_subsets(dead) if is_exhaustive else _list_extreme_subsets(dead, forces)))
    pairs = (
        (i, j)
        for i, j in combinations(indices_by_kind.get("seismic", ()) if is_orthogonal else (), 2)
        if _are_orthogonal((names[i], names[j]), (forces[i], forces[j]))
    )
    return StationActions(names, kinds, tuple(subsets), tuple(islice(pairs, MAX_COMBINATION_COUNT)))
