"""The options of ``rccheck design``, given under the ``design`` key."""

import re
from typing import Annotated, Any

from pydantic import Field, field_validator

from rccheck.model.bars import parse_bars
from rccheck.model.base import FieldValidationError, ScalarParser, StrictModel, quote_input
from rccheck.model.quantity import Factor


class _SizeListParser(ScalarParser):
    """A parser for bar sizes, given as a list or as one text with commas or spaces between them."""

    def validate_value(self, value: Any, info: Any) -> tuple[str, ...]:
        names = list(map(str, value)) if isinstance(value, list) else re.findall(r"[^\s,;]+", str(value))
        if not names:
            raise FieldValidationError("expected one or more bar sizes, such as [T16, T20]")
        return tuple(map(_parse_size, names))

    def get_json_schema(self) -> dict[str, Any]:
        return {"anyOf": [{"type": "string"}, {"type": "array", "items": {"type": "string"}, "minItems": 1}]}


def _parse_size(name: str) -> str:
    try:
        bars = parse_bars(name, default_count=1)
    except FieldValidationError as error:
        raise FieldValidationError(f"{quote_input(name)} is not a bar size such as T16, D19 or #5") from error
    if not bars.size or bars.count != 1:
        raise FieldValidationError(f"expected a bar size without a count, such as T16, found {quote_input(name)}")
    return bars.size


class DesignOptions(StrictModel):
    """The catalogue and the target of `rccheck design`."""

    bar_sizes: Annotated[tuple[str, ...], _SizeListParser()] = Field(
        (), description="The sizes of main bars, such as [T16, T20, T25]. By the steel grade if absent."
    )
    hoop_sizes: Annotated[tuple[str, ...], _SizeListParser()] = Field(
        (), description="The sizes of hoops, such as [T10, T12]. By the steel grade if absent."
    )
    max_utilization: Factor = Field(1.0, description="The limit of every utilization but detailing; at most 1.")

    @field_validator("max_utilization")
    @classmethod
    def _validate_max_utilization(cls, utilization: float) -> float:
        if utilization > 1:
            raise FieldValidationError("must be 1 or less, as in 0.95, since the member must pass its checks")
        return utilization


DEFAULT_DESIGN_OPTIONS = DesignOptions.model_construct()
