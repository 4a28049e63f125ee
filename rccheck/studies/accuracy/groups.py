"""Grouping of specimens by depth, shear span ratio, axial load ratio or a schedule column."""

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import pairwise
from statistics import quantiles
from typing import NamedTuple

from rccheck.core.normalization import normalize_name, suggest_name
from rccheck.core.units import format_number
from rccheck.studies.accuracy.specimens import Specimen

NOT_GIVEN = "not given"
_MAX_DISTINCT_VALUES = 8
"""Maximum number of distinct values in a numeric column before it is grouped by quartile instead of by value."""

_BINNED_ATTRIBUTES: dict[str, tuple[Callable[[Specimen], float | None], tuple[float, ...], str]] = {
    "depth": (lambda specimen: specimen.depth, (200, 300, 600), " mm"),
    "a/d": (lambda specimen: specimen.a_over_d, (1, 2, 3, 4, 6), ""),
    "axial ratio": (lambda specimen: specimen.axial_ratio, (0, 0.1, 0.2, 0.4, 0.6), ""),
}


class Grouping(NamedTuple):
    name: str
    labels: Sequence[str]
    """The group labels, in display order."""
    get_label: Callable[[Specimen], str]


def _normalize_group_name(name: str) -> str:
    return " ".join(normalize_name(name).replace("_", " ").replace("-", " ").split())


def build_grouping(name: str, specimens: Sequence[Specimen]) -> Grouping:
    """Return the grouping of ``specimens`` by the attribute or ``#`` column ``name``.

    Raise ``ValueError`` if ``name`` is neither.
    """
    normalized_name = _normalize_group_name(name)
    if normalized_name in _BINNED_ATTRIBUTES:
        return _group_by_bins(normalized_name, *_BINNED_ATTRIBUTES[normalized_name])
    headers = list(dict.fromkeys(header for specimen in specimens for header in specimen.comments))
    column_name = _normalize_group_name(normalized_name.removeprefix("#"))
    if matching_headers := [header for header in headers if _normalize_group_name(header) == column_name]:
        return _group_by_column(matching_headers, specimens)
    known_names = [*_BINNED_ATTRIBUTES, *(f"#{header}" for header in headers)]
    suggestion = suggest_name(name, known_names)
    hint = f"did you mean '{suggestion}'?" if suggestion else f"choose from {', '.join(known_names)}"
    raise ValueError(f"cannot group by '{name}'; {hint}")


def _group_by_bins(
    name: str, get_value: Callable[[Specimen], float | None], edges: Sequence[float], unit: str
) -> Grouping:
    """Group specimens into the bins defined by ``edges``. Each bin includes its lower edge."""
    labels = [
        f"below {format_number(edges[0])}{unit}",
        *(f"{format_number(low)} to {format_number(high)}{unit}" for low, high in pairwise(edges)),
        f"{format_number(edges[-1])}{unit} and above",
    ]

    def get_label(specimen: Specimen) -> str:
        value = get_value(specimen)
        return NOT_GIVEN if value is None else labels[bisect_right(edges, value + 1e-9 * abs(value))]

    return Grouping(name, [*dict.fromkeys(labels), NOT_GIVEN], get_label)


def _parse_finite_number(text: str) -> float | None:
    try:
        return number if math.isfinite(number := float(text)) else None
    except ValueError:
        return None


def _group_by_column(headers: Sequence[str], specimens: Sequence[Specimen]) -> Grouping:
    def get_cell(specimen: Specimen) -> str:
        return next((text for header in headers if (text := specimen.comments.get(header))), "")

    name, cells = f"#{headers[0]}", [text for specimen in specimens if (text := get_cell(specimen))]
    numbers = [number for text in cells if (number := _parse_finite_number(text)) is not None]
    if len(numbers) == len(cells) and len(set(numbers)) > _MAX_DISTINCT_VALUES:
        edges = sorted({float(f"{edge:.3g}") for edge in quantiles(numbers)})
        return _group_by_bins(name, lambda specimen: _parse_finite_number(get_cell(specimen)), edges, "")
    labels = sorted(set(cells), key=lambda text: (_parse_finite_number(text) or 0.0, text))
    return Grouping(name, list(dict.fromkeys([*labels, NOT_GIVEN])), lambda specimen: get_cell(specimen) or NOT_GIVEN)
