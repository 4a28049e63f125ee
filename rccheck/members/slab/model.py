"""Input model of a slab."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from rccheck.core.units import LENGTH
from rccheck.members.beam_column.options import FrameChecks
from rccheck.members.beam_column.service_keys import ServiceKeys, iter_cantilever_gaps
from rccheck.model.base import ChoiceParser, FieldValidationError
from rccheck.model.member import CoverageGap
from rccheck.model.plate import Plate, get_unit_width
from rccheck.model.quantity import Span, describe_units
from rccheck.model.reinforcement import Hoops

_LENGTH_UNITS = describe_units(LENGTH)


class Slab(ServiceKeys, Plate):
    """A slab, whose forces are given per width."""

    key_aliases: ClassVar[tuple[str, ...]] = ("stirrups",)
    demand_keys: ClassVar = ("N", "V", "M", "V_cross", "M_cross", "M_twist")

    type: Annotated[Literal["slab"], ChoiceParser("type", ("slab",))] = Field(description="The type of member.")
    width: Span | None = Field(
        None, description=f"The width on which the forces act, {_LENGTH_UNITS}. If absent 1 m, or 1 ft with US."
    )
    hoops: Hoops | None = Field(None, description="Stirrups, with the number of legs in the width. None if absent.")
    clear_length: Span | None = Field(None, description=f"The span along the main bars, {_LENGTH_UNITS}.")
    effective_length: Span | None = Field(None, description=f"The buckling length under N, {_LENGTH_UNITS}.")
    checks: FrameChecks = Field(default_factory=FrameChecks, description="Options for each check.")

    def get_strip_width(self, is_cross: bool) -> float:
        return self.width or get_unit_width(self.units)

    def find_load_gaps(self) -> Iterator[CoverageGap]:
        if self.support == "cantilever":
            areas = {sign: layer.bars.area for sign, layer in self.build_layers(False).items()}
            yield from iter_cantilever_gaps(self.loads, areas.get(-1, 0.0), areas.get(1, 0.0))

    @property
    def stirrup_diameter(self) -> float:
        return self.hoops.bars.diameter if self.hoops and self.hoops.bars else 0.0

    @model_validator(mode="after")
    def _validate_slab(self) -> Self:
        if hoops := self.hoops:
            if not (hoops.bars and hoops.bars.size):
                raise FieldValidationError("expected legs-size@spacing, such as 5-T10@150", "hoops")
            if hoops.spiral or hoops.cross_legs or hoops.is_inclined:
                raise FieldValidationError("a slab's stirrups are vertical legs: give bars and steel only", "hoops")
        if self.checks.shear.margin:
            raise FieldValidationError("a slab has no sway shear: remove it", "checks", "shear", "margin")
        return self


MODEL = Slab
