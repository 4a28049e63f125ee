"""Inheritance of ``defaults`` by the members of a list."""

from typing import Any

from rccheck.core.diagnostics import KeyPath
from rccheck.core.normalization import normalize_key, normalize_name, normalize_unicode
from rccheck.core.number_parsing import is_unitless
from rccheck.readers.keys import find_key, get_value, is_unit_dependent
from rccheck.readers.member_summary import is_same_code


def merge_mappings(defaults: dict[str, Any], overrides: dict[str, Any]) -> dict[str, Any]:
    """Return ``defaults`` updated with ``overrides``. Nested mappings are merged recursively; other values are
    replaced.
    """
    remaining = {normalize_key(key): key for key in defaults}
    merged = {}
    for key, value in overrides.items():
        base = defaults[remaining.pop(normalize_key(key))] if normalize_key(key) in remaining else None
        merged[key] = merge_mappings(base, value) if isinstance(base, dict) and isinstance(value, dict) else value
    return {key: defaults[key] for key in remaining.values()} | merged


def _get_code_settings(mapping: dict[str, Any]) -> tuple[str, dict[str, Any]]:
    """Return the design code name (empty if absent) and code options in ``mapping``.

    A name alone is shorthand for ``{name: ...}``.
    """
    code = get_value(mapping, "code")
    settings = code if isinstance(code, dict) else {"name": code}
    name = get_value(settings, "name")
    return name if isinstance(name, str) else "", {k: v for k, v in settings.items() if normalize_key(k) != "name"}


def apply_defaults(defaults: dict[str, Any], member: dict[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """Return ``member`` merged with ``defaults``, and the default code options that it does not inherit.

    The options are not inherited if ``member`` names a different design code.
    """
    merged, key = merge_mappings(defaults, member), find_key(member, "code")
    if key is None or not member[key] or isinstance(member[key], list):
        return merged, []
    (default_name, default_options), (name, member_options) = _get_code_settings(defaults), _get_code_settings(member)
    if not default_name:
        return merged, []
    if name and not is_same_code(name, default_name):
        dropped_options = [option for option in default_options if not find_key(member_options, normalize_key(option))]
        return merged | {key: member[key]}, dropped_options
    if default_options or not name:
        overrides = member[key] if member_options or not name else {}
        merged[key] = merge_mappings({"name": default_name, **default_options}, overrides)
    return merged, []


def get_unit_system(mapping: dict[str, Any], fallback: str) -> str:
    units = get_value(mapping, "units")
    return normalize_name(units) if units and isinstance(units, str) else fallback


def infer_default_units(defaults: dict[str, Any], members: list[Any]) -> str:
    """Return the unit system set in ``defaults``, else the one common to all ``members``, else SI."""
    systems = {get_unit_system(member, "si") for member in members if isinstance(member, dict)}
    return get_unit_system(defaults, systems.pop() if len(systems) == 1 else "si")


def find_inherited_unitless_number(defaults: Any, member: Any, path: KeyPath = ()) -> KeyPath | None:
    """Return the path of a unitless number that ``member`` inherits and that depends on ``units``, or None."""
    if isinstance(defaults, str):
        key = next((normalize_key(part) for part in reversed(path) if isinstance(part, str)), "")
        is_nonzero = bool(normalize_unicode(defaults).strip("0.,+-"))
        return path if is_unit_dependent(key) and is_unitless(defaults) and is_nonzero else None
    member_values = {normalize_key(key): value for key, value in member.items()} if isinstance(member, dict) else {}
    parts = defaults.items() if isinstance(defaults, dict) else enumerate(defaults or ())
    for part, value in parts:
        override = member_values.get(normalize_key(str(part)), {})
        is_replaced = not isinstance(override, dict) or (override and not isinstance(value, dict))
        if not is_replaced and (match_path := find_inherited_unitless_number(value, override, (*path, part))):
            return match_path
    return None
