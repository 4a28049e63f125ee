"""The bar sizes, spacings and rows among which the search selects."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from rccheck.core.units import INCH
from rccheck.model.bars import Bars, parse_bars
from rccheck.model.materials import Steel
from rccheck.model.member import Member

type Rows = tuple[Bars, ...]
"""The rows of one face, outermost first."""

_SPACING_STEP = 25.0
_MAX_DENSE_COUNT = 12
"""The bar count of a row up to which every count is a candidate. Above it, counts grow by about 8% a step."""


class Catalogue(NamedTuple):
    """One bar of each available size, smallest first."""

    bars: tuple[Bars, ...]
    column_bars: tuple[Bars, ...]
    mesh_bars: tuple[Bars, ...]
    """The sizes for walls, slabs and skin bars."""
    hoops: tuple[Bars, ...]


_DEFAULT_SIZES = {
    "D": ("13 16 19 22 25 29 32 35", "16 19 22 25 29 32 35", "10 13 16 19 22 25", "10 13 16"),
    "#": ("4 5 6 7 8 9 10 11", "5 6 7 8 9 10 11", "4 5 6 7 8", "3 4 5"),
    "T": ("12 16 20 25 32", "12 16 20 25 32", "10 12 16 20 25", "8 10 12 16"),
}
"""The fields of the default ``Catalogue`` of each size prefix. Other prefixes take the metric diameters."""
_JIS_GRADE_PREFIXES = ("SD", "SR", "USD", "KSS", "SBPD")
_ASTM_GRADES = tuple(f"Grade {strength}" for strength in (40, 50, 60, 75, 80, 100))


def _select_size_prefix(member: Member, steel: Steel) -> str:
    grade = steel.grade or ""
    if grade.startswith(_JIS_GRADE_PREFIXES):
        return "D"
    if member.units == "US" or grade in _ASTM_GRADES:
        return "#"
    return "D" if not grade and (member.units == "kgf" or (member.code and "aij" in member.code.name)) else "T"


def _parse_sizes(names: Iterable[str]) -> tuple[Bars, ...]:
    return tuple(sorted({parse_bars(f"1-{name}") for name in names}))


def select_catalogue(member: Member, steel: Steel, example: Bars | None = None) -> Catalogue:
    """Return the sizes of ``member.design``, or else those of the family of ``example``, or else of ``steel``."""
    prefix = example.size[0] if example and example.size else _select_size_prefix(member, steel)
    return _build_catalogue("D" if prefix == "S" else prefix, member.design.bar_sizes, member.design.hoop_sizes)


@lru_cache(maxsize=64)
def _build_catalogue(prefix: str, bar_sizes: tuple[str, ...], hoop_sizes: tuple[str, ...]) -> Catalogue:
    numbers = _DEFAULT_SIZES.get(prefix, _DEFAULT_SIZES["T"])
    defaults = [[prefix + number for number in text.split()] for text in numbers]
    return Catalogue._make(
        _parse_sizes(given or default) for given, default in zip((*[bar_sizes] * 3, hoop_sizes), defaults, strict=True)
    )


@lru_cache(maxsize=256)
def list_spaced_bars(sizes: tuple[Bars, ...], min_spacing: float, max_spacing: float) -> tuple[Bars, ...]:
    """Return one bar of each of ``sizes`` at each multiple of 25 mm, or of 1 in for ASTM bars, within the limits.

    The limits are in mm, and are scaled by 25.4 / 25 for inches.
    """
    multiples = range(math.ceil(min_spacing / _SPACING_STEP), math.floor(max_spacing / _SPACING_STEP) + 1)
    return tuple(
        replace(bar, spacing=multiple * (INCH if bar.is_astm else _SPACING_STEP))
        for bar in sizes
        for multiple in reversed(multiples)
    )


def list_counts(min_count: int, max_count: int) -> list[int]:
    counts, count = [], min_count
    while count < max_count:
        counts.append(count)
        count += 1 if count < _MAX_DENSE_COUNT else count // _MAX_DENSE_COUNT + 1
    return [*counts, max_count] if min_count <= max_count else []


def make_row(bar: Bars, count: int) -> Bars:
    """Return ``count`` of the single ``bar``."""
    return Bars(count * bar.area, count, bar.size, bar.diameter)


def format_rows(rows: Rows) -> str | list[str] | None:
    return [str(row) for row in rows] if rows[1:] else str(rows[0]) if rows else None


class RowSpace(NamedTuple):
    """The length that is available to a row of bars."""

    length: float
    """The distance between the covers, or between the outer bars' centres if ``is_between_centres``."""
    is_between_centres: bool
    aggregate: float
    calculate_min_gap: Callable[[str, float, float], float]
    """The minimum clear spacing for a member type, a bar diameter and an aggregate size."""
    member_type: str

    def get_min_gap(self, diameter: float) -> float:
        return self.calculate_min_gap(self.member_type, diameter, self.aggregate)

    def calculate_pitch(self, row: Bars, hoop_diameter: float = 0.0) -> float:
        span = self.length - (0.0 if self.is_between_centres else row.diameter + 2 * hoop_diameter)
        return row.spacing or max(span, 1.0) / max((row.count or 2) - 1, 1)

    def calculate_spare_length(self, row: Bars) -> float:
        """Return the length that the evenly spaced ``row`` leaves for the two hoop legs beside it."""
        groups, gap_count = row.groups, (row.count or 2) - 1
        # Up to two large bars lie between smaller ones, or at the corners.
        neighbour = groups[-1] if (groups[0].count or 0) <= 2 else groups[0]
        min_pitch = (row.diameter + neighbour.diameter) / 2 + self.get_min_gap(row.diameter)
        return self.length - (0.0 if self.is_between_centres else row.diameter) - gap_count * min_pitch

    def calculate_max_count(self, bar: Bars, hoop_diameter: float) -> int:
        span = self.length - (0.0 if self.is_between_centres else bar.diameter + 2 * hoop_diameter)
        return math.floor(span / (bar.diameter + self.get_min_gap(bar.diameter)) + 1e-9) + 1


def _iter_mixed_rows(large: Bars, small: Bars, count: int) -> Iterator[Bars]:
    """Yield the rows of ``count`` bars of both sizes that can be placed symmetrically."""
    for large_count in list_counts(1, count - 1):
        if large_count % 2 == 0 or (count - large_count) % 2 == 0:
            groups = make_row(large, large_count), make_row(small, count - large_count)
            yield Bars(groups[0].area + groups[1].area, count, large.size, large.diameter, mixed_groups=groups)


@lru_cache(maxsize=256)
def list_face_rows(
    sizes: tuple[Bars, ...], row_space: RowSpace, hoop_diameters: tuple[float, ...], max_row_count: int
) -> tuple[Rows, ...]:
    """Return the arrangements of a beam's face: one or two rows, of one size or of two adjacent ``sizes``.

    A second row is used only behind a first one that is full for one of ``hoop_diameters``, or lacks one bar.
    """
    faces: list[Rows] = []
    for index, bar in enumerate(sizes):
        smaller = sizes[max(index - 1, 0) : index]
        full_counts = sorted({row_space.calculate_max_count(bar, diameter) for diameter in hoop_diameters})
        for count in list_counts(2, full_counts[-1] + 1):
            rows = [make_row(bar, count), *(row for small in smaller for row in _iter_mixed_rows(bar, small, count))]
            faces += [(row,) for row in rows if row_space.calculate_spare_length(row) > -1e-6]
        for count in range(max(full_counts[0] - 1, 2), full_counts[-1] + 1) if max_row_count > 1 else ():
            inner_counts = list_counts(2, count if count >= full_counts[0] else 2)
            inner_rows = [make_row(size, inner_count) for size in (bar, *smaller) for inner_count in inner_counts]
            faces += [(make_row(bar, count), row) for row in inner_rows]
    return tuple(faces)
