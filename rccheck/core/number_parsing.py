"""The number grammar shared by YAML, tables, ST-Bridge and test records."""

import math
import re
from typing import NamedTuple

from rccheck.core.normalization import normalize_unicode

_EXPONENT = r"(?:[eE][+-]?[0-9]+)?"
_INTEGER_PART = r"(?:[1-9][0-9]{0,2}(?:,[0-9]{3})+|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}|[0-9]+)"
_DECIMAL = rf"(?:{_INTEGER_PART}(?:\.[0-9]*)?|\.[0-9]+){_EXPONENT}"
"""The pattern of a decimal-point number, optionally with commas between thousands or Indian lakhs (2,00,000)."""
_ANY_LOCALE_DECIMAL = rf"[.,]?[0-9](?:[0-9.,]|[ '’](?=[0-9]{{3}}(?![0-9])))*{_EXPONENT}"
"""The pattern of a number whose decimal mark is a point or a comma.

Table readers detect the decimal mark and convert such numbers to the form that ``_DECIMAL`` matches.
"""
_MULTIPLICATION_SIGN = r"\s*[xX×✕*]\s*"

is_simple_decimal = re.compile(r"-?[0-9]{1,20}(?:\.[0-9]{0,20})?").fullmatch
"""A predicate for decimal text with no unit, digit grouping or exponent, such as ``-12.5``.

Nearly all input numbers have this form, so parsers test it first as a fast path.
"""
_QUANTITY = re.compile(rf"([+-]?{_DECIMAL})(?:\s*/\s*({_DECIMAL}))?\s*([^0-9.,\s].*)?")
_FEET_AND_INCHES = re.compile(
    r"(?:(?P<feet>[0-9]+)\s*(?:['’′]|ft)\s*-?\s*)?(?P<inches>[0-9]+(?:\.[0-9]+)?)"
    r"(?:[ -](?P<top>[0-9]+)/(?P<bottom>[1-9][0-9]*))?\s*(?:[\"”]|['’′]{2}|in)",
    re.IGNORECASE,
)
_DIMENSIONS = re.compile(rf"({_DECIMAL})\s*([a-wA-W\"]*){_MULTIPLICATION_SIGN}({_DECIMAL})\s*([a-wA-W\"]*)")
_NUMERAL = re.compile(rf"[+-]? ?{_ANY_LOCALE_DECIMAL}")
_UNITLESS = re.compile(rf"[+-]? ?{_ANY_LOCALE_DECIMAL}(?:(?:\s*/\s*|{_MULTIPLICATION_SIGN}){_ANY_LOCALE_DECIMAL})?")
_SCRIPT_DIGIT = re.compile(r"[\d.][⁰¹²³⁴-⁹₀-₉¼-¾⅐-⅞]")
"""The pattern of a superscript, subscript or fraction character after a digit.

Such text is rejected, because Unicode normalization would change its value: 10³ would become 103.
"""
_MAX_TEXT_LENGTH = 80


class ParsedNumber(NamedTuple):
    """A finite number with its unit text, before unit conversion."""

    value: float
    unit: str | None = None
    """The unit text after the number, or None if there is none. It is ``in`` for a value in feet and inches."""
    is_fraction: bool = False


def _normalize_number(text: str) -> str:
    """Normalize ``text`` to ASCII; return "" if it is too long or normalization would change its value."""
    is_normalizable = len(text) <= _MAX_TEXT_LENGTH and (text.isascii() or not _SCRIPT_DIGIT.search(text))
    return normalize_unicode(text) if is_normalizable else ""


def parse_number(text: str) -> ParsedNumber | None:
    """Parse ``text`` as a finite number with an optional unit; return None if it is not one.

    Examples: ``2,400``, ``1e3 mm``, ``1/200``, ``1 1/2"``, ``20'-6"``.
    """
    if is_simple_decimal(text):
        return ParsedNumber(float(text))
    text = _normalize_number(text)
    if (match := _FEET_AND_INCHES.fullmatch(text)) and (match["feet"] or match["top"]):
        fraction = int(match["top"] or 0) / int(match["bottom"] or 1)
        inches = float(match["inches"]) + fraction
        if match["feet"]:
            return ParsedNumber(12 * int(match["feet"]) + inches, "in") if inches < 12 else None
        return ParsedNumber(inches, "in") if fraction < 1 and match["bottom"] in ("2", "4", "8", "16") else None
    if not (match := _QUANTITY.fullmatch(text)):
        return None
    numerator, denominator, unit = match.groups()
    value = float(numerator.replace(",", ""))
    if denominator:
        divisor = float(denominator.replace(",", ""))
        value = value / divisor if 0 < divisor < math.inf else math.inf
    return ParsedNumber(value, unit, bool(denominator)) if math.isfinite(value) else None


def parse_float(text: str) -> float | None:
    """Parse ``text`` as a number without a unit, fraction or comma; return None for any other text."""
    parsed = parse_number(text)
    if not parsed or parsed.unit or parsed.is_fraction or "," in normalize_unicode(text):
        return None
    return parsed.value


def split_dimensions(text: str) -> tuple[str, str] | None:
    """Split ``text`` such as ``400×700`` into two length strings; return None if it does not have that form.

    A single trailing unit, as in ``40x70 cm``, is appended to both lengths.
    """
    if not (match := _DIMENSIONS.fullmatch(_normalize_number(text))):
        return None
    first, first_unit, second, unit = match.groups()
    if first_unit and not unit:
        return None
    return f"{first} {first_unit or unit}".strip(), f"{second} {unit}".strip()


def is_numeral(text: str) -> bool:
    """Return whether ``text`` is a single number with either decimal mark: ``1.5``, ``-1,5e3``, ``1 200``."""
    return _NUMERAL.fullmatch(_normalize_number(text)) is not None


def is_unitless(text: str) -> bool:
    """Return whether ``text`` is a number, fraction (``6000/2``) or size (``400×700``) without a unit."""
    return _UNITLESS.fullmatch(_normalize_number(text)) is not None
