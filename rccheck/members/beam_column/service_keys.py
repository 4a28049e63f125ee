"""The keys for deflection, anchorage and laps, which beams, columns and slabs share."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from rccheck.core.calculation_log import is_below
from rccheck.core.messages import Message
from rccheck.core.units import LENGTH
from rccheck.model.base import ChoiceParser, FieldValidationError, Flag, StrictModel, raise_validation_errors
from rccheck.model.force_table import ForceTable
from rccheck.model.member import CoverageGap
from rccheck.model.quantity import Span, describe_units

Support = Literal["simple", "end_span", "interior_span", "cantilever", "flat_slab"]
_LENGTH_UNITS = describe_units(LENGTH)
_NEGLIGIBLE_MOMENT_RATIO = 0.01


class Anchorage(StrictModel):
    """The anchorage of the tension bars."""

    length: Span = Field(description=f"The length available beyond the critical section, {_LENGTH_UNITS}.")
    hook: Flag = Field(False, description="true if the bars end in a standard hook or bend. false if absent.")


def iter_cantilever_gaps(loads: ForceTable, top_area: float, bottom_area: float) -> Iterator[CoverageGap]:
    """Yield a gap if a cantilever's ``loads`` only sag, and the top face that a reversed sign would load is weaker."""
    moments = loads.get_forces("M")
    sagging, hogging = moments.max(initial=0.0), -moments.min(initial=0.0)
    if hogging < _NEGLIGIBLE_MOMENT_RATIO * sagging and is_below(top_area, bottom_area):
        reason = Message(
            "support is cantilever, but every M is positive, which puts the bottom face in tension: give a hogging M "
            "as negative, or use waive if the load acts upward"
        )
        yield CoverageGap("input", reason)


class ServiceKeys(StrictModel):
    """A mixin for a member that has a span and main bars."""

    type: str
    support: Annotated[Support, ChoiceParser("support", get_args(Support))] | None = Field(
        None, description="The span's end conditions, for deflection. Bounded if absent."
    )
    partitions: Flag = Field(False, description="true if deflection can damage partitions. false if absent.")
    anchorage: Anchorage | None = Field(None, description="If absent, the required lengths are only reported.")
    lap_length: Span | None = Field(None, description=f"The tension bars' lap, {_LENGTH_UNITS}. No lap if absent.")

    @model_validator(mode="after")
    def _validate_service_keys(self) -> Self:
        raise_validation_errors(self._iter_service_key_errors())
        return self

    def _iter_service_key_errors(self) -> Iterator[FieldValidationError]:
        for key in ("support", "partitions") if self.type == "column" else ():
            if getattr(self, key):
                yield FieldValidationError("a column has no deflection check: remove it", key)
        if self.type == "beam" and self.support == "flat_slab":
            yield FieldValidationError("flat_slab applies only to a slab", "support")
