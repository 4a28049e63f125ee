"""Per-check options, given under the ``checks`` key."""

from dataclasses import dataclass
from typing import Any

from pydantic import Field, field_validator

from rccheck.core.units import UnitSystem
from rccheck.formulas.method import ALL
from rccheck.model.base import (
    ChoiceParser,
    FieldValidationError,
    Flag,
    StrictModel,
    match_choice,
    parse_boolean,
    quote_input,
)
from rccheck.model.quantity import Factor


@dataclass(frozen=True)
class MethodListParser(ChoiceParser):
    """A parser for ``all`` or for method names, given as a list or a comma-separated string."""

    def validate_value(self, value: Any, info: Any) -> tuple[str, ...]:
        if parse_boolean(value) is False:
            return ()
        names = value if isinstance(value, list) else str(value).replace(";", ",").split(",")
        return tuple(match_choice(str(name), (ALL, *self.get_choices()), self.label) for name in names)

    def get_json_schema(self) -> dict[str, Any]:
        item_schema = {"enum": [ALL, *self.get_choices()]}
        return {"anyOf": [item_schema, {"type": "array", "items": item_schema}]}


class Options(StrictModel):
    """Options common to all checks. false in place of the mapping turns the check off."""

    enabled: Flag = Field(True, description="false turns the check off.")
    safety_factor: Factor = Field(1.0, description="The capacity is divided by it; no unit.")
    limits: Flag = Field(True, description="false gives the published formula without its limits.")
    partial_factors: Flag = Field(True, description="false sets a code's material and member factors to 1.")

    @classmethod
    def expand_shorthand(cls, data: Any, system: UnitSystem) -> Any:
        if not isinstance(data, str | bool):
            return data
        if parse_boolean(data) is None:
            raise FieldValidationError(f"expected a mapping of options, or false; found {quote_input(str(data))}")
        return {"enabled": data}

    @classmethod
    def get_shorthand_schemas(cls) -> list[dict[str, Any]]:
        return [{"type": "boolean"}]

    @field_validator("safety_factor")
    @classmethod
    def _validate_safety_factor(cls, factor: float) -> float:
        if factor < 1:
            raise FieldValidationError(f"must be 1 or more, since the capacity is divided by it: write 1/{factor:g}")
        return factor
