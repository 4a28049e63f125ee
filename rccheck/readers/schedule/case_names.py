"""Inference of load kind or duration from conventional Japanese case names, under the AIJ standard."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any

from rccheck.core.normalization import VALUE_ALIASES, normalize_name
from rccheck.model.loads import FACTORED
from rccheck.readers.keys import find_key, get_value

_DIRECTION = r"(?:[_(]?[+-]?[xy]?(?:方向)?[+-]?(?:正|負)?(?:加力)?\)?)"
_LATERAL = rf"[+-]?(?:[kew]|[ew]l){_DIRECTION}"
_NAME_PATTERNS = {
    "dead": r"g|dl|固定(?:荷重)?",
    "live": r"p|ll|積載(?:荷重)?",
    "snow": r"積雪(?:荷重)?",
    "wind": rf"[+-]?(?:wl?|風(?:荷重|圧力)?){_DIRECTION}",
    "seismic": rf"[+-]?(?:k|el?|地震(?:力|荷重)?){_DIRECTION}",
    "long": r"g\+p|dl\+ll|長期(?:荷重)?|常時",
    "short": rf"短期(?:荷重)?{_DIRECTION}|(?:g\+p|l)[+±-]{_LATERAL}|g\+p\+s",
    "l": "l",
    "s": "s",
}
"""The pattern of the case names of each load kind or duration.

The categories ``l`` (long-term or live) and ``s`` (short-term or snow) are ambiguous; see ``_resolve_categories``.
"""
_DURATIONS = ("long", "short")
_SHORT_TERM_ACTIONS = {"snow", "wind", "seismic"}


@lru_cache(maxsize=1024)
def _classify_name(name: str) -> str:
    normalized = "".join(normalize_name(name[:40]).split())
    return next((category for category, pattern in _NAME_PATTERNS.items() if re.fullmatch(pattern, normalized)), "")


def _get_english_value(load: Mapping[str, Any], key: str) -> str:
    """Return the English form of the kind or duration stored under ``key`` in ``load``."""
    value = get_value(load, key)
    normalized = normalize_name(value) if isinstance(value, str) else ""
    return next(
        (english for english, synonyms in VALUE_ALIASES.items() if normalized in map(normalize_name, synonyms)),
        normalized,
    )


def _classify_load(load: Mapping[str, Any]) -> str:
    name = get_value(load, "name")
    return _classify_name(name) if isinstance(name, str) else ""


def is_possible_action(load: Mapping[str, Any], *, by_name: bool) -> bool:
    if kind := _get_english_value(load, "kind"):
        return kind != FACTORED
    return by_name and _classify_load(load) not in ("", "short")


def _has_separate_short_term_action(loads: Sequence[Mapping[str, Any]]) -> bool:
    """Return whether ``loads`` have an action such as KX, and a gravity load that it can be added to by name.

    Actions at one station are summed, so each long-term load must have a conventional name that is unique there.
    """
    has_action, gravity_keys = False, []
    for load in loads:
        if _get_english_value(load, "kind"):
            continue
        category, is_long = _classify_load(load), _get_english_value(load, "duration") == "long"
        if category in _SHORT_TERM_ACTIONS:
            has_action |= not is_long
        elif category in ("dead", "live", "long", "l"):
            gravity_keys.append(("long" if category == "l" else category, str(get_value(load, "at")).casefold()))
        elif is_long:
            return False
    return has_action and 0 < len(gravity_keys) == len(set(gravity_keys))


def classify_loads(loads: Sequence[Mapping[str, Any]]) -> tuple[list[Mapping[str, Any]], dict[str, str]]:
    """Return one member's ``loads`` with inferred kinds or durations, and the inferred value for each case name."""
    name_categories = {_classify_load(load) for load in loads}
    # G and P marked as long-term are still the two components of one long-term load.
    ignores_durations = {"dead", "live"} <= name_categories or _has_separate_short_term_action(loads)
    categories = [
        _get_english_value(load, "kind")
        or ("" if _get_english_value(load, "duration") and not ignores_durations else _classify_load(load))
        for load in loads
    ]
    resolved = _resolve_categories(categories)
    result, inferred = [], {}
    for load, category in zip(loads, categories, strict=True):
        resolved_category, kind = resolved.get(category, category), _get_english_value(load, "kind")
        if (
            not resolved_category
            or (kind and kind not in _DURATIONS)
            or (resolved_category in _DURATIONS and _get_english_value(load, "duration"))
        ):
            result.append(load)
            continue
        replaced_keys = (find_key(load, "kind"), find_key(load, "duration"))
        other_items = {key: value for key, value in load.items() if key not in replaced_keys}
        result.append(other_items | {"duration" if resolved_category in _DURATIONS else "kind": resolved_category})
        inferred[str(get_value(load, "kind" if kind else "name"))] = resolved_category
    return result, inferred


def _resolve_categories(categories: Iterable[str]) -> dict[str, str]:
    """Return the kind or duration for each ambiguous category, given the ``categories`` of one member's loads.

    An empty string means that the category is unresolved. If there is a seismic, wind or snow action but no dead or
    live action, the long-term load is classified as dead, so that the code combines it with that action.
    """
    present = set(categories)
    if present & {"dead", "live"}:
        return {"l": "", "s": "snow" if {"dead", "live"} <= present and "l" not in present else ""}
    long_term_category = "dead" if present & _SHORT_TERM_ACTIONS else "long"
    return {"long": long_term_category, "l": long_term_category, "s": ""}
