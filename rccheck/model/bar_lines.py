"""Bars positioned along lines, with validation of their containment and overlap."""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import TYPE_CHECKING, NamedTuple, Self

from pydantic import Field, create_model, model_validator

from rccheck.core.units import LENGTH
from rccheck.model.bars import BarGroup, Bars
from rccheck.model.base import FieldValidationError, StrictModel
from rccheck.model.layout import LayoutRow, group_bars_into_rows
from rccheck.model.outline import Outline, Point
from rccheck.model.points import PointInput, format_point
from rccheck.model.quantity import describe_units

MAX_BARS = 5000
_OVERLAP_RATIO = 0.95
"""The fraction of two bars' mean diameter below which the distance between their centres is an overlap.

It is less than 1 because bundled bars are drawn one size number apart (25 mm for D25), which is slightly less than
their diameter (25.4 mm).
"""


class _BarLineBase(StrictModel):
    bars: BarGroup = Field(description="The count and size of the bars on the line, such as 7-D25.")

    @property
    def endpoints(self) -> tuple[Point, Point]:
        start = vars(self)["from"]
        return start, vars(self)["to"] or start

    @property
    def points(self) -> list[Point]:
        ((x, y), (u, v)), count = self.endpoints, self.bars.count or 1
        fractions = (index / max(count - 1, 1) for index in range(count))
        return [(x + (u - x) * fraction, y + (v - y) * fraction) for fraction in fractions]

    @model_validator(mode="after")
    def _validate_bar_count(self) -> Self:
        bars, (start, end) = self.bars, self.endpoints
        if bars.mixed_groups or not bars.count:
            raise FieldValidationError(
                "expected a count and one size, such as 7-D25: use a separate line for each size", "bars"
            )
        if bars.count > 1 and start == end:
            raise FieldValidationError(f"{bars} need a line: give 'to', the centre of the last bar", "to")
        if bars.count == 1 and start != end:
            raise FieldValidationError(
                "a single bar is positioned by 'from' alone: remove 'to', or give more bars", "to"
            )
        return self


if TYPE_CHECKING:
    BarLine = _BarLineBase
else:
    # A class statement cannot name a field `from`.
    BarLine = create_model(
        "BarLine",
        __base__=_BarLineBase,
        __doc__="Bars spread evenly along a line, with one at each end.",
        **{
            "from": (PointInput, Field(description=f"[x, y] of the first bar's centre, {describe_units(LENGTH)}.")),
            "to": (
                PointInput | None,
                Field(None, description="[x, y] of the last bar's centre. Absent for a single bar."),
            ),
        },
    )


class _PositionedBar(NamedTuple):
    line_index: int
    position: Point
    bar: Bars


def _expand_lines(lines: Sequence[BarLine]) -> list[_PositionedBar]:
    single_bars = [line.bars.replace_count(1) for line in lines]
    return [
        _PositionedBar(index, position, single_bars[index])
        for index, line in enumerate(lines)
        for position in line.points
    ]


def build_rows_from_lines(
    lines: Sequence[BarLine], corner: Point, depth: float, *, detect_side_bars: bool
) -> tuple[LayoutRow, ...]:
    """Group the bars of ``lines`` into rows, with positions measured from the top left ``corner``.

    If ``detect_side_bars`` is true, side bars are identified by their vertical distance from the topmost or bottommost
    bar. The threshold is one bar diameter for a line that spans more than ``depth / 4`` vertically. For any other line
    it is the larger of ``depth / 6`` and six diameters, so that second and third layers remain main bars.
    """
    bars = _expand_lines(lines)
    low, high = min(bar.position[1] for bar in bars), max(bar.position[1] for bar in bars)
    is_steep = [detect_side_bars and abs(line.endpoints[0][1] - line.endpoints[1][1]) > depth / 4 for line in lines]

    def is_side_bar(line_index: int, y: float, bar: Bars) -> bool:
        if is_steep[line_index]:
            return min(y - low, high - y) > bar.diameter
        inset = y - low if y < corner[1] - depth / 2 else high - y
        return detect_side_bars and inset > max(depth / 6, 6 * bar.diameter)

    return group_bars_into_rows(
        (x - corner[0], corner[1] - y, bar, is_side_bar(line_index, y, bar)) for line_index, (x, y), bar in bars
    )


def iter_line_errors(lines: Sequence[BarLine], outline: Outline) -> Iterator[FieldValidationError]:
    """Yield the first error of each of ``lines``, under the key ``main_bars.lines``."""
    if (count := sum(line.bars.count or 0 for line in lines)) > MAX_BARS:
        yield FieldValidationError(f"the lines have {count:,} bars; the maximum is {MAX_BARS:,}", "main_bars", "lines")
        return
    bars = _expand_lines(lines)
    messages: dict[int, str] = {}
    face_distances = outline.calculate_face_distances([positioned.position for positioned in bars])
    for (line, position, bar), face_distance in zip(bars, face_distances, strict=True):
        if face_distance < bar.diameter / 2:
            verb = "lies outside" if face_distance <= 0 else "protrudes from"
            messages.setdefault(line, f"the {bar.size} at {format_point(position)} {verb} the concrete")
    for later, earlier in _iter_overlaps(bars):
        if later.line_index == earlier.line_index:
            distance = LENGTH.format_quantity(math.dist(later.position, earlier.position))
            message = f"{lines[later.line_index].bars} overlap: their centres are {distance} apart"
        else:
            message = (
                f"the {later.bar.size} at {format_point(later.position)} overlaps a bar of "
                f"lines[{earlier.line_index}]: a line has a bar at each end, so include a corner bar in one line "
                "only"
            )
        messages.setdefault(later.line_index, message)
    yield from (FieldValidationError(message, "main_bars", "lines", line) for line, message in sorted(messages.items()))


def _iter_overlaps(bars: Sequence[_PositionedBar]) -> Iterator[tuple[_PositionedBar, _PositionedBar]]:
    pitch = max(positioned.bar.diameter for positioned in bars)
    grid: dict[tuple[int, int], list[_PositionedBar]] = {}
    for positioned in bars:
        i, j = (math.floor(value / pitch) for value in positioned.position)
        cells = product((i - 1, i, i + 1), (j - 1, j, j + 1))
        for other in (neighbour for cell in cells for neighbour in grid.get(cell, ())):
            min_distance = _OVERLAP_RATIO * (positioned.bar.diameter + other.bar.diameter) / 2
            if math.dist(positioned.position, other.position) < min_distance:
                yield positioned, other
                break
        else:
            grid.setdefault((i, j), []).append(positioned)
