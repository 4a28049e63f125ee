"""AIJ options and load combinations."""

from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import Field, field_validator

from rccheck.codes.base import CombinationRule
from rccheck.model.base import ChoiceParser, FieldValidationError, Flag
from rccheck.model.force_table import ForceTable, list_rows
from rccheck.model.loads import ActionKind, Load
from rccheck.model.member import CodeOptions, Member
from rccheck.model.quantity import Factor

SYMBOLS: dict[ActionKind, str] = {"dead": "G", "live": "P", "roof": "Pr", "snow": "S", "wind": "W", "seismic": "K"}
_GRAVITY_TERMS: tuple[tuple[float, ActionKind], ...] = ((1, "dead"), (1, "live"), (1, "roof"))


class _RouteParser(ChoiceParser):
    def get_json_schema(self) -> dict[str, Any]:
        return {"enum": [1, 2, 3, *self.get_choices()]}


class AijOptions(CodeOptions):
    """The AIJ standard, 2018."""

    route: Annotated[str, _RouteParser("route", ("1", "2", "2-1", "2-2", "3"))] = Field(
        "1", description="The route of the seismic calculation."
    )
    shear_factor: Factor | None = Field(
        None, description="Multiplies a beam's or column's seismic shear; no unit. If absent 1.5, or 2 on route 2."
    )
    overstrength: Factor = Field(1.0, description="Multiplies fy in the design shear; no unit.")
    heavy_snow: Flag = Field(False, description="true in a heavy-snow region.")

    @field_validator("shear_factor", "overstrength")
    @classmethod
    def _validate_shear_amplification(cls, factor: float | None) -> float | None:
        if factor is not None and factor < 1:
            raise FieldValidationError("must be 1 or more: it raises the design shear")
        return factor

    @property
    def is_route_2(self) -> bool:
        return self.route.startswith("2")

    @property
    def route_factor(self) -> float:
        return 2.0 if self.is_route_2 else 1.5

    @property
    def frame_factor(self) -> float:
        return self.shear_factor or self.route_factor

    @property
    def wall_factor(self) -> float:
        return 1.0 if self.route == "3" else 2.0


def get_aij_options(member: Member) -> AijOptions:
    assert isinstance(member.code, AijOptions)
    return member.code


def iter_combination_rules(options: AijOptions) -> Iterator[CombinationRule]:
    """Yield the load combination rules of Article 82 of the Enforcement Order."""
    accompanying_snow_factor = 0.35 if options.heavy_snow else 0.0
    yield CombinationRule(_GRAVITY_TERMS, duration="long")
    if options.heavy_snow:
        yield CombinationRule((*_GRAVITY_TERMS, (0.7, "snow")), required_actions=("snow",), duration="long")
    yield CombinationRule((*_GRAVITY_TERMS, (1, "snow")), required_actions=("snow",), duration="short")
    yield CombinationRule(
        (*_GRAVITY_TERMS, (accompanying_snow_factor, "snow"), (1, "wind")),
        ("snow",),
        required_actions=("wind",),
        duration="short",
    )
    yield CombinationRule(
        (*_GRAVITY_TERMS, (accompanying_snow_factor, "snow"), (1, "seismic")),
        ("snow",),
        required_actions=("seismic",),
        duration="short",
    )


def validate_load_durations(loads: ForceTable) -> Iterator[FieldValidationError]:
    """Yield an error for the first of ``loads`` that has no ``kind``, ``duration`` or ``service`` flag."""
    is_classified = (
        loads.is_action | loads.get_labels("duration").astype(bool) | loads.get_labels("service").astype(bool)
    )
    message = (
        "aij-2018 requires the duration of each load: give a duration, long or short; or a kind, if it is an "
        "unfactored action"
    )
    for index in list_rows(~is_classified)[:1]:
        yield FieldValidationError(message, "loads", index)


def is_long_term(load: Load) -> bool:
    """Return whether ``load.duration`` is "long".

    A load without a duration is treated as short-term, so a member with no loads reports short-term capacities.
    """
    return load.duration == "long"


def may_be_seismic(load: Load) -> bool:
    """Return whether ``load`` is a combination with a seismic action, or a user-defined short-term load."""
    return load.has_action("seismic") if load.is_combination else load.duration == "short"
