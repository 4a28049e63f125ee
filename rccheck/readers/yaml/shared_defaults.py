"""Adaptation of ``defaults`` to one member: the keys that its type lacks, and the shared ``steel`` and ``cover``."""

from functools import cache
from typing import Any, get_args

from rccheck.core.normalization import normalize_key, normalize_name
from rccheck.members import TYPES, get_member_type
from rccheck.readers.keys import find_key, get_value
from rccheck.readers.member_summary import find_type_name
lazy from rccheck.model.base import StrictModel, is_marked_absent

type _Model = type[StrictModel]

GROUP_KEYS = ("steel", "cover")
"""The keys of ``defaults`` that apply to every group of bars that lacks them."""
_COVER_ALTERNATIVES = ("dt", "layers", "lines")


def _find_model(annotation: Any) -> _Model | None:
    if isinstance(annotation, type) and issubclass(annotation, StrictModel):
        return annotation
    return next(filter(None, map(_find_model, get_args(annotation))), None)


@cache
def _map_keys_to_models(model: _Model) -> dict[str, _Model | None]:
    """Return the model of each normalized key of ``model``, or None for a scalar."""
    return {normalize_key(name): _find_model(field.annotation) for name, field in model.model_fields.items()}


def _is_key_of_any_type(path: tuple[str, ...]) -> bool:
    def has_path(model: _Model | None, keys: tuple[str, ...]) -> bool:
        models = _map_keys_to_models(model) if model else {}
        return not keys or (keys[0] in models and has_path(models[keys[0]], keys[1:]))

    return any(has_path(get_member_type(name).model, path) for name in TYPES)


def _drop_foreign_keys(defaults: dict[str, Any], model: _Model, path: tuple[str, ...] = ()) -> dict[str, Any]:
    """Return ``defaults`` without the keys that only other member types have. A misspelt key stays, as an error."""
    models, kept = _map_keys_to_models(model), {}
    for key, value in defaults.items():
        name = normalize_key(key)
        if (child := models.get(name)) and isinstance(value, dict) and name != "code":
            kept[key] = _drop_foreign_keys(value, child, (*path, name))
        elif name in models or not _is_key_of_any_type((*path, name)):
            kept[key] = value
    return kept


def _get_model(defaults: dict[str, Any], member: dict[str, Any]) -> _Model | None:
    name = find_type_name(get_value(member, "type") or get_value(defaults, "type"))
    return get_member_type(name).model if name else None


def select_defaults(defaults: dict[str, Any], member: dict[str, Any]) -> dict[str, Any]:
    """Return the keys of ``defaults`` that ``member`` inherits as they are."""
    defaults = {key: value for key, value in defaults.items() if normalize_name(key) not in GROUP_KEYS}
    model = _get_model(defaults, member) if defaults else None
    return _drop_foreign_keys(defaults, model) if model else defaults


def add_group_defaults(defaults: dict[str, Any], member: dict[str, Any]) -> dict[str, Any]:
    """Return ``member`` with the ``steel`` and ``cover`` of ``defaults`` in each group of bars that lacks them."""
    values = {key: value for key in GROUP_KEYS if (value := get_value(defaults, key)) is not None}
    model = _get_model(defaults, member) if values else None
    return _fill_groups(member, model, values) if model else member


def _fill_groups(data: Any, model: _Model, values: dict[str, Any]) -> Any:
    if isinstance(data, list):
        return [_fill_groups(item, model, values) for item in data]
    if not isinstance(data, dict) or is_marked_absent(data):
        return data
    models, fields = _map_keys_to_models(model), model.model_fields
    filled = {
        # The second leg and the far end inherit from the member's own bars instead.
        key: _fill_groups(value, child, values)
        if (child := models.get(name := normalize_key(key)))
        and name not in ("loads", "second_leg", "near_end", "far_end")
        else value
        for key, value in data.items()
    }
    is_needed = {
        "steel": "steel" in fields and fields["steel"].is_required(),
        "cover": "cover" in fields and not any(get_value(data, key) for key in _COVER_ALTERNATIVES),
    }
    return filled | {key: value for key, value in values.items() if is_needed[key] and not find_key(data, key)}
