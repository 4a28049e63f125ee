"""The ``--assume`` option: values for data that a model omits."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from rccheck.core import bar_marks, number_parsing
from rccheck.core.diagnostics import InputDiagnostic, InputError, SourceLocation
from rccheck.core.messages import Message
from rccheck.core.normalization import normalize_name, normalize_unicode, suggest_name
from rccheck.core.units import LENGTH

GRADE_PREFIX = "grade."
"""The prefix of a key that gives the yield strength of a proprietary steel grade."""


class AssumedHoops(NamedTuple):
    legs: int
    size: str
    spacing: str


def parse_hoops(value: str) -> AssumedHoops | None:
    """Parse ``value`` as hoops; return None unless it has one size, a spacing and an unambiguous leg count."""
    mark = bar_marks.parse_bar_mark(value)
    if mark is None or len(mark.groups) > 1 or not (mark.spacing and parse_length(mark.spacing)):
        return None
    counts, name = mark.groups[0].counts, mark.groups[0].designation
    if len(counts) > (0 if mark.has_dashed_spacing else 1) or 0 in counts:
        return None
    return AssumedHoops(counts[0] if counts else 2, str(name), mark.spacing)


def parse_length(value: str) -> float:
    """Parse ``value`` as a length in mm; return 0 unless it is a valid positive length."""
    quantity = number_parsing.parse_number(value)
    length = quantity.value * LENGTH.unit_factors.get(normalize_name(quantity.unit or "mm"), 0.0) if quantity else 0.0
    return length if 0 < length < 1e6 else 0.0


class AssumptionKey(NamedTuple):
    description: str
    example: str
    is_valid: Callable[[str], object] = bool
    """Predicate that checks the syntax of the value. Member validation later checks it fully, as for a member file."""


ASSUMPTION_KEYS = {
    "cover": AssumptionKey(Message("cover to the hoops"), "40", parse_length),
    "row_spacing": AssumptionKey(Message("distance between rows of bars"), "70", parse_length),
    "fc": AssumptionKey(Message("concrete strength"), "24"),
    "steel": AssumptionKey(Message("grade for the main bars"), "SD345"),
    "hoop_steel": AssumptionKey(Message("grade for the hoops"), "SD295"),
    "wall_steel": AssumptionKey(Message("grade for the wall's bars"), "SD295"),
    "hoops": AssumptionKey(
        Message("size and pitch for the hoops"), "2-D10@200", lambda value: value == "none" or parse_hoops(value)
    ),
    "hoop_legs": AssumptionKey(Message("number of hoop legs"), "2", re.compile("[1-9][0-9]?").fullmatch),
    "bracing": AssumptionKey(Message("bracing of the columns"), "braced", ("braced", "cantilever").__contains__),
}


def get_assumption_key(name: str) -> AssumptionKey:
    grade = name.removeprefix(GRADE_PREFIX)
    return ASSUMPTION_KEYS.get(name) or AssumptionKey(Message("yield strength for {grade}", grade=grade), "785")


def make_option_location(key: str, value: str) -> SourceLocation:
    return SourceLocation(f"--assume {key}={value}")


class Assumptions:
    """The ``--assume`` values. The constructor raises InputError for an unknown key or a malformed value."""

    def __init__(self, values: Mapping[str, str]) -> None:
        if errors := [error for key, value in values.items() for error in _validate_assumption(key, value)]:
            raise InputError(errors)
        self._values = {normalize_name(key): normalize_unicode(value) for key, value in values.items()}
        self._unused = {normalize_name(key): key for key in values}

    def get_value_and_mark_used(self, key: str) -> str | None:
        """Return the value for ``key``, or None if it was not given, and mark the key as used."""
        self._unused.pop(normalize_name(key), None)
        return self._values.get(normalize_name(key))

    @property
    def unused_keys(self) -> list[str]:
        return list(self._unused.values())


def _validate_assumption(key: str, value: str) -> Iterator[InputDiagnostic]:
    location, name = make_option_location(key, value), normalize_name(key)
    if name not in ASSUMPTION_KEYS and not name.startswith(GRADE_PREFIX):
        suggestion = suggest_name(key, ASSUMPTION_KEYS)
        expected = f"expected {', '.join(ASSUMPTION_KEYS)} or {GRADE_PREFIX}NAME"
        hint = f"did you mean '{suggestion}'?" if suggestion else expected
        yield InputDiagnostic(location, None, f"unknown key; {hint}")
    elif not (definition := get_assumption_key(name)).is_valid(normalize_name(value)):
        yield InputDiagnostic(location, None, f"expected a {definition.description}, such as {definition.example}")
    elif definition.is_valid is parse_length and number_parsing.is_unitless(value) and parse_length(value) < 10:
        yield InputDiagnostic(location, None, f"the value is in mm and is below 10: write its unit, as in {value}cm")
