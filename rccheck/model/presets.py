"""Warnings for steels that are specified by a preset."""

from collections.abc import Iterator
from functools import cache
from typing import Any, get_args

from rccheck.core.messages import Message
from rccheck.model.base import StrictModel
from rccheck.model.materials import Steel


def collect_preset_warnings(member: StrictModel) -> list[Message]:
    return [
        Message("the steel {preset} has the mean values of three tests, not design values", preset=name)
        for name in dict.fromkeys(_iter_preset_names(member))
    ]


def _iter_preset_names(model: StrictModel) -> Iterator[str]:
    for key in _find_steel_keys(type(model)):
        value = getattr(model, key)
        if type(value) is Steel:
            if value.preset:
                yield value.preset
        elif value is not None:
            for item in value if type(value) is tuple else (value,):
                yield from _iter_preset_names(item)


def _contains_steel(annotation: Any) -> bool:
    if isinstance(annotation, type) and issubclass(annotation, StrictModel):
        return annotation is Steel or bool(_find_steel_keys(annotation))
    return any(map(_contains_steel, get_args(annotation)))


@cache
def _find_steel_keys(model: type[StrictModel]) -> tuple[str, ...]:
    return tuple(name for name, field in model.model_fields.items() if _contains_steel(field.annotation))
