"""The spellings of units in the headers of frame programs."""

import re

from rccheck.core.normalization import normalize_name
from rccheck.core.units import FORCE, LENGTH, MOMENT, STRESS, QuantityType


def _build_scales(quantity_type: QuantityType, **aliases: str) -> dict[str, float]:
    scales = {normalize_name(unit): size for unit, size in quantity_type.unit_factors.items()}
    return scales | {alias: scales[unit] for unit, spellings in aliases.items() for alias in spellings.split()}


# A ton is the metric ton-force in all of these programs.
_FORCES = _build_scales(
    FORCE, n="newt newton", kn="kns", mn="mns", kgf="kg", tf="t ton tonf mton", lbf="lb poun pound", kip="kips"
) | dict.fromkeys(("dan", "dns"), 10.0)
_LENGTHS = _build_scales(LENGTH, mm="mms", m="mete meter", ft="feet", **{"in": "inch"})
_SCALES = {
    LENGTH.name: _LENGTHS,
    FORCE.name: _FORCES,
    MOMENT.name: {force + arm: a * b for force, a in _FORCES.items() for arm, b in _LENGTHS.items()},
    STRESS.name: _build_scales(STRESS)
    | {f"{force}/{side}2": a / b**2 for force, a in _FORCES.items() for side, b in _LENGTHS.items()},
}


def find_unit_scale(unit: str, quantity_type: QuantityType) -> float | None:
    """Return the factor from ``unit`` to N and mm, or None if it is not a unit of ``quantity_type``."""
    return _SCALES[quantity_type.name].get(re.sub(r"[-·⋅・*.^\s]", "", normalize_name(unit)))


def is_unit(text: str) -> bool:
    return any(find_unit_scale(text, quantity_type) for quantity_type in (FORCE, MOMENT, LENGTH, STRESS))
