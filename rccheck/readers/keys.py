"""Metadata on member keys that the readers need before validation."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from rccheck.core.normalization import normalize_key, normalize_unicode
from rccheck.core.units import ANGLE, AREA, FORCE, LENGTH, MOMENT, NUMBER, PRESSURE, RATIO, STRESS, QuantityType
from rccheck.readers.raw_member import RawMember


class KeyInfo(NamedTuple):
    """The quantity type and role of a key, which depend only on the last component of its path."""

    dimension: QuantityType | None = None
    role: Literal["demand", "label", "bars", "property"] = "property"
    """The category of the key's value. A ``label`` is free text, and is never parsed as a number."""
    cross_key: str | None = None
    """Key of the same demand in a column's orthogonal direction."""


def _build_key_entries(names: str, key_info: KeyInfo) -> dict[str, KeyInfo]:
    return dict.fromkeys(names.split(), key_info)


KEYS: Mapping[str, KeyInfo] = {
    "n": KeyInfo(FORCE, "demand"),
    "n_left": KeyInfo(FORCE, "demand"),
    "v": KeyInfo(FORCE, "demand", "V_cross"),
    "m": KeyInfo(MOMENT, "demand", "M_cross"),
    "v_cross": KeyInfo(FORCE, "demand", "V"),
    "m_cross": KeyInfo(MOMENT, "demand", "M"),
    "t": KeyInfo(MOMENT, "demand"),
    "m_twist": KeyInfo(MOMENT, "demand"),
    "m_far": KeyInfo(MOMENT, "demand", "M_cross_far"),
    "m_cross_far": KeyInfo(MOMENT, "demand", "M_far"),
    "drift": KeyInfo(RATIO, "demand"),
    **_build_key_entries("ductility curvature_ductility", KeyInfo(NUMBER, "demand")),
    **_build_key_entries("name notes at member", KeyInfo(role="label")),
    **_build_key_entries("top bottom side ring bars", KeyInfo(role="bars")),
    **_build_key_entries("b d diameter width height depth thickness size aggregate x y", KeyInfo(LENGTH)),
    **_build_key_entries("dt cover row_spacing clear_length clear_height shear_span hinge_length", KeyInfo(LENGTH)),
    **_build_key_entries("effective_length effective_length_cross outline holes from to", KeyInfo(LENGTH)),
    **_build_key_entries("fc fy fu es web_fy splitting_strength", KeyInfo(STRESS)),
    **_build_key_entries("ratio strain_at_fu plastic_rotation", KeyInfo(RATIO)),
    **_build_key_entries("version cross_legs cycles exponent margin", KeyInfo(NUMBER)),
    **_build_key_entries("safety_factor concrete_factor steel_factor", KeyInfo(NUMBER)),
    **_build_key_entries("alpha_cc gamma_c gamma_s creep", KeyInfo(NUMBER)),
    **_build_key_entries("lap_length min_cover first spacing", KeyInfo(LENGTH)),
    **_build_key_entries("allowable_pressure surcharge", KeyInfo(PRESSURE)),
    "rows": KeyInfo(NUMBER),
    **_build_key_entries("length wall_height design_displacement", KeyInfo(LENGTH)),
    "storeys": KeyInfo(NUMBER),
    "crack_limit": KeyInfo(LENGTH),
    **_build_key_entries("offset storey_height anchorage", KeyInfo(LENGTH)),
    "overstrength": KeyInfo(NUMBER),
    "max_utilization": KeyInfo(NUMBER),
    **_build_key_entries("shear_factor shared_columns", KeyInfo(NUMBER)),
    "sustained": KeyInfo(NUMBER),
    **_build_key_entries("q0 t1 tc sds redundancy xi", KeyInfo(NUMBER)),
    "gravity_shear": KeyInfo(FORCE),
    "area": KeyInfo(AREA),
    "angle": KeyInfo(ANGLE),
    "splitting_moment": KeyInfo(MOMENT),
}
"""The ``KeyInfo`` of each normalized key whose value is a number, bars or free text.

``tests/readers/test_keys.py`` verifies that this table matches the pydantic models.
"""

DEMANDS = frozenset(name for name, key in KEYS.items() if key.role == "demand")
FORCES = frozenset(name for name in DEMANDS if KEYS[name].dimension in (FORCE, MOMENT))
TEXT_KEYS = frozenset(name for name, key in KEYS.items() if key.role == "label")
BAR_KEYS = frozenset(name for name, key in KEYS.items() if key.role == "bars")
POINT_KEYS = frozenset({"outline", "holes", "from", "to"})
"""Keys whose values are coordinate pairs, in which a comma is a separator and not part of a number."""
CROSS_KEYS = {name: key.cross_key for name, key in KEYS.items() if key.cross_key}

MEMBER_MARKER_KEYS = frozenset({"concrete", "section", "main_bars", "panel", "members"})
"""Keys that identify a file as describing members, so that it is never skipped."""


def is_unit_dependent(normalized_key: str) -> bool:
    """Return whether a unitless number under ``normalized_key`` depends on ``units``.

    True for a shorthand such as ``steel: 345``.
    """
    dimension = KEYS.get(normalized_key, KeyInfo()).dimension
    return normalized_key not in TEXT_KEYS and dimension not in (NUMBER, RATIO, ANGLE)


def find_key(mapping: Mapping[str, Any], normalized_key: str) -> str | None:
    """Return the key of ``mapping`` that normalizes to ``normalized_key``, or None."""
    if normalized_key in mapping:
        return normalized_key
    return next((key for key in mapping if normalize_key(key) == normalized_key), None)


def get_value(mapping: Mapping[str, Any], normalized_key: str) -> Any:
    """Return the value of ``normalized_key`` in ``mapping``, in any spelling, or None."""
    key = find_key(mapping, normalized_key)
    return None if key is None else mapping[key]


def get_explicit_name(member: RawMember) -> str | None:
    """Return the name given in the input for ``member``, or None."""
    name = get_value(member.data, "name")
    return name.strip() or None if isinstance(name, str) else None


def get_member_name(member: RawMember) -> str:
    return get_explicit_name(member) or member.default_name


def get_member_units(member: RawMember) -> str | None:
    """Return the unit system of ``member`` as written, or None if the value is not a string."""
    units = get_value(member.data, "units") or "SI"
    return units if isinstance(units, str) else None


@lru_cache(maxsize=256)
def normalize_member_name(name: str) -> str:
    """Normalize ``name`` for matching load table rows: full-width characters become ASCII, and case is preserved."""
    return normalize_unicode(name)
