"""Merging of the raw ``second_leg`` mapping with the keys that it inherits from the first leg."""

from typing import Any

from rccheck.core.normalization import normalize_key
from rccheck.core.number_parsing import split_dimensions
from rccheck.model.base import is_marked_absent

_FACE_KEYS = ("top", "bottom", "side", "dt", "cover", "row_spacing")
_SUPERSEDED_KEYS = {
    "dt": ("cover",),
    "cover": ("dt",),
    "top": ("layers",),
    "bottom": ("layers",),
    "layers": _FACE_KEYS,
    "bars": ("ratio",),
    "ratio": ("bars",),
}
"""Map from a key given in ``second_leg`` to the first leg's mutually exclusive keys, which are then not inherited."""


def _expand_section_shorthand(key: str, value: Any) -> Any:
    dimensions = split_dimensions(value) if key == "section" and isinstance(value, str) else None
    return dict(zip(("b", "D"), dimensions, strict=True)) if dimensions else value


def _merge_overrides(first: Any, second: Any) -> Any:
    if not (isinstance(first, dict) and isinstance(second, dict)) or is_marked_absent(second):
        return second
    overrides = {key: value for key, value in second.items() if value is not None}
    superseded_keys = {normalize_key(str(key)) for key in second}.union(
        *(_SUPERSEDED_KEYS.get(normalize_key(str(key)), ()) for key in overrides)
    )
    return {key: value for key, value in first.items() if normalize_key(str(key)) not in superseded_keys} | overrides


def merge_second_leg(joint: dict[Any, Any], second_leg: dict[Any, Any]) -> dict[Any, Any]:
    """Return the raw ``second_leg`` mapping with missing section, bar and hoop keys inherited from ``joint``.

    A null value removes the inherited key, as it does for a key inherited from ``defaults``. A null ``section`` or
    ``main_bars`` is ignored, because a leg requires both.
    """
    leg = {key: value for key, value in second_leg.items() if value is not None or normalize_key(str(key)) == "hoops"}
    original_keys = {normalize_key(str(key)): key for key in leg}
    for key, value in joint.items():
        if (name := normalize_key(str(key))) not in ("section", "main_bars", "hoops"):
            continue
        if name in original_keys:
            leg[original_keys[name]] = _merge_overrides(
                _expand_section_shorthand(name, value), _expand_section_shorthand(name, leg[original_keys[name]])
            )
        else:
            leg[key] = value
    return leg
