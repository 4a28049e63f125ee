"""Parsing of numbers with units. All input is converted to N, mm and MPa here."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Annotated, Any, Literal

from rccheck.core.normalization import normalize_name, normalize_unicode
from rccheck.core.number_parsing import ParsedNumber, is_simple_decimal, parse_number
from rccheck.core.units import (
    FORCE,
    INPUT_QUANTITY_TYPES,
    LENGTH,
    MOMENT,
    NUMBER,
    RATIO,
    STRESS,
    QuantityType,
    UnitSystem,
    format_number,
)
from rccheck.model.base import FieldValidationError, ScalarParser, quote_input

_MIN_MAGNITUDE, _MAX_MAGNITUDE = 1e-9, 1e15
"""The minimum and maximum accepted magnitudes of an input value, in base units, which prevent overflow."""

_UNIT_ALIASES = {
    "tf": ("t", "tonf", "tonne", "tonnes", "トン"),
    "kgf": ("kg",),
    "kip": ("kips", "k"),
    "lbf": ("lb", "lbs"),
    "in": ("inch", "inches", '"', "”", "′′", "''"),
    "ft": ("feet", "'", "’", "′"),
}
_TONS = re.compile(r"(tons?|tn)(m|cm|mm|ft|in)?")


def _normalize_unit(unit: str) -> str:
    """Return ``unit`` in lowercase without separators, so that ``kN·m`` matches ``kNm`` and ``mm²``
    matches ``mm^2``.
    """
    return re.sub(r"[\s·⋅・•*.^×-]", "", normalize_name(unit)).replace("∕", "/")


def _iter_unit_spellings(unit: str) -> Iterator[str]:
    """Yield each normalized alias of ``unit``, such as ``t·m`` for ``tf·m`` or ``ft·kip`` for ``kip·ft``."""
    parts = re.split("([·/])", unit)
    for names in product(*((part, *_UNIT_ALIASES.get(part, ())) for part in parts)):
        # Before a metric length, k is the SI prefix, not the kip.
        if names[0] != "k" or not unit.endswith("m"):
            yield _normalize_unit("".join(names))
        if parts[1:] in (["·", "ft"], ["·", "in"]) and parts[0] in ("kip", "lbf"):
            yield _normalize_unit("".join(reversed(names)))


@cache
def _get_unit_factors() -> dict[str, dict[str, float]]:
    return {
        quantity_type.name: {
            spelling: factor
            for unit, factor in quantity_type.unit_factors.items()
            for spelling in _iter_unit_spellings(unit)
        }
        for quantity_type in INPUT_QUANTITY_TYPES
    }


def get_unit_factor(unit: str, quantity_type: QuantityType) -> float:
    """Return the factor that converts ``unit`` to the base unit of ``quantity_type``."""
    normalized = _normalize_unit(unit)
    if normalized and normalized in _get_unit_factors().get(quantity_type.name, ()):
        return _get_unit_factors()[quantity_type.name][normalized]
    if quantity_type in (FORCE, MOMENT) and _TONS.fullmatch(normalized):
        raise FieldValidationError(
            f"{quote_input(unit)} may be the metric tonne or the US ton of 2 kips: "
            f"write {quantity_type.get_unit('kgf')}, or give the value in {quantity_type.get_unit('US')}"
        )
    default_units = dict.fromkeys(filter(None, quantity_type.default_units.values()))
    examples = ", ".join(default_units) or ("%" if quantity_type is RATIO else "")
    expected = f"expected {_add_article(quantity_type.name)}" + (f" ({examples})" if examples else "")
    for other_type, factors in _get_unit_factors().items():
        if normalized and normalized in factors:
            raise FieldValidationError(f"{quote_input(unit)} is a unit of {other_type}; {expected}")
    raise FieldValidationError(f"unknown unit {quote_input(unit)}; {expected}")


def _add_article(noun: str) -> str:
    return f"{'an' if noun[0] in 'aeiou' else 'a'} {noun}"


def require_number(text: str) -> ParsedNumber:
    """Parse the number and optional unit in ``text``; raise ``FieldValidationError`` if there is no number."""
    if parsed := parse_number(text):
        return parsed
    if re.match(r"[+-]?[0-9.]*,[0-9]", normalize_unicode(text)):
        raise FieldValidationError(f"{quote_input(text)} is not a number: write decimals with a point, not a comma")
    raise FieldValidationError(f"expected a finite number, found {quote_input(text)}")


@dataclass(frozen=True, eq=False)
class QuantityParser(ScalarParser):
    """A parser for a number in the file's unit system, or for text with an explicit unit.

    A unitless number outside ``low`` to ``high`` (in base units) is rejected as a unit error. ``likely_units`` are the
    units that the user probably intended, the most likely first.
    """

    quantity_type: QuantityType
    sign: Literal["positive", "not negative", "any"] = "positive"
    low: float = 0.0
    high: float = math.inf
    likely_units: tuple[str, ...] = ()

    def parse_text(self, text: str, system: UnitSystem) -> float:
        quantity_type = self.quantity_type
        if self.sign == "any" and self.high == math.inf and is_simple_decimal(text):
            # Fast path for the forces of a large job.
            value = float(text) * quantity_type.unit_factors[quantity_type.default_units[system]]
            if not self.low and abs(value) <= _MAX_MAGNITUDE:
                return value
        number, unit, is_fraction = require_number(text)
        if (is_fraction or (unit and unit[0] == "/")) and quantity_type in (FORCE, MOMENT):
            raise FieldValidationError(
                f"{quote_input(text)} is two values, but a {quantity_type.name} takes one: give one row or load "
                "for each"
            )
        if unit:
            value = number * get_unit_factor(unit, quantity_type)
        else:
            value = number * quantity_type.unit_factors[quantity_type.get_unit(system)]
        if self.sign != "any" and (value < 0 or (value == 0 and self.sign == "positive")):
            raise FieldValidationError(
                f"must be {'above zero' if self.sign == 'positive' else 'zero or more'}, found {quote_input(text)}"
            )
        if abs(value) > _MAX_MAGNITUDE or (self.sign == "positive" and value < _MIN_MAGNITUDE):
            raise FieldValidationError(
                f"{quote_input(text)} is too {'large' if abs(value) > 1 else 'small'} to be realistic"
            )
        if value and not self.low * (1 - 1e-9) <= abs(value) <= self.high * (1 + 1e-9):
            if is_fraction and (quantity_type is STRESS or not unit):
                raise FieldValidationError(
                    f"{quote_input(text)} is a fraction, which equals "
                    f"{quantity_type.format_quantity(value, system)}: give one value"
                )
            if not unit:
                raise FieldValidationError(self._format_unit_error(number, value, system))
        return value

    def _format_unit_error(self, number: float, value: float, system: UnitSystem) -> str:
        quantity_type = self.quantity_type
        relation, bound = ("below", self.low) if abs(value) < self.low else ("above", self.high)
        violation = (
            f"{quantity_type.format_quantity(value, system)} is {relation} "
            f"{quantity_type.format_quantity(bound, system)}"
        )
        literal = (
            _format_literal(100 * number, "%")
            if quantity_type is RATIO
            else _format_literal(number, quantity_type.get_unit(system))
        )
        for unit in self.likely_units:
            if self.low <= abs(number) * quantity_type.unit_factors[unit] <= self.high:
                hint = f"probably {_UNIT_NAMES.get(unit, unit)}"
                return f"{violation}: {hint}. Write '{_format_literal(number, unit)}', or '{literal}' if it is meant"
        return f"{violation}: check the unit, and write '{literal}' if it is meant"

    def get_json_schema(self) -> dict[str, Any]:
        bound = {"positive": {"exclusiveMinimum": 0}, "not negative": {"minimum": 0}, "any": {}}[self.sign]
        return {"type": ["number", "string"], **bound}


_UNIT_NAMES = {"m": "metres", "cm": "centimetres", "mm": "millimetres", "in": "inches", "ft": "feet", "%": "percent"}


def _format_literal(number: float, unit: str) -> str:
    return f"{format_number(number, 6).replace(',', '')}{'' if unit == '%' else ' '}{normalize_unicode(unit)}"


@dataclass(frozen=True)
class CountParser(ScalarParser):
    """A parser for an integer from 1 to 1,000,000."""

    def parse_text(self, text: str, system: UnitSystem) -> int:
        number, unit, _ = require_number(text)
        if unit or not number.is_integer() or not 1 <= number <= 1e6:
            raise FieldValidationError(f"expected a whole number from 1, found {quote_input(text)}")
        return int(number)

    def get_json_schema(self) -> dict[str, Any]:
        return {"type": "integer", "minimum": 1}


def describe_units(quantity_type: QuantityType) -> str:
    """Describe the default unit of ``quantity_type`` in each unit system, for a key's description."""
    return (
        f"in {quantity_type.get_unit()} ({quantity_type.get_unit('kgf')} with units kgf, "
        f"{quantity_type.get_unit('US')} with US)"
    )


_LIKELY_STRESS_UNITS = ("MPa", "kgf/cm²", "psi", "ksi")

Count = Annotated[int, CountParser()]
Length = Annotated[float, QuantityParser(LENGTH)]
DIMENSION_PARSER = QuantityParser(LENGTH, low=20, likely_units=("m", "cm"))
Dimension = Annotated[float, DIMENSION_PARSER]
"""The field type of a section dimension, or of a wall panel's thickness or length, in mm."""
Span = Annotated[float, QuantityParser(LENGTH, low=50, likely_units=("m", "ft"))]
YIELD_STRENGTH_PARSER = QuantityParser(STRESS, low=150, high=1500, likely_units=_LIKELY_STRESS_UNITS)
YieldStrength = Annotated[float, YIELD_STRENGTH_PARSER]
Force = Annotated[float, QuantityParser(FORCE, "any")]
Moment = Annotated[float, QuantityParser(MOMENT, "any")]
SteelRatio = Annotated[float, QuantityParser(RATIO, "not negative", high=0.04, likely_units=("%",))]
Drift = Annotated[float, QuantityParser(RATIO, "any", high=0.25, likely_units=("%",))]
Factor = Annotated[float, QuantityParser(NUMBER)]
