"""Identification of a test record's strain and stress columns, and their units, from its headers."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from rccheck.core.diagnostics import SourceLocation
from rccheck.core.normalization import normalize_name, normalize_unicode
from rccheck.core.units import FORCE, LENGTH, STRESS, QuantityType
from rccheck.model.base import FieldValidationError
from rccheck.model.quantity import get_unit_factor
from rccheck.readers.source import make_input_error
from rccheck.readers.tabular.sheets import format_column_letter


class ColumnUnit(NamedTuple):
    name: str
    scale: float
    """The factor that converts a value in this unit to the base unit: fractional strain, MPa, mm or N."""
    is_raw: bool = False
    """Whether this is a unit of extension or force rather than of strain or stress."""


_STRAIN_UNITS = {
    ColumnUnit("%", 1e-2): r"%|pct|percent|prozent",
    ColumnUnit("microstrain", 1e-6): r"[μu](?:[εe]|st|strain|m/m|in/in)?|micro(?:strain)?|[x×*]?10\^?-6|1?e-0?6",
    ColumnUnit("per mille", 1e-3): r"‰|permille?|mm/m|[x×*]?10\^?-3|1?e-0?3",
    ColumnUnit("fractions", 1.0): r"-|1|fractions?|(mm|m|in|cm)/\1",
}
_STRESS_UNITS = ("MPa", "GPa", "kPa", "Pa", "kgf/cm²", "kgf/mm²", "ksi", "psi")
BRACKETED_TEXT = re.compile(r"[\[(]([^\[\]()]*)[\])]")

_RATE = re.compile(r"rate|speed|速度|geschwindigkeit")
_AUXILIARY_CHANNEL = re.compile(r"transvers|lateral|plasti|横|塑性|quer|time|時間|zeit|command|setpoint|soll")
_TRUE_MEASURE = re.compile(r"true|真|wahr|logarithm|(?<![a-z])(log|ln)(?![a-z])|対数|hencky|cauchy|flie(ß|ss)spannung")
_CROSSHEAD = re.compile(
    r"cross.?head|stroke|position|actuator|displacement|\(extension\)|traverse|kolben|ストロ.ク|クロスヘッド"
)
_EXTENSOMETER = re.compile(
    r"extensomet|(?<![a-z])ext(?![a-z])|strain|standard travel|standardweg|dehnung|伸び計|変位計"
)


def _parse_unit(text: str, quantity_type: QuantityType) -> ColumnUnit | None:
    with suppress(FieldValidationError):
        return ColumnUnit(text, get_unit_factor(text, quantity_type), quantity_type is not STRESS)
    return None


def _parse_strain_unit(text: str) -> ColumnUnit | None:
    normalized = normalize_name(text).replace(" ", "")
    if normalized in ("μm", "um"):
        return ColumnUnit(text, 1e-3, is_raw=True)
    matches = (unit for unit, pattern in _STRAIN_UNITS.items() if re.fullmatch(pattern, normalized))
    return next(matches, None) or _parse_unit(text, LENGTH)


class RecordAxis(NamedTuple):
    """The strain or stress axis, and the raw quantity (extension or force) from which it is derived."""

    name: str
    pattern: re.Pattern[str]
    raw_name: str
    raw_pattern: re.Pattern[str]
    size_option: str
    size_example: str
    parse_unit: Callable[[str], ColumnUnit | None]
    candidate_units: Sequence[ColumnUnit]


STRAIN_AXIS = RecordAxis(
    "strain",
    re.compile(r"strain|ひずみ|歪み?|dehnung|(?<![a-z])eps(ilon)?(?![a-z])|ε"),
    "extension",
    re.compile(
        r"extens|elongation|deformation|travel|(?<![a-z])ext(?![a-z])|δl|伸び|変位|"
        rf"verlängerung|längenänderung|verformung|weg(?![a-z])|{_CROSSHEAD.pattern}"
    ),
    "--gauge-length",
    "'100 mm'",
    _parse_strain_unit,
    list(_STRAIN_UNITS),
)
STRESS_AXIS = RecordAxis(
    "stress",
    re.compile(r"stress|応力度?|spannung|(?<![a-z])sig(ma)?(?![a-z])|σ"),
    "force",
    re.compile(r"force|load|荷重|試験力|kraft"),
    "--area",
    "'126.7 mm2' or D13",
    lambda text: _parse_unit(text, STRESS) or _parse_unit(text, FORCE),
    [ColumnUnit(name, STRESS.unit_factors[name]) for name in _STRESS_UNITS],
)


class AxisOptions(NamedTuple):
    """The user's command-line options for one axis."""

    axis: RecordAxis
    column: str | None = None
    unit: ColumnUnit | None = None
    size: float | None = None
    """The gauge length in mm, or the area in mm²."""


class ColumnHeading(NamedTuple):
    axis: RecordAxis
    text: str
    """The column name, followed by the unit from the next row if there is one."""

    def matches_pattern(self, pattern: re.Pattern[str]) -> bool:
        return bool(pattern.search(normalize_name(self.text)))

    @property
    def unit(self) -> ColumnUnit | None:
        """The unit in brackets or in the last word (``stress_MPa``, ``strain%``), or None."""
        text = self.text.replace("（", "(").replace("）", ")").strip()
        # A gauge number such as (1) is not a unit.
        for word in reversed(BRACKETED_TEXT.findall(text)):
            if word.strip() != "1" and (unit := self.axis.parse_unit(word)):
                return unit
        last_word = re.split(r"[\s_,]|(?=[%‰])", text)[-1]
        unit = None if last_word in ("1", "-", "u") else self.axis.parse_unit(last_word)
        # Neither is the suffix of `stress_t` or `strain gauge 5 mm`, nor a single `t` or `N`.
        is_label = len(last_word) == 1 or re.search(r"\d \w+$", normalize_unicode(text))
        is_raw_quantity = self.matches_pattern(self.axis.raw_pattern) and not self.matches_pattern(self.axis.pattern)
        return None if unit and unit.is_raw and is_label and not is_raw_quantity else unit

    @property
    def is_true_measure(self) -> bool:
        return self.matches_pattern(_TRUE_MEASURE)

    @property
    def is_crosshead(self) -> bool:
        return (
            self.axis is STRAIN_AXIS
            and self.matches_pattern(_CROSSHEAD)
            and "extensomet" not in normalize_name(self.text)
        )

    def is_raw(self, options: AxisOptions) -> bool:
        """Return whether the column contains extension or force rather than strain or stress.

        The unit, from ``options`` or the heading, takes precedence over the column name, because Zwick testing machines
        may label a stress `Standardkraft` (force) and an extension `Dehnung` (strain).
        """
        if unit := options.unit or self.unit:
            return unit.is_raw
        if self.matches_pattern(self.axis.pattern):
            return False
        return self.matches_pattern(self.axis.raw_pattern) or options.size is not None


def is_header_row(cells: Sequence[str]) -> bool:
    """Return whether ``cells`` names a column for both the strain and the stress axis."""
    return len(cells) > 1 and all(
        any(axis.pattern.search(cell) or axis.raw_pattern.search(cell) for cell in map(normalize_name, cells))
        for axis in (STRAIN_AXIS, STRESS_AXIS)
    )


def _rank_heading(heading: ColumnHeading, options: AxisOptions) -> tuple[bool, ...] | None:
    """Return a sort key for ``heading`` as the column of ``options.axis``; the lowest key is the best match.

    Return None if ``heading`` describes a different quantity.
    """
    axis, unit = options.axis, heading.unit
    is_named = heading.matches_pattern(axis.pattern) or heading.matches_pattern(axis.raw_pattern)
    if heading.matches_pattern(_RATE) or not (is_named or (unit and unit.is_raw)):
        return None
    is_raw = heading.is_raw(AxisOptions(axis))
    return (
        heading.matches_pattern(_AUXILIARY_CHANNEL),
        heading.is_crosshead,
        is_raw != (options.size is not None),
        not is_named,
        not heading.matches_pattern(_EXTENSOMETER if is_raw else axis.pattern),
        heading.is_true_measure,
    )


def find_column(headings: Sequence[str], options: AxisOptions, location: SourceLocation) -> int:
    """Return the index of the column named by ``options.column``, or else of the best-ranked heading.

    Raise ``InputError`` unless exactly one column matches.
    """
    axis, requested = options.axis, options.column
    indices = range(len(headings))
    if requested is None:
        ranks = {
            index: rank for index in indices if (rank := _rank_heading(ColumnHeading(axis, headings[index]), options))
        }
        matches = [index for index, rank in ranks.items() if rank == min(ranks.values())]
    else:
        matches = (
            [index for index in indices if format_column_letter(index) == requested.upper()]
            or [index for index in indices if normalize_name(requested) == normalize_name(headings[index])]
            or [index for index in indices if normalize_name(requested) in normalize_name(headings[index])]
        )
    if len(matches) == 1:
        return matches[0]
    listing = ", ".join(f"{format_column_letter(index)} '{headings[index]}'" for index in matches or indices)
    description = f"'{requested}'" if requested else f"{axis.name} or {axis.raw_name}"
    message = f"several column headers match {description}" if matches else f"no column header matches {description}"
    raise make_input_error(location, f"{message}: give the column letter with --{axis.name}-column ({listing})")
