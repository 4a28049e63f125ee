"""Reinforcement in drawing notation: ``4-D25``, ``2-φ9@150``, ``3-#8``, ``D16@250``, or an area."""

import math
import re
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Annotated, Any

from rccheck.core.bar_marks import (
    ASTM_SIZES,
    JIS_SIZES,
    BarDesignation,
    ParsedBarMark,
    UnknownBarSizeError,
    parse_bar_mark,
    split_spacing,
)
from rccheck.core.normalization import is_dash, normalize_unicode
from rccheck.core.units import AREA, INCH, LENGTH, UnitSystem, format_number
from rccheck.model.base import FieldValidationError, ScalarParser, quote_input, reject_auto
from rccheck.model.quantity import QuantityParser, require_number

__all__ = ["ASTM_SIZES", "JIS_SIZES", "BarGroup", "BarRow", "BarRows", "Bars", "HoopBars", "WallBars", "parse_bars"]

AREA_BAR_DIAMETER = 20.0
"""The diameter, in mm, assumed for bars that are given as an area."""
MIN_PLAUSIBLE_SPACING = 35.0
"""The spacing, in mm, below which a unitless value was probably written in cm."""

_AREA = re.compile(r"[-+0-9.,e]+\s*(mm|cm|m|in|ft)\^?2")
_DEFAULT_HOOP_LEGS = 2
_MAX_BAR_COUNT = 9999
"""The maximum count that a bar mark can express."""


@dataclass(frozen=True, order=True)
class Bars:
    """A set of reinforcing bars. ``count`` and ``size`` are None if it is given as an area."""

    area: float
    """The total area; for hoops, the area of all legs of one set."""
    count: int | None = None
    """The number of bar positions, among which ``area`` is divided equally; None for bars given as an area.

    For a row specified by spacing, such as ``D16@250``, it is ``effective_count`` rounded up.
    """
    size: str | None = None
    diameter: float = AREA_BAR_DIAMETER
    spacing: float | None = None
    mixed_groups: tuple[Bars, ...] = ()
    """The single-size groups of a mixed row such as ``2-D25+2-D22``, largest size first; otherwise empty.

    The row's ``size`` and ``diameter`` are those of the first group.
    """
    unitless_spacing: str | None = field(default=None, compare=False)
    """The original spacing text, if it had no unit."""
    strip_width: float | None = None
    """The width, in mm, over which a row specified by spacing (``D16@250``) is distributed; None for other bars."""
    zone_spacings: tuple[float, float] | None = field(default=None, compare=False)
    """The two zone spacings that ``@20/10 cm`` may denote, if the spacing was parsed as a fraction."""

    @property
    def effective_count(self) -> float:
        """The number of bars: ``strip_width / spacing`` for a row specified by spacing, and 0 for bars given as an
        area.
        """
        return self.strip_width / self.spacing if self.strip_width and self.spacing else self.count or 0

    @property
    def groups(self) -> tuple[Bars, ...]:
        """The bars, split into one group per size."""
        return self.mixed_groups or (self,)

    @property
    def width(self) -> float:
        """The sum of the bar diameters, in mm; 0 for bars given as an area."""
        return sum(group.effective_count * group.diameter for group in self.groups)

    @property
    def is_astm(self) -> bool:
        return (self.size or "").startswith("#")

    def replace_count(self, count: int) -> Bars:
        """Return ``count`` bars of the same size, or of the largest size if the sizes are mixed."""
        bars = self.groups[0]
        area = bars.area * count / (bars.count or 1)
        if bars.strip_width:
            return Bars(area, count, bars.size, bars.diameter)
        return replace(bars, area=area, count=count)

    def distribute_over_width(self, width: float) -> Bars:
        """Return the bars with their count and area scaled to a strip of ``width``, if they are specified by spacing.

        Other bars are returned unchanged.
        """
        if not (self.strip_width and self.spacing):
            return self
        effective_count = width / self.spacing
        count = min(max(math.ceil(effective_count - 1e-6), 1), _MAX_BAR_COUNT)
        return replace(self, area=self.area / self.effective_count * effective_count, count=count, strip_width=width)

    def with_spacing(self, spacing: float) -> Bars:
        """Return the same bars at ``spacing``."""
        if not self.strip_width:
            return replace(self, spacing=spacing)
        single_bar = replace(self, area=self.area / self.effective_count, spacing=spacing, strip_width=spacing)
        return single_bar.distribute_over_width(self.strip_width)

    def __str__(self) -> str:
        if self.mixed_groups:
            return "+".join(map(str, self.mixed_groups))
        mark = f"{self.count}-{self.size}" if self.size else f"{self.area:.6g} mm2"
        if self.spacing is None:
            return mark
        return f"{self.size if self.strip_width else mark}@{self.spacing / (INCH if self.is_astm else 1):.6g}"


def build_bars(count: int | None, designation: BarDesignation) -> Bars:
    try:
        size = designation.get_size()
    except UnknownBarSizeError as error:
        raise FieldValidationError(str(error)) from None
    if not count:
        raise FieldValidationError(f"give a bar count of at least 1, as in 4-{size.name}")
    return Bars(count * size.area, count, size.name, size.diameter)


def _build_rows(mark: ParsedBarMark, default_count: int | None) -> tuple[Bars, ...]:
    (counts, designation, is_closed_hoop), *other_groups = mark.groups
    if any(group.is_closed_hoop for group in mark.groups) and default_count != _DEFAULT_HOOP_LEGS:
        raise FieldValidationError(
            f"□ is a closed hoop, and belongs under hoops: give the bar count, as in 2-{designation}"
        )
    if mark.spacing is not None and (other_groups or counts[1:]):
        raise FieldValidationError(f"expected one count and one size before the spacing, as in 2-{designation}@100")
    if mark.has_dashed_spacing and counts and counts[0] > _DEFAULT_HOOP_LEGS:
        raise FieldValidationError(
            f"{counts[0]} may be the number of legs in one set, or of links along the member. Write the leg count "
            f"and an @: {counts[0]}-{designation}@{mark.spacing} or 2-{designation}@{mark.spacing}"
        )
    if not other_groups:
        rows = tuple(build_bars(count, designation) for count in sorted(counts, reverse=True))
        return rows or (build_bars(_DEFAULT_HOOP_LEGS if is_closed_hoop else default_count, designation),)
    if any(group.counts[1:] for group in mark.groups):
        raise FieldValidationError(
            "+ joins the bars of one row, and / separates rows: write a list, as in [2-D25+2-D22, 2-D22]"
        )
    groups = [build_bars(sum(group.counts), group.designation) for group in mark.groups]
    groups.sort(key=lambda bars: -bars.diameter)
    area, count = sum(bars.area for bars in groups), sum(bars.count or 0 for bars in groups)
    return (replace(groups[0], area=area, count=count, mixed_groups=tuple(groups)),)


def _find_zone_spacings(fraction: str, spacing: float) -> tuple[float, float] | None:
    """Return the numerator and denominator of ``fraction`` as the spacings of two hoop zones, in mm.

    ``spacing`` is the value of ``fraction`` as a quotient. Return None if the quotient is clearly intended: the
    denominator is at most 2, the numerator is one metre (as in ``100/7 cm``), or a zone spacing would be below
    ``MIN_PLAUSIBLE_SPACING``.
    """
    numerator, denominator = (require_number(part).value for part in normalize_unicode(fraction).split("/")[:2])
    spacings = spacing * denominator, spacing * denominator * denominator / numerator
    is_division = denominator <= 2 or math.isclose(spacings[0], 1000)
    return None if is_division or min(spacings) < MIN_PLAUSIBLE_SPACING else spacings


def _apply_spacing(bars: Bars, text: str) -> Bars:
    """Return ``bars`` with the spacing in ``text``.

    A unitless spacing is in mm, or in inches for an ASTM bar, regardless of the file's unit system.
    """
    try:
        spacing = QuantityParser(LENGTH).parse_text(text, "US" if bars.is_astm else "SI")
    except FieldValidationError as error:
        raise FieldValidationError(f"the spacing after @: {error}") from None
    number, unit, is_fraction = require_number(text)
    has_overlap = bars.size and spacing < bars.diameter
    if not (has_overlap or (not unit and bars.diameter >= 9 and spacing < MIN_PLAUSIBLE_SPACING)):
        return replace(
            bars,
            spacing=spacing,
            unitless_spacing=None if unit else text,
            zone_spacings=_find_zone_spacings(text, spacing) if is_fraction else None,
        )
    if is_fraction:
        raise FieldValidationError(
            f"{quote_input(text)} is not one spacing: give the larger spacing, or make each zone a member"
        )
    if unit:
        raise FieldValidationError(f"{bars.size} bars cannot lie {LENGTH.format_quantity(spacing)} apart")
    if has_overlap:
        violation, alternative = f"{bars.size} bars cannot lie {LENGTH.format_quantity(spacing)} apart", ""
    else:
        violation = f"a spacing of {LENGTH.format_quantity(spacing)} is below 35 mm"
        alternative = f", or '@{format_number(spacing)}mm' if it is meant"
    if bars.is_astm:
        raise FieldValidationError(f"{violation}: after a # bar it is in inches. Write its unit{alternative}")
    unit_name, likely_unit = ("metres", "m") if number < 1 else ("centimetres", "cm")
    raise FieldValidationError(f"{violation}: probably {unit_name}. Write '@{number:g}{likely_unit}'{alternative}")


@lru_cache(maxsize=1024)
def parse_rows(text: str, *, has_spacing: bool = False, default_count: int | None = None) -> tuple[Bars, ...]:
    """Parse the bar mark or area ``text`` into rows of bars, outermost first.

    A spacing is required if ``has_spacing`` is true, and rejected otherwise. ``default_count`` is the bar count of a
    mark that omits it.
    """
    example = "2-D10@100" if has_spacing else "4-D25"
    bars_text, spacing = split_spacing(reject_auto(text))
    is_area = _AREA.fullmatch(bars_text)
    if mark := None if is_area else parse_bar_mark(text):
        spacing = mark.spacing
    elif not is_area:
        raise FieldValidationError(
            f"expected bars such as {example}, or an area with its unit, found {quote_input(normalize_unicode(text))}"
        )
    if has_spacing != (spacing is not None):
        raise FieldValidationError(f"expected bars {'with' if has_spacing else 'without'} a spacing, such as {example}")
    rows = _build_rows(mark, default_count) if mark else (Bars(QuantityParser(AREA).parse_text(bars_text, "SI")),)
    return rows if spacing is None else (_apply_spacing(rows[0], spacing),)


@lru_cache(maxsize=1024)
def parse_main_rows(text: str) -> tuple[Bars, ...]:
    """Parse the main bar mark ``text``, which gives either bar counts (``4/2-D25``) or a spacing (``D16@250``).

    A mark with a spacing is returned as one bar, which ``Bars.distribute_over_width`` later scales to the section
    width.
    """
    bars_text, spacing = split_spacing(text)
    mark = None if _AREA.fullmatch(bars_text) else parse_bar_mark(text)
    if not (mark and mark.spacing is not None):
        if spacing is not None:
            raise FieldValidationError(
                f"expected bars such as 4-D25 or D16@250, found {quote_input(normalize_unicode(text))}"
            )
        return parse_rows(text)
    (counts, designation, is_closed_hoop), *other_groups = mark.groups
    if other_groups:
        raise FieldValidationError("a row by spacing has one size: give alternate bars as two layers at one depth")
    if counts or is_closed_hoop:
        raise FieldValidationError(
            f"give a count or a spacing, and not both: 4-{designation}, or {designation}@{mark.spacing}"
        )
    bar = _apply_spacing(build_bars(1, designation), mark.spacing)
    return (replace(bar, strip_width=bar.spacing),)


def parse_bars(text: str, *, has_spacing: bool = False, default_count: int | None = None) -> Bars:
    """Parse a bar mark that describes exactly one row."""
    return _require_single_row(text, parse_rows(text, has_spacing=has_spacing, default_count=default_count))


def _require_single_row(text: str, rows: tuple[Bars, ...]) -> Bars:
    bars, *inner_rows = rows
    if inner_rows:
        raise FieldValidationError(
            f"{quote_input(text)} is several rows, which only top and bottom accept: give one row here"
        )
    return bars


@dataclass(frozen=True)
class BarMarkParser(ScalarParser):
    """A parser for a field whose value is the bar mark of one row, such as ``4-D25`` or ``2-D10@100``."""

    has_spacing: bool = False
    default_count: int | None = None

    def parse_text(self, text: str, system: UnitSystem) -> Any:
        return parse_bars(text, has_spacing=self.has_spacing, default_count=self.default_count)

    def get_json_schema(self) -> dict[str, Any]:
        examples = ["2-D10@100", "D13@150"] if self.has_spacing else ["4-D25", "2-φ9", "3-#8", "1500 mm2"]
        return {"type": "string", "examples": examples}


class _BarRowParser(BarMarkParser):
    """A parser for one row of bars across the section's width."""

    def parse_text(self, text: str, system: UnitSystem) -> Any:
        return _require_single_row(text, parse_main_rows(text))

    def get_json_schema(self) -> dict[str, Any]:
        return {"type": "string", "examples": [*super().get_json_schema()["examples"], "D16@250"]}


class _BarRowsParser(_BarRowParser):
    """A parser for one bar mark or a list of bar marks."""

    def parse_text(self, text: str, system: UnitSystem) -> tuple[Bars, ...]:
        return () if is_dash(text) else parse_main_rows(text)

    def validate_value(self, value: Any, info: Any) -> tuple[Bars, ...]:
        if not isinstance(value, list):
            return tuple(super().validate_value(value, info))
        rows: tuple[Bars, ...] = ()
        for index, row in enumerate(value):
            try:
                parsed_rows = super().validate_value(row, info)
                if parsed_rows and len(rows) != index:
                    raise FieldValidationError(
                        "follows a dash or a mark of several rows: give each row as a separate list item"
                    )
            except FieldValidationError as error:
                raise FieldValidationError(str(error), index) from None
            rows += parsed_rows
        return rows

    def get_json_schema(self) -> dict[str, Any]:
        return {"anyOf": [super().get_json_schema(), {"type": "array", "items": super().get_json_schema()}]}


BarGroup = Annotated[Bars, BarMarkParser()]
BarRow = Annotated[Bars, _BarRowParser()]
BarRows = Annotated[tuple[Bars, ...], _BarRowsParser()]
HoopBars = Annotated[Bars, BarMarkParser(has_spacing=True, default_count=_DEFAULT_HOOP_LEGS)]
WallBars = Annotated[Bars, BarMarkParser(has_spacing=True, default_count=1)]


def format_bar_mark(bars: Bars, system: UnitSystem) -> str:
    """Format ``bars`` as a bar mark, or as an area in the units of ``system`` if they have no size."""
    if bars.size:
        return str(bars)
    area = AREA.format_quantity(bars.area, system)
    return f"{area} @ {LENGTH.format_quantity(bars.spacing, system)}" if bars.spacing else area
