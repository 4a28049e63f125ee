"""Queries on a raw member's type and design code before validation."""

from rccheck.core.normalization import VALUE_ALIASES, normalize_name
from rccheck.members import TYPES
from rccheck.readers.keys import get_value
from rccheck.readers.raw_member import RawMember
lazy from rccheck.codes import get_code_packages

AIJ_CODE_NAME = "aij-2018"
"""The code under which a model's walls and joints are read, and load kinds are inferred from names."""


def is_aij_member(member: RawMember) -> bool:
    code = get_value(member.data, "code")
    name = get_value(code, "name") if isinstance(code, dict) else code
    return isinstance(name, str) and is_same_code(name, AIJ_CODE_NAME)


def is_same_code(first: str, second: str) -> bool:
    """Return whether ``first`` and ``second`` are names or aliases of one design code."""
    packages, first, second = get_code_packages(), normalize_name(first), normalize_name(second)
    return packages.get(first, first) == packages.get(second, second)


def has_type(member: RawMember, type_name: str) -> bool:
    return find_type_name(get_value(member.data, "type")) == type_name


def find_type_name(value: object) -> str | None:
    """Return the member type that the raw ``value`` of a ``type`` key names, or None."""
    text = normalize_name(value) if isinstance(value, str) else ""
    if text in TYPES:
        return text
    return next((name for name in TYPES if text in map(normalize_name, VALUE_ALIASES.get(name, ()))), None)


def accepts_loads(member: RawMember) -> bool:
    """Return whether ``member`` can have loads. A joint cannot: its demand derives from its beams' reinforcement."""
    return not has_type(member, "joint")
